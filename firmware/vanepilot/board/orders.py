"""Orders from the buttons and the console, and whether the installation is ready for them."""

import gc
import sys

import machine
import micropython

from vanepilot.board.installation import Installation
from vanepilot.constant import const
from vanepilot.errand import ERRAND
from vanepilot.memory import borrow, keep_if_room, unload
from vanepilot.modes import STANDBY, Refused
from vanepilot.table import Table

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PACKING = const(5000)  # bytes between collections
_NUDGES = {"port1": -1, "port10": -10, "stbd1": 1, "stbd10": 10}
_ALWAYS_ALLOWED = (
    "standby",
    "feather",
    "turn",
    "tack",
    "gybe",
    "shunt",
    "jog",
    "autotune",
    "drop_course",
)


class BoardOrders(Installation):
    def obey(self, button: str) -> None:
        try:
            if button in _NUDGES:
                self.order("turn", _NUDGES[button])
            elif button == "tack":
                self.order("tack" if self.status.wind_ahead() else "gybe")
            elif (
                button == "engage"
                and self.status.seen.awa is None
                and list(self.outputs) == ["helm"]
            ):
                self.order("engage_compass")
            else:
                self.order(button)
            self.panel.answer("")
        except Refused as refusal:
            self.panel.answer(str(refusal))

    def order(self, verb: str, *arguments: "Any") -> "Any":
        why = None if verb in _ALWAYS_ALLOWED else self._unready(steering=verb != "cruise")
        if why:
            raise Refused("cannot %s: %s" % (verb, why))
        try:
            give = self.pilot.prepare(verb, *arguments)
            return self.between_steps(lambda: self._take(verb, give))
        except MemoryError:
            raise Refused("there is not enough memory to " + verb)

    def between_steps(self, action: "Callable[[], Any]") -> "Any":
        return action() if self.ticking or ERRAND.tick else self.inbox.give(action)

    def _take(self, verb: str, give: "Callable[[], Any]") -> "Any":
        alarms = self.status.alarms
        if verb == "standby":
            alarms.acknowledge()
            self.interrupted = self.interrupted or bool(self.status.drives.jogged)
        result = give()
        if verb not in _ALWAYS_ALLOWED:
            alarms.clear("pilot_error")
        self.resume.cancel()
        alarms.clear("restarted")
        return result

    def _unready(self, steering: bool) -> str | None:
        if self.misfit:
            return self.misfit
        for store in self.stores.values():
            if store.damage:
                return store.damage + ". Put the values back, then ap.save()"
        if not self.outputs:
            return "no motor is wired. Install a profile with: vanepilot flash --profile NAME"
        if steering and "helm" not in self.outputs:
            return "helm.output is none"
        if self.status.second() and "drive2" not in self.outputs:
            return "boat.layout needs a second drive, and drive2.output is none"
        for part in self.uncalibrated():
            if part in ("vane", "boom", "rotor", "second") or (part == "rudder" and steering):
                return "the %s is not calibrated. Run ap.calibrate('%s')" % (part, part)
        return None

    def change(self, values: "dict[str, Any]") -> None:
        try:
            super().change(values)
            # At once and between two ticks, since a tick has no time for this and its own work.
            micropython.schedule(self._between_ticks, None)
        finally:
            self.let_go_of_the_rows()

    def _between_ticks(self, _: object) -> None:
        # With little memory this takes longer than a tick. The new values must also not lie among
        # garbage, where they would split the heap for good.
        if self.short:
            self.hold_still()
            self.excuse_ticks()
            gc.collect()
            gc.threshold(_PACKING)
        try:
            self.keep_up()
        finally:
            gc.threshold(-1)
        self.let_go_of_the_rows()

    def permit_change(self, table: Table, proposed: Table) -> None:
        super().permit_change(table, proposed)
        borrow("vanepilot.board.changes").permit(self, table, proposed)
        gc.collect()  # now, and not while the change is being taken up

    def notes(self) -> dict[str, str]:
        self.let_go_of_the_rows()  # a status needs all the room that there is
        return keep_if_room("vanepilot.board.notices").notices(self)

    def sources(self) -> "Any":
        return keep_if_room("vanepilot.board.notices").sources(self)

    def unsaved(self) -> list[str]:
        return [name for store in self.stores.values() for name in store.unsaved()]

    def save(self) -> str:
        borrow("vanepilot.board.saving").save(self)
        self.keep_what_is_learnt()
        return "on the board"

    def flush_log(self) -> None:
        self.writing_flash(self.recorder.flush)

    def calibrate(self, part: str | None) -> None:
        self._converse(
            lambda: borrow("vanepilot.board.calibration.procedure").calibrate(self, part)
        )

    def check(self) -> None:
        self._converse(lambda: borrow("vanepilot.board.survey").survey(self))

    def _converse(self, dialogue: "Callable[[], None]") -> None:
        self.interrupted = False
        loaded = list(sys.modules)
        try:
            dialogue()
        finally:
            if self.cramped:
                unload(loaded)

    def restart(self) -> None:
        if self.status.mode() != STANDBY:
            raise Refused("cannot restart: go to standby first")
        self.motors.stop()
        machine.soft_reset()
