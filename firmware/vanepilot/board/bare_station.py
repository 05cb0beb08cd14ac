"""What the console stands on: a pilot, its tables and a clock. A board or the simulator."""

from vanepilot.memory import borrow
from vanepilot.modes import Refused
from vanepilot.pilot import Pilot
from vanepilot.signals import Readings
from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class BareStation:
    pilot: Pilot
    readings: Readings
    tables: list[Table]

    def table_for(self, name: str) -> Table:
        table: Table = borrow("vanepilot.checking").table_for(self.tables, name)
        return table

    def change(self, values: "dict[str, Any]") -> None:
        """Change all of these values or, if one is bad, none."""
        try:
            borrow("vanepilot.checking").change(self.tables, values, self.permit_change)
        except MemoryError:
            raise Refused("there is not enough memory to change that")

    def permit_change(self, table: Table, proposed: Table) -> None:
        """Raise Refused if `table` may not become `proposed` now."""
        if table is self.pilot.settings:
            self.pilot.permit_change(proposed)

    def order(self, verb: str, *arguments: "Any") -> None:
        getattr(self.pilot, verb)(*arguments)

    def notes(self) -> dict[str, str]:
        """What the owner should know about each part."""
        raise NotImplementedError

    def timing(self) -> "dict[str, Any] | None":
        """How well the ticks keep time, where they have a clock to keep."""
        raise NotImplementedError

    def sources(self) -> "dict[str, Any] | None":
        """What is heard on the NMEA port, if there is one."""
        raise NotImplementedError

    def check(self) -> None:
        """Try the wiring."""
        raise NotImplementedError

    def flush_log(self) -> None:
        """Write out whatever a recorder is holding."""
        raise NotImplementedError

    def unsaved(self) -> list[str]:
        raise NotImplementedError

    def save(self) -> str:
        """Keep the settings, and say where."""
        raise NotImplementedError

    def sleep(self, seconds: float) -> None:
        """Wait while the pilot runs. Ctrl-C ends the wait."""
        raise NotImplementedError

    def calibrate(self, part: str | None) -> None:
        raise NotImplementedError

    def restart(self) -> None:
        raise NotImplementedError
