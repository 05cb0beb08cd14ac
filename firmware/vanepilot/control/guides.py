"""Things that keep moving the target: a plotter's route, and a polar's best angles."""

from vanepilot.control.course import COMPASS, TRUE
from vanepilot.maths import KNOT, sign, smooth, wrap
from vanepilot.pilot import Pilot, Refused

# A plotter may alter her course by this much unasked. More, as at a waypoint, waits for the owner.
_UNASKED = 30.0
_WINDS = (5, 10, 15, 20)


class Route:
    """Course never lets a compass target take her into the no-go zone or through a gybe."""

    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot
        if pilot.seen.route is None:
            raise Refused("cannot follow a route: no valid APB sentence is coming in")
        pilot.engage_compass(pilot.seen.route)

    def review(self, dt: float) -> None:
        pilot = self._pilot
        heading, course = pilot.seen.route, pilot.course
        pilot.log.set(
            "route_lost", heading is None, "the plotter is silent, so she holds her heading"
        )
        if heading is not None and course.reference == COMPASS:
            large = abs(wrap(heading - course.target)) > _UNASKED
            pilot.log.set(
                "route_turn", large, "the plotter wants a large turn: ap.follow_route() agrees"
            )
            if not large:
                course.target = heading


class BestAngle:
    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot
        twa, tws = pilot.wind.twa, pilot.wind.tws
        if twa is None or tws is None:
            raise Refused("cannot sail for VMG: the true wind is unknown")
        names = "vmg.beat%d" if abs(twa) <= 90.0 else "vmg.run%d"
        self._angles = [(w, pilot.settings[names % w]) for w in _WINDS if pilot.settings[names % w]]
        if not self._angles:
            raise Refused("cannot sail for VMG: load targets with vanepilot polar targets")
        self._knots = tws / KNOT
        pilot.engage_true(sign(twa) * self._angle())

    def _angle(self) -> float:
        last_wind, last_angle = self._angles[0]
        for wind, angle in self._angles:
            if self._knots <= wind:
                share = (self._knots - last_wind) / (wind - last_wind) if wind > last_wind else 0.0
                return last_angle + share * (angle - last_angle)
            last_wind, last_angle = wind, angle
        return last_angle

    def review(self, dt: float) -> None:
        course, tws = self._pilot.course, self._pilot.wind.tws
        if tws is not None and course.reference == TRUE:
            self._knots = smooth(self._knots, tws / KNOT, 30.0, dt)
            course.target = sign(course.target) * self._angle()
