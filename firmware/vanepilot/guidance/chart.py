"""A course as it was given, checked and turned into metres."""

from math import cos, sqrt

from vanepilot.constant import const
from vanepilot.errand import ERRAND
from vanepilot.estimate.fix import METRES, Origin
from vanepilot.guidance.fence import Area
from vanepilot.maths import RADIAN
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Place = tuple[float, float]  # metres north and east

MOST_MARKS = const(24)
MOST_CORNERS = const(24)  # of the fence and the areas to keep out of, together
FURTHEST = const(200_000.0)  # metres from the first mark, on a chart that is flat
# The way that the boat goes round a mark: 1 is clockwise.
_SIDES = {None: 0, "port": -1, "starboard": 1}

_MOST_LATITUDE = const(850_000_000)  # 1e-7 degrees; a flat chart is no use nearer the poles
_FEWEST_CORNERS = const(3)  # of an area
_SHORTEST_EDGE = const(0.1)  # metres; keeps a repeated corner from dividing by zero
_LEAST_BEND = const(0.001)  # the same, for a corner that lies on a straight line


def _position(point: "Any", what: str) -> tuple[int, int]:
    try:
        lat, lon = point[0], point[1]
        if isinstance(lat, int) and isinstance(lon, int):  # noqa: SIM102
            if abs(lat) <= _MOST_LATITUDE and abs(lon) <= 1_800_000_000:
                return lat, lon
    except (TypeError, IndexError, KeyError):
        pass
    raise Refused("%s must be (lat, lon), in whole 1e-7 degrees, and below 85 of latitude" % what)


def _side(mark: "Any", what: str) -> int:
    side = mark[2] if len(mark) > 2 else None
    if side not in (None, "port", "starboard"):
        raise Refused("%s can be left to port or starboard, not %r" % (what, side))
    return _SIDES[side]


def _left_of(a: "Place", b: "Place", c: "Place") -> bool:
    return (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0])


def _apart(a: "Place", b: "Place") -> float:
    return sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)


class Chart:
    def __init__(self, marks: "Any", fence: "Any" = (), keep_out: "Any" = ()) -> None:
        if not 1 <= len(marks) <= MOST_MARKS:
            raise Refused("a course has 1 to %d marks, not %d" % (MOST_MARKS, len(marks)))
        areas = ([fence] if fence else []) + list(keep_out)
        if (
            any(len(area) < _FEWEST_CORNERS for area in areas)
            or sum(map(len, areas)) > MOST_CORNERS
        ):
            raise Refused("each area needs 3 corners, and all may have %d" % MOST_CORNERS)
        lat, lon = _position(marks[0], "mark 1")
        self.origin = Origin(lat, lon, METRES * cos(lat * 1e-7 / RADIAN))
        self.areas = [
            Area([self.place(corner, "a corner") for corner in area], is_fence=area is fence)
            for area in areas
        ]
        self.marks = []
        for number, mark in enumerate(marks, 1):
            what = "mark %d" % number
            place = self.place(mark, what)
            self.check(place, what)
            self.marks.append(place + (_side(mark, what),))

    def place(self, point: "Any", what: str) -> "Place":
        place = self.origin.metres(*_position(point, what))
        if _apart(place, (0.0, 0.0)) > FURTHEST:
            raise Refused("%s is more than %d km from mark 1" % (what, FURTHEST // 1000))
        return place

    def trespass(self, place: "Place") -> str:
        ERRAND.give_way()
        for area in self.areas:
            if area.forbids(*place):
                return "outside the fence" if area.is_fence else "in an area to keep out of"
        return ""

    def check(self, place: "Place", what: str) -> None:
        if self.trespass(place):
            raise Refused("%s is %s" % (what, self.trespass(place)))

    def points(self, start: "Place", first: int, berth: float) -> "list[tuple[Any, ...]]":
        """(north, east, way round, mark's index) for each place to sail to, detours included."""
        edges = [edge for area in self.areas for edge in area.edges]
        points = []
        turnings = [place for place in self._off_corners(berth) if not self.trespass(place)]
        for index in range(first, len(self.marks)):
            mark = self.marks[index]
            # From forbidden water there is no clear way, and the fence itself leads the boat back.
            way = [] if self.trespass(start) else _way_round(start, mark[:2], turnings, edges)
            if way is None:
                raise Refused("there is no way to mark %d with room to turn" % (index + 1))
            points += [place + (None, index) for place in way] + [mark + (index,)]
            start = mark[:2]
        return points

    def _off_corners(self, berth: float) -> "list[Place]":
        places = []
        for area in (each.corners for each in self.areas):
            for index, (north, east) in enumerate(area):
                out_north = 0.0
                out_east = 0.0
                for other in (area[index - 1], area[(index + 1) % len(area)]):
                    length = max(_apart((north, east), other), _SHORTEST_EDGE)
                    out_north += (north - other[0]) / length
                    out_east += (east - other[1]) / length
                scale = berth / max(_apart((out_north, out_east), (0.0, 0.0)), _LEAST_BEND)
                places.append((north + scale * out_north, east + scale * out_east))
        return places


def _way_round(
    start: "Place", end: "Place", turnings: "list[Place]", edges: "list[tuple[Place, Place]]"
) -> "list[Place] | None":
    """The turnings on the shortest clear way, by Dijkstra's method."""
    ways: dict[Place, tuple[float, list[Place]]] = {start: (0.0, [])}
    waiting = turnings + [end]
    while ways:
        here = min(ways, key=lambda place: ways[place][0] + _apart(place, end))
        run, way = ways.pop(here)
        if here == end:
            return way[:-1]
        waiting = [place for place in waiting if place != here]
        for there in waiting:
            ERRAND.give_way()
            further = run + _apart(here, there)
            if (there not in ways or further < ways[there][0]) and not any(
                _left_of(here, there, a) != _left_of(here, there, b)
                and _left_of(a, b, here) != _left_of(a, b, there)
                for a, b in edges
            ):
                ways[there] = further, way + [there]
    return None
