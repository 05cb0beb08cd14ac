"""An RC transmitter's switch: when it takes the boat, and when it gives her back."""

from vanepilot.signals import Readings

TAKEN, RETURNED, LOST = "taken", "returned", "lost"
_LOST_AFTER = 0.5


class Remote:
    def __init__(self) -> None:
        self.rudder = 0.0  # the sticks, as last heard
        self.sheet = 1.0
        # A switch that is already on at the start has to be turned off first.
        self._switch: bool | None = True
        self.heard = False
        self._silent = 0.0

    def update(self, readings: Readings, dt: float) -> str | None:
        """What has just happened, if anything."""
        switch, rudder, sheet = readings.rc_manual, readings.rc_rudder, readings.rc_sheet
        if (
            switch is None
            or rudder is None
            or sheet is None
            or not (-1 <= rudder <= 1 and -1 <= sheet <= 1)
        ):
            if not self.heard:
                return None
            self._silent += dt
            if self._silent < _LOST_AFTER:
                return None
            was, self.heard, self._switch = self._switch, False, None
            return LOST if was else None
        self.rudder, self.sheet, self.heard, self._silent = rudder, sheet, True, 0.0
        was, self._switch = self._switch, switch
        return None if was == switch else TAKEN if switch else RETURNED
