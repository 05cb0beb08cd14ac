"""Checks on what the owner changes and saves. Loaded only while they do."""

import sys

from vanepilot.memory import borrow
from vanepilot.pilot import STANDBY, Refused
from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from vanepilot.board.loop import Board

_CHIPS = {"rp2": "rp2040", "esp32": "esp32"}


def wiring_problems(wiring: Table) -> list[str]:
    found = borrow("vanepilot.board.pin_rules").problems(wiring)
    chip = _CHIPS.get(sys.platform)
    if chip and wiring["board.chip"] not in (None, chip):
        found.insert(0, "the wiring is for an %s, and this is an %s" % (wiring["board.chip"], chip))
    return found


def permit_change(board: "Board", table: Table, proposed: Table) -> None:
    changed = proposed.overrides() != table.overrides()
    if changed and table is not board.pilot.settings and board.pilot.mode != STANDBY:
        raise Refused("pins and calibration can change only in standby")
    for name in ("helm", "rig") if changed and table is board.pilot.settings else ():
        travel = board.calibration[name + ".travel"]
        if travel and proposed[name + ".limit"] > max(travel + 0.01, table[name + ".limit"]):
            raise Refused("%s.limit cannot pass the calibrated stops, %g deg" % (name, travel))


def save(board: "Board") -> None:
    problems = wiring_problems(board.tables[1]) if board.stores["wiring"].unsaved() else []
    if problems:
        raise Refused("nothing was saved, because " + "; ".join(problems))
    # A damaged file is replaced only by values that the owner has put back, never by defaults.
    for name, store in board.stores.items():
        if store.unsaved():
            board.write(name)
