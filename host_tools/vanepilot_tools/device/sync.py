"""Compares and copies values between a boat file and a board."""

from typing import Any, NamedTuple

from vanepilot_tools.boatfile import PREFIXES, Values, same
from vanepilot_tools.device.link import Link


class Difference(NamedTuple):
    table: int
    name: str
    in_file: Any
    on_board: Any

    def __str__(self) -> str:
        in_file, on_board = ("default" if v is None else v for v in (self.in_file, self.on_board))
        return f"{PREFIXES[self.table]}{self.name}: file {in_file}, board {on_board}"


def differences(wanted: list[Values], on_board: list[Values]) -> list[Difference]:
    """A table that the file leaves out altogether is not compared."""
    return [
        Difference(table, name, ours.get(name), theirs.get(name))
        for table, (ours, theirs) in enumerate(zip(wanted, on_board, strict=False))
        if ours
        for name in sorted(ours.keys() | theirs.keys())
        if not same(ours.get(name), theirs.get(name))
    ]


class Pushed(NamedTuple):
    changes: list[Difference]
    kept: Values  # the board's own settings, which were not asked about
    trials: list[str]  # those that had not been saved, and now are

    def asides(self) -> list[str]:
        """What else was saved."""
        return [f"Also saved, from earlier trials: {', '.join(self.trials)}"] * bool(self.trials)


def push(link: Link, wanted: list[Values], replace: bool) -> Pushed:
    """Set and save `wanted`. Other settings stay, unless `replace`; wiring goes as a whole."""
    on_board = link.ask("tables")
    changes = [
        change
        for change in differences(wanted, on_board)
        if replace or change.table or change.in_file is not None
    ]
    asked = {change.name for change in changes}.union(*wanted)
    trials = [name for name in link.ask("state")["unsaved"] if name not in asked]
    link.ask("update", {change.name: change.in_file for change in changes})
    link.ask("save")
    if any(PREFIXES[change.table] == "wiring." for change in changes):
        link.restart()  # the board took the change, so it is in standby
    return Pushed(changes, {k: v for k, v in on_board[0].items() if k not in asked}, trials)
