"""A cheap GPS: one fix a second, a little late, wandering by about a metre."""

from collections import deque
from math import atan2, degrees, exp, hypot, sqrt
from random import Random

from vanepilot.signals import Readings
from vanepilot_tools.course import Position, offset
from vanepilot_tools.sim.vessel import Vessel

_WANDER, _WANDERS_OVER = 1.0, 60.0  # metres on each axis, and seconds
_LATE_TICKS = 6
_JUMP = 300.0


class Gps:
    def __init__(self, vessel: Vessel, origin: Position, seed: int) -> None:
        self._vessel, self.origin, self._random = vessel, origin, Random(f"gps {seed}")
        self._error = [self._random.gauss(0, _WANDER) for _ in range(2)]
        self._track = deque([vessel.position], maxlen=_LATE_TICKS + 2)
        self._until = 0.0

    def read(self, readings: Readings, faults: set[str], dt: float) -> None:
        self._track.append(self._vessel.position)
        self._until -= dt
        if "gps_missing" in faults:
            readings.lat = readings.lon = readings.cog = readings.sog = None
        elif self._until < 1e-6 and "gps_frozen" not in faults:
            self._until, noise, kept = 1.0, self._random.gauss, exp(-1 / _WANDERS_OVER)
            self._error = [kept * e + noise(0, _WANDER * sqrt(1 - kept**2)) for e in self._error]
            before, now = self._track[0], self._track[1]
            north, east = (place + error for place, error in zip(now, self._error, strict=True))
            north += _JUMP * ("gps_jumping" in faults)
            readings.lat, readings.lon = offset(self.origin, north, east)
            north, east = ((b - a) / dt + noise(0, 0.05) for a, b in zip(before, now, strict=True))
            readings.cog, readings.sog = degrees(atan2(east, north)) % 360, hypot(north, east)
