"""A station for a pilot with no board under it, such as the simulator's. A board never loads it."""

from vanepilot.board.bare_station import BareStation
from vanepilot.modes import Refused
from vanepilot.pilot import Pilot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Station(BareStation):
    def __init__(self, pilot: Pilot) -> None:
        self.pilot = pilot
        self.readings = pilot.seen
        self.tables = [pilot.settings]

    def notes(self) -> dict[str, str]:
        return {}

    def timing(self) -> "dict[str, Any] | None":
        return None

    def sources(self) -> "dict[str, Any] | None":
        return None

    def check(self) -> None:
        raise Refused("only a board has wiring to check")

    def flush_log(self) -> None:
        """It has no recorder."""
