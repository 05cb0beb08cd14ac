"""A course as it was given, checked and turned into metres."""

from vanepilot.constant import const
from vanepilot.errand import ERRAND
from vanepilot.estimate.fix import Origin, origin_at, size
from vanepilot.guidance.fence import Area
from vanepilot.memory import load
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Place = tuple[float, float]  # metres north and east

MOST_MARKS = const(24)  # that are held all at once. mission.py sails a longer course
MOST_CORNERS = const(48)  # of the fence and the areas to keep out of, together
_FLAT_WITHIN = const(20_000.0)  # metres from the chart's middle
# The way that the boat goes round a mark: 1 is clockwise.
_SIDES = {None: 0, "port": -1, "starboard": 1}

_MOST_LATITUDE = const(850_000_000)  # 1e-7 degrees; a flat chart is no use nearer the poles
_FEWEST_CORNERS = const(3)  # of an area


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


def _origin(position: "Any", what: str) -> Origin:
    return origin_at(*_position(position, what))


def fits_one_chart(marks: "Any", here: "Any" = None) -> bool:
    if len(marks) > MOST_MARKS:
        return False
    origin = _origin(here or marks[0], "mark 1")
    places = [origin.metres(*_position(mark, "mark %d" % n)) for n, mark in enumerate(marks, 1)]
    return all(size(*place) < _FLAT_WITHIN for place in places)


class Chart:
    def __init__(
        self, marks: "Any", fence: "Any" = (), keep_out: "Any" = (), middle: "Any" = None
    ) -> None:
        """It is flat about its `middle`, or else about its first mark."""
        if not (marks or middle):
            raise Refused("a course needs at least one mark")
        self._given = fence, keep_out
        areas = ([fence] if fence else []) + list(keep_out)
        if (
            any(len(area) < _FEWEST_CORNERS for area in areas)
            or sum(map(len, areas)) > MOST_CORNERS
        ):
            raise Refused("each area needs 3 corners, and all may have %d" % MOST_CORNERS)
        self.origin = _origin(middle or marks[0], "a corner" if middle else "mark 1")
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
        if size(*place) < _FLAT_WITHIN:
            return place
        far: Place = load("vanepilot.guidance.great_circle").on_the_chart(self.origin, place)
        return far

    def about(self, middle: tuple[int, int]) -> "Chart":
        """The same areas, on a chart that is flat about another point."""
        return Chart((), self._given[0], self._given[1], middle)

    def trespass(self, place: "Place") -> str:
        ERRAND.give_way()
        for area in self.areas:
            if area.forbids(*place):
                return "outside the fence" if area.is_fence else "in an area to keep out of"
        return ""

    def check(self, place: "Place", what: str) -> None:
        if self.trespass(place):
            raise Refused("%s is %s" % (what, self.trespass(place)))
