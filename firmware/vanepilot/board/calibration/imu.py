"""Calibration steps for the IMU."""

from math import sqrt

from vanepilot.board.calibration import AXES
from vanepilot.board.dialogue import TICK, TYPE
from vanepilot.board.sensors.attitude import cross
from vanepilot.constant import const
from vanepilot.maths import RADIAN, limit
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.board.calibration.guide import Guide
    from vanepilot.board.dialogue import Steps

_LEAST_HEEL = const(3.0)


def _size(vector: list[float]) -> float:
    return sqrt(sum(part * part for part in vector))


def _unit(vector: list[float]) -> list[float]:
    size = _size(vector)
    if not size:
        raise Refused("the accelerometer reads nothing")
    return [limit(part / size, 1.0) for part in vector]


def _at_rest(guide: "Guide") -> "Steps[tuple[list[float], list[float]]]":
    """The gyro's mean counts, and the direction of down."""
    totals = [0.0] * 6
    for _ in range(100):
        yield TICK
        counts = yield from guide.raw("imu")
        totals = [total + count / 100 for total, count in zip(totals, counts)]
    return totals[:3], _unit([-part for part in totals[3:]])


def imu(guide: "Guide") -> "Steps[None]":
    yield from guide.ask("Keep the boat level and still for the next five seconds.", "level")
    bias, down = yield from _at_rest(guide)
    answer = yield from guide.ask(
        "Type the chip's axis that points at the bow (x, -x, y, -y, z or -z). If none does, type "
        "nothing, heel the boat to starboard, and hold it there for five seconds.",
        "heeled",
        TYPE,
    )
    if answer:
        if answer.lstrip("+-") not in AXES:
            raise Refused("%r is not an axis" % answer)
        way = -1.0 if answer[0] == "-" else 1.0
        ahead = cross(cross(down, [way * (axis == answer[-1]) for axis in AXES]), down)
        if _size(ahead) < 0.7:
            raise Refused("%s points up or down, not at the bow" % answer)
    else:
        ahead = cross((yield from _at_rest(guide))[1], down)
        if _size(ahead) < _LEAST_HEEL / RADIAN:
            raise Refused("the boat must heel at least %g degrees" % _LEAST_HEEL)
    for name, vector in (("ahead", _unit(ahead)), ("down", down), ("bias", bias)):
        for axis, value in zip(AXES, vector):
            guide.found["imu.%s_%s" % (name, axis)] = value
    guide.found["compass.wired"] = None  # its figures are in the old axes
