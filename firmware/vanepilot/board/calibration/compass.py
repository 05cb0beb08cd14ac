"""Swings the compass: finds the field on each axis that is the chip's or the boat's own."""

from array import array
from math import atan2, sqrt
from time import ticks_diff, ticks_ms

from vanepilot.board.dialogue import TICK, TYPE
from vanepilot.board.sensors.attitude import IRON, level_field
from vanepilot.constant import const
from vanepilot.maths import RADIAN, wrap
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from vanepilot.board.calibration.guide import Guide
    from vanepilot.board.dialogue import Steps

_LONGEST_SWING = const(600)  # seconds
# Samples are shared out by heading and heel, so that a pause on one heading counts no more.
_SECTOR = const(15)
_HEELED = const(4.0)
_EACH_PLACE = const(2)
_WIDTH = const(5)  # numbers in a sample
_SCALE = const(1000.0)  # the fit is in thousands of counts, to suit single precision
_NUDGE = const(0.01)
_AT_A_TIME = const(4)  # samples that are fitted between two ticks
_ROUNDS = const(7)
_WORST_FIT = const(3.0)  # degrees
_WORST_HEELED = const(1.2)  # the standard error of the heading at 30 degrees of heel
_BENT = const("move the IMU away from steel, magnets and motor cables")


def compass(guide: "Guide") -> "Steps[None]":
    if "imu" not in guide.board.calibration.done:
        raise Refused("calibrate the imu first")
    yield from guide.ask(
        "Get ready to turn the boat slowly through a full circle, heeling it 10 degrees each way "
        "again and again. If the boat will not heel, rock the IMU's box where it is mounted.",
        "circle",
    )
    samples = yield from _swing(guide)
    say = guide.person.say
    say("  Working it out")
    iron, scatter = yield from _fit(samples)
    say("  The fit is good to %.1f degrees; over %g is refused." % (scatter, _WORST_FIT))
    question = "Hold the boat steady. Type its magnetic heading, if you know it."
    offset = yield from _offset(guide, iron, (yield from guide.ask(question, "steady", TYPE)))
    guide.found.update({"compass." + name: value for name, value in zip(IRON, iron)})
    guide.found.update({"compass.fit": scatter, "compass.offset": offset})


def _swing(guide: "Guide") -> "Steps[array[int]]":
    samples = array("h")
    taken = bytearray(3 * 360 // _SECTOR)
    turned = 0.0
    quarters = 0
    last = None
    before = ticks_ms()
    for _ in range(_LONGEST_SWING * 20):
        yield TICK
        now = ticks_ms()
        turned += (guide.board.readings.yaw_rate or 0.0) * ticks_diff(now, before) / 1000
        before = now
        field = yield from guide.raw("compass")
        heel = field[3] * RADIAN
        place = 3 * (int(turned % 360.0) % 360 // _SECTOR) + (heel > -_HEELED) + (heel > _HEELED)
        if field is not last and taken[place] < _EACH_PLACE:
            taken[place] += 1
            for value in field[:3] + (field[3] * _SCALE, field[4] * _SCALE):
                samples.append(round(value))
        last = field
        if abs(turned) > 90 * (quarters + 1):
            quarters += 1
            guide.person.say("  %d degrees" % (90 * quarters))
        if abs(turned) > 370:
            return samples
    raise Refused("the boat did not turn a full circle in ten minutes")


def _offset(guide: "Guide", iron: list[float], answer: str) -> "Steps[float]":
    if not answer:
        return 0.0
    try:
        known = float(answer)
    except ValueError:
        raise Refused("%r is not a heading" % answer)
    ahead = 0.0
    abeam = 0.0
    for _ in range(10):
        yield 0.2
        level = level_field((yield from guide.raw("compass")), iron)
        ahead, abeam = ahead + level[0], abeam + level[1]
    return wrap(known - atan2(-abeam, ahead) * RADIAN)


def _fit(samples: "Sequence[int]") -> "Steps[tuple[list[float], float]]":
    """The corrections, and the degrees of scatter that they leave.

    Rightly corrected and levelled, the field has the same strength across and the same down on
    every heading and at every heel. Gauss-Newton finds those two and the four corrections.
    """
    low, high = (
        [pick(samples[at] for at in range(axis, len(samples), _WIDTH)) for axis in range(3)]
        for pick in (min, max)
    )
    if min(high[0] - low[0], high[1] - low[1]) < 200:
        raise Refused("the field is too weak here: " + _BENT)
    guess = [(one + other) / (2 * _SCALE) for one, other in zip(low, high)]
    guess += [1.0, (high[0] - low[0]) / (2 * _SCALE), 0.0]
    for _ in range(_ROUNDS):
        equations, missed = yield from _normal_equations(samples, guess)
        _solve(equations)
        guess = [value - row[6] for value, row in zip(guess, equations)]
    scatter = RADIAN * sqrt(missed * _WIDTH / (2 * len(samples))) / max(abs(guess[4]), 0.01)
    if not scatter <= _WORST_FIT:
        raise Refused("the fit is poor, with %.0f degrees of scatter: %s" % (scatter, _BENT))
    # However clean the samples, the heel is known no better than this.
    if 0.5 * max(scatter, 0.5) * sqrt(abs(equations[2][7])) > _WORST_HEELED:
        raise Refused("the boat did not heel enough: heel it further, and on every heading")
    if not 0.5 < guess[3] < 2.0:
        raise Refused("the field is too bent here: " + _BENT)
    return [value * _SCALE for value in guess[:3]] + [guess[3]], scatter


def _misses(field: list[float], guess: list[float]) -> tuple[float, float]:
    ahead, abeam, down = level_field(field, guess)
    return sqrt(ahead * ahead + abeam * abeam) - guess[4], down - guess[5]


def _normal_equations(
    samples: "Sequence[int]", guess: list[float]
) -> "Steps[tuple[list[list[float]], float]]":
    """Six rows. Column 6 solves to the step, and column 7 to the downward field's variance."""
    rows = [[0.001 * (i == j) for j in range(7)] + [float(i == 2)] for i in range(6)]
    nudged = [[value + _NUDGE * (i == j) for j, value in enumerate(guess)] for i in range(6)]
    missed = 0.0
    for start in range(0, len(samples), _WIDTH):
        if start % (_AT_A_TIME * _WIDTH) == 0:
            yield 0.0
        field = [samples[at] / _SCALE for at in range(start, start + _WIDTH)]
        others = [_misses(field, other) for other in nudged]
        for which, miss in enumerate(_misses(field, guess)):
            slopes = [(other[which] - miss) / _NUDGE for other in others] + [miss]
            missed += miss * miss
            for row, slope in zip(rows, slopes):
                for column in range(7):
                    row[column] += slope * slopes[column]
    return rows, missed


def _solve(rows: list[list[float]]) -> None:
    """Gauss-Jordan elimination, in place. Normal equations need no pivoting."""
    for index, row in enumerate(rows):
        pivot = max(row[index], 1e-6)
        row[:] = [value / pivot for value in row]
        for other in rows:
            if other is not row:
                share = other[index]
                other[:] = [value - share * part for value, part in zip(other, row)]
