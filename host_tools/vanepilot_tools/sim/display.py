"""An instrument display between a sensor and the pilot: it smooths, and it sends late."""

from collections import deque

from vanepilot.maths import smooth, smooth_angle
from vanepilot_tools.sim.boat import Boat


class Display:
    def __init__(self, boat: Boat, value: float, is_angle: bool = False) -> None:
        self._damping, self._delay = boat["sim.display_damping"], boat["sim.display_delay"]
        self._smooth = smooth_angle if is_angle else smooth
        self._shown = deque([value])

    def passed(self, value: float, dt: float) -> float:
        if not (self._damping or self._delay):
            return value
        self._shown.append(self._smooth(self._shown[-1], value, self._damping, dt))
        if len(self._shown) > round(self._delay / dt) + 1:
            self._shown.popleft()
        return self._shown[0]
