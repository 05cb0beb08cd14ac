"""Angles, limits and filters. Angles are degrees and times are seconds."""

from vanepilot.constant import const

KNOT = 1852 / 3600  # m/s
RADIAN = const(57.29577951308232)  # degrees
GRAVITY = const(9.81)
# Apparent wind angles, in degrees.
ABEAM = const(90.0)
ON_A_RUN = const(150.0)  # further aft, a yaw or a wave can put the wind on either side


def wrap(angle: float) -> float:
    """The same direction, from -180 to 180."""
    if -180 <= angle <= 180:
        return angle
    return (angle + 180.0) % 360.0 - 180.0


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def limit(value: float, size: float) -> float:
    """`value`, kept within `size` either side of zero."""
    return size if value > size else value if value >= -size else -size


def between(one: float, other: float, share: float) -> float:
    """`one` when `share` is 0, and `other` when it is 1."""
    return one * (1.0 - share) + other * share


def sign(value: float) -> float:
    """1 or -1. Zero counts as starboard."""
    return -1.0 if value < 0.0 else 1.0


def smooth(state: float, value: float, seconds: float, dt: float) -> float:
    """One step of a low-pass filter whose time constant is `seconds`."""
    return state + (value - state) * dt / (seconds + dt)


def smooth_angle(state: float, value: float, seconds: float, dt: float) -> float:
    """As `smooth`, going the short way round."""
    return wrap(state + wrap(value - state) * dt / (seconds + dt))


def approach(state: float, value: float, step: float) -> float:
    """`state`, moved towards `value` by no more than `step`."""
    return state + limit(value - state, step)


def geared(effort: float, friction: float) -> float:
    """A geared motor's share of its top speed. An effort of `friction` only just turns it."""
    return (effort - limit(effort, friction)) / (1.0 - friction)


def angle_of_attack(awa: float, boom: float) -> float:
    """Positive when the rig draws. On a run the wind changes sides freely, so the boom decides."""
    return wrap(awa - boom) * sign(boom if abs(awa) > ON_A_RUN else awa)
