"""Heel, rates of turn and a tilt-compensated heading, from an IMU mounted any way up."""

from math import atan2, cos, sin

from vanepilot.board.calibration import Calibration
from vanepilot.drivers.lsm6dsox import DEGREES_PER_COUNT
from vanepilot.maths import RADIAN, wrap
from vanepilot.signals import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# The mounting is held as whole numbers of this size, since integer sums allocate nothing.
_ONE = 4096
_RATE = DEGREES_PER_COUNT / _ONE
# The accelerometer also feels every wave, so it corrects the gyro only this slowly, in seconds.
_LEVELLING = 6.0


def cross(a: "Sequence[float]", b: "Sequence[float]") -> list[float]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def _along(axis: list[int], counts: tuple[int, ...], first: int) -> int:
    return axis[0] * counts[first] + axis[1] * counts[first + 1] + axis[2] * counts[first + 2]


class Attitude:
    def __init__(self) -> None:
        self._heel: float | None = None
        self._pitch = 0.0
        self._cos_heel, self._sin_heel = 1.0, 0.0
        self.field = (0.0, 0.0)  # ahead and to starboard, before any correction

    def configure(self, calibration: Calibration) -> None:
        ahead, down = calibration.vector("ahead"), calibration.vector("down")
        axes = [[round(_ONE * part) for part in axis] for axis in (ahead, cross(down, ahead), down)]
        self._ahead, self._abeam, self._down = axes
        bias = calibration.vector("bias")
        self._bias = [round(sum(a * b for a, b in zip(axis, bias))) for axis in axes]
        self._own_ahead = calibration["compass.ahead"]
        self._own_abeam = calibration["compass.abeam"]
        self._stretch = calibration["compass.stretch"]
        self._offset = calibration["compass.offset"]
        self.restart()

    def restart(self) -> None:
        self._heel = None

    def move(self, counts: tuple[int, ...], readings: Readings, dt: float) -> None:
        """`counts` are the gyro's three, then the accelerometer's."""
        roll = (_along(self._ahead, counts, 0) - self._bias[0]) * _RATE
        pitch = (_along(self._abeam, counts, 0) - self._bias[1]) * _RATE
        yaw = (_along(self._down, counts, 0) - self._bias[2]) * _RATE
        up = -_along(self._down, counts, 3)
        felt = atan2(-_along(self._abeam, counts, 3), up) * RADIAN
        felt_pitch = atan2(_along(self._ahead, counts, 3) * self._cos_heel, up) * RADIAN
        if self._heel is None:
            self._heel, self._pitch = felt, felt_pitch
        self._heel = heel = wrap(self._heel + (roll + wrap(felt - self._heel) / _LEVELLING) * dt)
        angle = heel / RADIAN
        self._cos_heel, self._sin_heel = cosine, sine = cos(angle), sin(angle)
        rising = pitch * cosine - yaw * sine
        self._pitch += (rising + (felt_pitch - self._pitch) / _LEVELLING) * dt
        readings.heel, readings.roll_rate = heel, roll
        readings.yaw_rate = yaw * cosine + pitch * sine

    def heading(self, counts: tuple[int, ...]) -> float:
        """`counts` are the magnetometer's three."""
        self.field = (_along(self._ahead, counts, 0) / _ONE, _along(self._abeam, counts, 0) / _ONE)
        ahead = self.field[0] - self._own_ahead
        abeam = (self.field[1] - self._own_abeam) * self._stretch
        down = _along(self._down, counts, 0) / _ONE
        pitch = self._pitch / RADIAN
        level_ahead = ahead * cos(pitch) + (abeam * self._sin_heel + down * self._cos_heel) * sin(
            pitch
        )
        level_abeam = abeam * self._cos_heel - down * self._sin_heel
        return (atan2(-level_abeam, level_ahead) * RADIAN + self._offset) % 360.0
