"""The fence and the areas to keep out of, from MAVLink's fence items. items.py gives their form."""

from math import cos, pi, sin

from vanepilot.constant import const
from vanepilot.estimate.fix import METRES, wrap_longitude
from vanepilot.guidance.items import LOCAL_FRAMES, RELATIVE_ALTITUDE, is_placed
from vanepilot.maths import RADIAN
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from vanepilot.guidance.items import Item, Position

FENCE_RETURN = const(5000)
FENCE_CORNER = const(5001)
KEEP_OUT_CORNER = const(5002)
FENCE_CIRCLE = const(5003)
KEEP_OUT_CIRCLE = const(5004)
RALLY_POINT = const(5100)
CIRCLE_SIDES = const(12)
_LARGEST = const(1e6)  # metres of radius


def circle(centre: "Position", radius: float, is_fence: bool) -> "list[Position]":
    """A polygon on the safe side: inside a fence's circle, and outside one to keep out of."""
    north = radius / METRES / (1.0 if is_fence else cos(pi / CIRCLE_SIDES))
    east = north / cos(centre[0] * 1e-7 / RADIAN)
    corners = []
    for corner in range(CIRCLE_SIDES):
        bearing = 2 * pi * corner / CIRCLE_SIDES
        lon = wrap_longitude(centre[1] + round(east * sin(bearing)))
        corners.append((centre[0] + round(north * cos(bearing)), lon))
    return corners


def polygons(items: "Sequence[Item]") -> "tuple[list[Position], list[list[Position]]]":
    """The fence, and the areas to keep out of. A return point or a rally point is not used."""
    items = [item for item in items if item[0] not in (FENCE_RETURN, RALLY_POINT)]
    fences: list[list[Position]] = []
    keep_out: list[list[Position]] = []
    while items:
        command, size = items[0][0], items[0][2] or 0.0
        is_circle = command in (FENCE_CIRCLE, KEEP_OUT_CIRCLE)
        if not (is_circle or command in (FENCE_CORNER, KEEP_OUT_CORNER)):
            raise Refused("command %d is not a part of a fence" % command)
        if not 0 < size < _LARGEST:
            raise Refused("an area needs its number of corners, and a circle its radius")
        rows = items[: 1 if is_circle else int(size)]
        alike = all(row[0] == command and row[2] == size for row in rows)
        if not (is_circle or (alike and len(rows) == size)):
            raise Refused("an area is said to have %g corners, and its items do not agree" % size)
        if any(row[1] in LOCAL_FRAMES or not is_placed(row) for row in rows):
            raise Refused("a part of the fence has no latitude and longitude")
        corners = [(row[6], row[7]) for row in rows]
        is_fence = command in (FENCE_CORNER, FENCE_CIRCLE)
        corners = circle(corners[0], size, is_fence) if is_circle else corners
        (fences if is_fence else keep_out).append(corners)
        items = items[len(rows) :]
    if len(fences) > 1:
        raise Refused("there are two fences, and the pilot can keep inside only one")
    return fences[0] if fences else [], keep_out


def items_for(fence: "Any", keep_out: "Any") -> "list[Item]":
    areas = [(FENCE_CORNER, fence)] + [(KEEP_OUT_CORNER, area) for area in keep_out]
    return [
        (command, RELATIVE_ALTITUDE, float(len(area)), 0.0, 0.0, 0.0, lat, lon, 0.0, 1)
        for command, area in areas
        for lat, lon in area
    ]
