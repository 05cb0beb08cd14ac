"""Calibration steps for the IMU and its compass."""

from math import atan2, sqrt

from vanepilot.board.calibration import AXES
from vanepilot.board.sensors.attitude import cross
from vanepilot.maths import RADIAN, limit, wrap
from vanepilot.modes import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from vanepilot.board.calibration.guide import Guide

_LEAST_HEEL = 3.0
_LONGEST_SWING = 600  # seconds


def _size(vector: list[float]) -> float:
    return sqrt(sum(part * part for part in vector))


def _unit(vector: list[float]) -> list[float]:
    size = _size(vector)
    if not size:
        raise Refused("the accelerometer reads nothing")
    return [limit(part / size, 1.0) for part in vector]


def _at_rest(guide: "Guide") -> tuple[list[float], list[float]]:
    """The gyro's mean counts, and the direction of down."""
    totals = [0.0] * 6
    for _ in range(100):
        guide.board.sleep(0.05)
        totals = [total + count / 100 for total, count in zip(totals, guide.raw("imu"))]
    return totals[:3], _unit([-part for part in totals[3:]])


def imu(guide: "Guide") -> None:
    guide.ask("With the boat level and still, press Enter and wait five seconds.")
    bias, down = _at_rest(guide)
    answer = guide.ask(
        "Type the chip's axis that points at the bow (x, -x, y, -y, z or -z). If none does, heel "
        "her to starboard, hold her there, and just press Enter."
    )
    if answer:
        if answer.lstrip("+-") not in AXES:
            raise Refused("%r is not an axis" % answer)
        way = -1.0 if answer[0] == "-" else 1.0
        ahead = cross(cross(down, [way * (axis == answer[-1]) for axis in AXES]), down)
        if _size(ahead) < 0.7:
            raise Refused("%s points up or down, not at the bow" % answer)
    else:
        ahead = cross(_at_rest(guide)[1], down)
        if _size(ahead) < _LEAST_HEEL / RADIAN:
            raise Refused("she must heel at least %g degrees" % _LEAST_HEEL)
    for name, vector in (("ahead", _unit(ahead)), ("down", down), ("bias", bias)):
        for axis, value in zip(AXES, vector):
            guide.found["imu.%s_%s" % (name, axis)] = value
    guide.found["compass.wired"] = None  # its figures are in the old axes


def compass(guide: "Guide") -> None:
    board = guide.board
    if not board.calibration.done("imu", board.wiring):
        raise Refused("calibrate the imu first")
    guide.ask("Press Enter, then turn the boat slowly through a full circle, keeping her upright.")
    low, high = list(guide.raw("compass")), list(guide.raw("compass"))
    turned, quarters = 0.0, 0
    for _ in range(_LONGEST_SWING * 10):
        board.sleep(0.1)
        for axis, field in enumerate(guide.raw("compass")):
            low[axis], high[axis] = min(low[axis], field), max(high[axis], field)
        turned += (board.readings.yaw_rate or 0.0) * 0.1
        if abs(turned) > 90 * (quarters + 1):
            quarters += 1
            print("  %d degrees" % (90 * quarters))
        if abs(turned) > 370:
            break
    else:
        raise Refused("she did not turn a full circle in ten minutes")
    ahead, abeam = high[0] - low[0], high[1] - low[1]
    if min(ahead, abeam) < 200 or not 0.5 < ahead / abeam < 2.0:
        raise Refused(
            "the field is too weak or too bent here: move the IMU away from steel and motors"
        )
    centre = [(one + other) / 2 for one, other in zip(low, high)]
    answer = guide.ask(
        "Hold her steady. Type her magnetic heading if you know it, and press Enter."
    )
    offset = 0.0
    if answer:
        try:
            known = float(answer)
        except ValueError:
            raise Refused("%r is not a heading" % answer)
        field = guide.raw("compass")
        felt = atan2((centre[1] - field[1]) * ahead / abeam, field[0] - centre[0]) * RADIAN
        offset = wrap(known - felt)
    names = ("compass.ahead", "compass.abeam", "compass.stretch", "compass.offset")
    guide.found.update(zip(names, centre + [ahead / abeam, offset]))
