"""Follows the heading that a plotter sends."""

from vanepilot.control.course import COMPASS, Course
from vanepilot.maths import wrap
from vanepilot.modes import Refused
from vanepilot.safety.alarms import Alarms
from vanepilot.signals import Readings

# A plotter may alter her course by this much unasked. More, as at a waypoint, waits for the owner.
_UNASKED = 30.0


class Route:
    """Course never lets a compass target take her into the no-go zone or through a gybe."""

    def __init__(self, seen: Readings, course: Course, alarms: Alarms) -> None:
        self._seen, self._course, self._alarms = seen, course, alarms

    def heading(self) -> float:
        if self._seen.route is None:
            raise Refused("cannot follow a route: no valid APB sentence is coming in")
        return self._seen.route

    def review(self, dt: float) -> None:
        heading, course, alarms = self._seen.route, self._course, self._alarms
        alarms.set("route_lost", heading is None, "the plotter is silent, so she holds her heading")
        if heading is not None and course.reference == COMPASS:
            large = abs(wrap(heading - course.target)) > _UNASKED
            alarms.set(
                "route_turn", large, "the plotter wants a large turn: ap.follow_route() agrees"
            )
            if not large:
                course.target = heading
