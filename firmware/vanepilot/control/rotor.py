"""The rotor: a shaft speed for this wind, and the drive that holds it."""

from math import pi

from vanepilot.maths import KNOT, approach, limit, sign
from vanepilot.settings import Settings

# Apparent wind angles between which the rotor turns. Outside them it gives no drive, or less than
# its drag at rest. It starts inside the narrow pair and stops outside the wide one.
_STARTS = (23.0, 157.0)
_STOPS = (17.0, 165.0)
# Room for the loop's overshoot and the tachometer's error.
_TOP_FRACTION = 0.94
# Seconds in which the speed loop corrects an error, on a motor no stronger than `rotor.spinup`.
_RESPONSE = 1.0
# A motor is chosen with some speed in hand, so the structural limit takes about this much drive.
_DRIVE_AT_LIMIT = 0.8


def rpm_for(alpha: float, wind_speed: float, diameter: float) -> float:
    """Shaft speed at which the rotor's skin moves `alpha` times as fast as the wind."""
    return alpha * wind_speed * 60 / (pi * diameter)


class Rotor:
    def __init__(self) -> None:
        self.turning = False
        self.wanted = 0.0  # rpm, after the ramp
        self.learnt = 0.0  # the drive that feed-forward misses

    def configure(self, settings: Settings) -> None:
        diameter = settings["rotor.diameter"]
        self.fitted = diameter > 0.0
        self.alpha = settings["rotor.alpha"]
        self._rpm_per_wind = rpm_for(1.0, 1.0, diameter) if self.fitted else 0.0
        max_rpm = settings["rotor.max_rpm"]
        self._top = _TOP_FRACTION * max_rpm
        self._safe_rpm = settings["rotor.safe_rpm"]
        self._calm = settings["rotor.calm"] * KNOT
        self._open_loop = settings["rotor.open_loop"]
        self.ramp = max_rpm / settings["rotor.spinup"]
        self._feed_forward = _DRIVE_AT_LIMIT / max_rpm
        # Capped, or a heavy rotor's loop would turn the tachometer's noise into full drive.
        self._gain = min(1.0 / (self.ramp * _RESPONSE), 20.0 / max_rpm)

    def rest(self, rpm: float | None) -> None:
        """Follow a rotor that is not being driven, so that driving it again makes no jump."""
        self.wanted = limit(rpm or 0.0, self._top)
        self.learnt = 0.0

    def speed_for(self, awa: float, aws: float | None, power: float) -> float:
        """The rpm that this wind calls for."""
        low, high = _STOPS if self.turning else _STARTS
        calm = self._calm if self.turning else 1.4 * self._calm
        self.turning = low <= abs(awa) <= high and (aws is None or aws > calm)
        if not self.turning:
            return 0.0
        rpm = self._safe_rpm if aws is None else self.alpha * aws * self._rpm_per_wind
        return sign(awa) * min(rpm, self._top) * power

    def drive(self, goal: float, rpm: float | None, dt: float) -> float:
        """Effort that ramps the rotor to `goal` rpm, through zero if it must reverse."""
        self.wanted = approach(self.wanted, goal, self.ramp * dt)
        forward = self.wanted * self._feed_forward
        if rpm is None:
            return limit(forward, self._open_loop)
        if not self.wanted and abs(rpm) < 0.02 * self._top:
            self.learnt = 0.0
            return 0.0
        push = self._gain * (self.wanted - rpm)
        effort = forward + push + self.learnt
        # Learn only on a steady demand and with effort in hand, or a ramp would end in overshoot.
        if -1.0 < effort < 1.0 and abs(goal - self.wanted) < 0.02 * self._top:
            self.learnt = limit(self.learnt + push * dt / (3.0 * _RESPONSE), 0.7)
        elif goal * self.wanted <= 0.0:
            self.learnt = approach(self.learnt, 0.0, dt)
        return limit(effort, 1.0)
