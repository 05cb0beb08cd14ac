"""Raz's η (Catalyst 34): one number that ties boat speed to wind speed and course.

η varies slowly, so a gap in a polar is filled by interpolating it and not the speed. Any unit of
speed will do, if the same one is used throughout.
"""

from math import atan2, cos, radians, sin

from scipy.optimize import brentq

_NEARLY_DEAD_AFT = 179.99  # at 180 the equation has only a limit


def _left_side(gamma: float, beta: float) -> float:
    return sin(gamma) * sin(beta) * (sin(beta / 2) / sin(gamma - beta)) ** 2


def eta(wind: float, twa: float, speed: float) -> float:
    gamma = radians(min(twa, _NEARLY_DEAD_AFT))
    return _left_side(gamma, atan2(sin(gamma), cos(gamma) + speed / wind)) / wind


def speed(wind: float, twa: float, eta: float) -> float:
    gamma = radians(min(twa, _NEARLY_DEAD_AFT))
    beta = brentq(
        lambda b: _left_side(gamma, b) - wind * eta, 1e-9 * gamma, gamma * (1 - 1e-12), xtol=1e-14
    )
    return wind * sin(gamma - beta) / sin(beta)
