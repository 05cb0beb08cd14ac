"""Writes the settings, the wiring and the calibration to the disk."""

from vanepilot.board.installation import Installation
from vanepilot.memory import borrow
from vanepilot.modes import Refused


def save(board: Installation) -> None:
    if board.stores["wiring"].unsaved():
        model = borrow("vanepilot.board.models").this_model()
        problems = borrow("vanepilot.board.wiring.pin_rules").problems(board.next_wiring, model)
        if problems:
            raise Refused("nothing was saved, because " + "; ".join(problems))
    # A damaged file is replaced only by values that the owner has put back, never by defaults.
    for name, store in board.stores.items():
        if store.unsaved():
            write(board, name)


def write(board: Installation, name: str, only: tuple[str, ...] | None = None) -> None:
    store = board.stores[name]
    untrusted = name == "settings" and store.damage
    board.storing(lambda: store.save(only))
    board.status.alarms.clear(name + "_damaged")
    if untrusted:
        board.take_up()  # the motors may be given their directions again
