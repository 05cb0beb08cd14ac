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


def push(link: Link, wanted: list[Values], replace: bool) -> list[Difference]:
    """Set and save `wanted`. Other settings stay, unless `replace`; wiring goes as a whole."""
    changes = [
        change
        for change in differences(wanted, link.ask("tables"))
        if replace or change.table or change.in_file is not None
    ]
    link.ask("update", {change.name: change.in_file for change in changes})
    link.ask("save")
    if any(PREFIXES[change.table] == "wiring." for change in changes):
        link.restart()  # the board took the change, so it is in standby
    return changes
