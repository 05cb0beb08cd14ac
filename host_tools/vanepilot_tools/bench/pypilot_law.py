"""pypilot's `basic` pilot in wind mode, rebuilt from a description of its equations.

This is not pypilot's code, and pypilot itself was never run. docs/performance.md says what is and
is not modelled.
"""

from math import copysign, log, sqrt
from typing import NamedTuple

from vanepilot.maths import KNOT, approach, limit, sign, wrap
from vanepilot.signals import Readings

_DT = 0.05
_PERIOD = 0.4  # the servo stage's shortest pulse
_SPEEDING_UP, _SLOWING_DOWN = 0.071 / 0.02, 0.086 / 0.02  # the controller's slew, per second


class Gains(NamedTuple):
    """The defaults are pypilot's own."""

    error: float = 0.003
    root: float = 0.005
    rate: float = 0.09
    acceleration: float = 0.075


CEILINGS = Gains(0.03, 0.02, 0.24, 0.24)


class _Servo:
    """Turns a wanted motor speed into full-speed pulses."""

    def __init__(self) -> None:
        self._owed = 0.0
        self._speed = 0.0
        self._since_change = _PERIOD
        self._drive = 0.0

    def drive(self, wanted: float) -> float:
        self._owed += (wanted - self._speed) * _DT
        speed = 0.0
        if abs(self._owed) > _PERIOD / 1.5:
            speed = sign(self._owed if abs(wanted) < 1 else wanted)
        self._owed = limit(self._owed, 1.5 * _PERIOD)
        self._since_change += _DT
        if speed != self._speed and self._since_change >= _PERIOD - 1e-9:
            self._speed = 0.0 if speed * self._speed < 0 else speed
            self._since_change = 0.0
        slew = _SPEEDING_UP if self._speed and self._speed * self._drive >= 0 else _SLOWING_DOWN
        self._drive = approach(self._drive, self._speed, slew * _DT)
        return self._drive


class PypilotHelm:
    def __init__(self, gains: Gains, target: float, wind_rate: float) -> None:
        self._gains, self._target = gains, target
        self._ticks_per_wind = round(1 / (wind_rate * _DT))
        self._ticks = 0
        self._servo = _Servo()
        self._rate = self._acceleration = 0.0

    def drive(self, readings: Readings) -> float:
        """The rudder drive, in our sign: pypilot's own is positive to port."""
        awa, aws, heading, rate = readings.awa, readings.aws, readings.heading, readings.yaw_rate
        if awa is None or aws is None or heading is None or rate is None:
            raise ValueError("pypilot's wind mode needs wind angle and speed, a compass and a gyro")
        if not self._ticks:  # as if it had been running in standby, with its filters settled
            self._knots, self._vane, self._heading = aws / KNOT, awa, heading
            self._wind, self._last_rate = awa + heading, rate
        if self._ticks % self._ticks_per_wind == 0:
            self._knots += 0.01 * (aws / KNOT - self._knots)
            self._vane += 0.1 * log(self._knots / 5 + 1.1) * wrap(awa - self._vane)
        self._ticks += 1
        self._heading += 0.2 * wrap(heading - self._heading)
        self._rate += 0.2 * (rate - self._rate)
        self._acceleration += 0.1 * ((rate - self._last_rate) / _DT - self._acceleration)
        self._last_rate = rate
        self._wind += 0.1 * wrap(self._vane + self._heading - self._wind)

        error = limit(wrap(self._target - (self._wind - self._heading)), 30.0)
        gains = self._gains
        speed = (
            gains.error * error
            + gains.root * copysign(sqrt(abs(error)), error)
            + gains.rate * self._rate
            + gains.acceleration * self._acceleration
        )
        return -self._servo.drive(speed)
