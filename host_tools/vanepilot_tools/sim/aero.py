"""Lift, drag and power of rigs and rotors. docs/simulator.md gives the sources."""

from collections.abc import Sequence
from functools import cache
from math import cos, pi, radians, sin

AIR_DENSITY = 1.225


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Straight lines between points, level beyond the ends. numpy's is slow for one value."""
    if x <= xs[0]:
        return ys[0]
    for i in range(1, len(xs)):
        if x <= xs[i]:
            return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
    return ys[-1]


# Angles of attack and lift up to full stall; drag at no lift; effective aspect ratio.
_SECTIONS = {
    # Soft sails luff at small angles. The slot and the twist delay the stall past Norwood's band.
    "aerorig": ((0, 5, 22, 26, 30, 35, 45), (0, 0.15, 1.25, 1.42, 1.5, 1.38, 1.05), 0.06, 4.5),
    "slotted": ((0, 22, 26, 30, 35, 45), (0, 1.5, 1.7, 1.78, 1.4, 1.0), 0.03, 5.0),
    # NACA 0018 at Reynolds number 360,000 peaks at 0.93; downwash adds 3 degrees to its stall.
    "plain": ((0, 9, 12, 15, 19, 24, 45), (0, 0.66, 0.85, 0.93, 0.8, 0.7, 0.9), 0.012, 5.0),
}
_PLATE_DRAG = 1.3


@cache
def _rig_curves(section: str) -> tuple[list[float], list[float]]:
    angles, lifts, least_drag, aspect = _SECTIONS[section]
    stall = angles[lifts.index(max(lifts))]
    lift_curve, drag_curve = [], []
    for degrees in range(182):
        angle = radians(degrees)
        if degrees <= 45:
            lift = interpolate(degrees, angles, lifts)
        else:
            lift = (lifts[-1] if degrees < 90 else 0.8) * sin(2 * angle)
        attached = least_drag + lift**2 / (pi * aspect)
        separated = least_drag + _PLATE_DRAG * sin(angle) ** 2
        stalled = interpolate(degrees, (stall, stall + 8), (0.0, 1.0))
        lift_curve.append(lift)
        drag_curve.append(attached + (separated - attached) * stalled)
    return lift_curve, drag_curve


class RigCurves:
    """Coefficients over the full circle."""

    def __init__(self, section: str) -> None:
        self._lift, self._drag = _rig_curves(section)

    def at(self, aoa: float) -> tuple[float, float]:
        """Lift, with the sign of `aoa` (-180 to 180), and drag."""
        size = abs(aoa)
        i = int(size)
        part = size - i
        lift = self._lift[i] + (self._lift[i + 1] - self._lift[i]) * part
        drag = self._drag[i] + (self._drag[i + 1] - self._drag[i]) * part
        return (lift if aoa >= 0 else -lift), drag


# Norwood, AYRS 120, Fig. 7-14: model-scale figures, which he asks to see confirmed.
THOM_HULL_DRAG = 0.3  # the part of his drag that is the hull's windage
_THOM_ALPHA = [step / 2 for step in range(17)]
# fmt: off
_THOM_LIFT = (0, 0.75, 1.7, 2.8, 4.3, 6, 7.8, 9.72, 11.7, 13.8, 15.9, 18.1, 20, 21.8, 23.6, 25,
              26.3)
_THOM_DRAG = (1.6, 1.47, 1.35, 1.25, 1.14, 1.05, 0.97, 0.9, 0.85, 0.81, 0.8, 0.79, 0.93, 1.27, 1.89,
              2.75, 3.94)
# fmt: on

# Tillig and Ringsberg (2020): aspect ratio 6 with an end disc of two diameters. Highest power last.
_ENDPLATE_LIFT = (0.0, -0.1039, 3.1309, -0.9817, 0.1145, -0.0046)
_ENDPLATE_DRAG = (0.6375, -1.641, 1.7243, -0.4424, 0.0464, -0.0017)
_ENDPLATE_POWER = (0.0, 0.0234, -0.0168, 0.0143, -0.0004, 0.0001)
ENDPLATE_TOP_ALPHA = 4.0  # the fit is not to be trusted beyond this


def _polynomial(coefficients: Sequence[float], x: float) -> float:
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def rotor_coefficients(kind: str, alpha: float) -> tuple[float, float]:
    """Lift and drag of the rotor alone, on height times diameter, for `alpha` of 0 or more."""
    if kind == "thom":
        drag = interpolate(alpha, _THOM_ALPHA, _THOM_DRAG) - THOM_HULL_DRAG
        return interpolate(alpha, _THOM_ALPHA, _THOM_LIFT), drag
    alpha = min(alpha, ENDPLATE_TOP_ALPHA)
    return max(_polynomial(_ENDPLATE_LIFT, alpha), 0.0), _polynomial(_ENDPLATE_DRAG, alpha)


def rotor_power(kind: str, skin_speed: float, wind: float, diameter: float, height: float) -> float:
    """Watts that the air takes from the shaft."""
    if skin_speed <= 0.0:
        return 0.0
    area = diameter * height
    # Beyond the measured ratios the rotor is in effect turning in still air.
    wind = max(wind, skin_speed / (8.0 if kind == "thom" else ENDPLATE_TOP_ALPHA))
    alpha = skin_speed / wind
    if kind == "thom":  # Norwood's Eq. 7-20, which is in knots, square feet and horsepower
        size = (area / 0.3048**2) ** 0.379 * (height / diameter) ** 0.621
        return float(745.7 * 6.14e-6 * (wind * 3600 / 1852) ** 2.47 * size * alpha**2.36)
    return _polynomial(_ENDPLATE_POWER, alpha) * 0.5 * AIR_DENSITY * area * wind**3


def along_and_across(angle: float, lift: float, drag: float) -> tuple[float, float]:
    """Forward and starboard parts of a force in a wind from `angle` radians off the bow."""
    sine, cosine = sin(angle), cos(angle)
    return lift * sine - drag * cosine, -lift * cosine - drag * sine
