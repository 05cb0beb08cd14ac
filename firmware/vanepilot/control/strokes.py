"""Moves the rudder in few, useful strokes. Each start of its motor costs power, gears and sleep."""

from vanepilot.control.position import PositionLoop
from vanepilot.maths import clamp

_WIDEST = 6.0
_FIT = 1.4  # degrees of dead band, at most, for each of mean error
_ADAPT = 0.04  # share by which each start widens the dead band
_ARRIVED = 0.4
# Seconds over which a stroke slows. A slow one follows a growing demand without starting again.
_GENTLE = 0.55


class Strokes:
    def __init__(self) -> None:
        self._quick, self._gentle = PositionLoop(), PositionLoop()
        self.deadband = 1.5
        self._moving = self._started = False

    def configure(self, rate: float, least_band: float) -> None:
        self._quick.configure(rate)
        self._gentle.configure(rate, _GENTLE)
        self._least_band = least_band
        self._arrived = min(_ARRIVED, 0.9 * least_band)

    def rest(self) -> None:
        self._quick.rest()
        self._gentle.rest()

    def review(self, allowed: float, error: float, dt: float) -> None:
        """Starts widen the dead band and time narrows it, until `allowed` are made a second."""
        band = self.deadband * (1.0 + _ADAPT * (self._started - allowed * dt))
        self._started = False
        # Coarse strokes make an error of their own, which must not pass for the sea's.
        self.deadband = clamp(band, self._least_band, self._least_band + min(_FIT * error, _WIDEST))

    def exact(self, gap: float, dt: float) -> float:
        """Drive for a rudder that is `gap` short of an angle that it must have now."""
        return self._quick.drive(gap, self._least_band + 0.3, 0.6 * self._least_band, dt)

    def sparing(self, gap: float, dt: float) -> float:
        """It waits until the gap is worth a start, and then closes the whole of it."""
        drive = self._gentle.drive(gap, self.deadband, self._arrived, dt)
        if drive and not self._moving:
            self._started = True
        self._moving = drive != 0.0
        return drive
