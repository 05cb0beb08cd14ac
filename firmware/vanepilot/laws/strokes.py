"""Moves the rudder in few, useful strokes. Each start of its motor costs power, gears and sleep."""

from vanepilot.constant import const
from vanepilot.laws.position import PositionLoop
from vanepilot.maths import between, clamp

# Degrees of rudder.
_FIRST_BAND = const(1.5)
_WIDEST = const(6.0)  # more than `helm.deadband`
_BACKLASH = const(0.3)
_EXACT = const(0.6)  # share of `helm.deadband` that even an exact stroke leaves open
_ADAPT = const(0.04)  # share by which each start widens the dead band
# Share of the dead band that a stroke leaves open. What the sea asks for, it soon takes back.
# A reckoned rudder seems to arrive before the real one does, and would only start again.
_LEFT = const(0.6)
_LEFT_RECKONED = const(0.3)
# Seconds over which a stroke slows. A slow one follows a growing demand without starting again.
_GENTLE = const(0.4)


class Strokes:
    def __init__(self) -> None:
        self._quick = PositionLoop()
        self._gentle = PositionLoop()
        self.deadband = _FIRST_BAND
        self._arrived = _LEFT * _FIRST_BAND
        self._moving = False
        self._started = False

    def configure(self, rate: float, least_band: float) -> None:
        self._quick.configure(rate)
        self._gentle.configure(rate, _GENTLE)
        self._least_band = least_band

    def rest(self) -> None:
        self._quick.rest()
        self._gentle.rest()

    def adapt(self, allowed: float, rudder_doubt: float, dt: float) -> None:
        """Starts widen the dead band and time narrows it, until `allowed` are made a second."""
        band = self.deadband * (1.0 + _ADAPT * (self._started - allowed * dt))
        self._started = False
        self.deadband = clamp(band, self._least_band, self._least_band + _WIDEST)
        self._arrived = between(_LEFT, _LEFT_RECKONED, rudder_doubt) * self.deadband

    def exact(self, gap: float, dt: float) -> float:
        """Drive for a rudder that is `gap` short of an angle that it must have now."""
        return self._quick.drive(gap, self._least_band + _BACKLASH, _EXACT * self._least_band, dt)

    def sparing(self, gap: float, dt: float) -> float:
        """It waits until the gap is worth a start, and then closes most of it."""
        drive = self._gentle.drive(gap, self.deadband, self._arrived, dt)
        if drive and not self._moving:
            self._started = True
        self._moving = drive != 0.0
        return drive
