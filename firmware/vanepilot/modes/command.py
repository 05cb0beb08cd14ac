"""Moves the pilot between the states in states.py, and says what each asks of the laws."""

from vanepilot.constant import const
from vanepilot.estimate.belief import Belief
from vanepilot.modes import REMOTE, STANDBY, Refused
from vanepilot.modes.course import APPARENT, COMPASS, TRUE, Course
from vanepilot.modes.helmsman import Helmsman
from vanepilot.modes.manoeuvre import Manoeuvre
from vanepilot.modes.states import GYBE, IRONS, SHUNT, STATES, State
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.lookout import Lookout
from vanepilot.safety.machinery import Machinery
from vanepilot.settings import Settings
from vanepilot.signals import Demand

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from vanepilot.laws.rig.trim import Trim
    from vanepilot.laws.rotor import Rotor

# Alarms about an order, which the next order ends.
_ORDER_ALARMS = (
    "tack_failed", "gybe_failed", "course_barred", "rig_travel", "rc_lost", "route_lost",
    "route_turn", "not_answering", "turn_wanted", "gps_lost", "gps_jumping", "fence_crossed",
    "mark_missed", "losing_ground", "other_tack", "keep_clear", "shunt_failed",
)  # fmt: skip
_SENSORS = {
    APPARENT: "the vane",
    TRUE: "the vane, anemometer or speed sensor",
    COMPASS: "the compass",
}
# Degrees. A rig that swings less far than this cannot always feather, so the boat heads up for it.
_FULL_TRAVEL = const(170.0)
_TRAVEL_IN_HAND = const(15.0)
_THRIFTY_CARE = const(0.05)  # share of the usual care over steering, on a low battery
# Apparent wind angles, in degrees, between which a zigzag stays clear of a tack and of a gybe.
_CLOSE_REACH = const(50.0)
_BROAD_REACH = const(125.0)


class Command:
    def __init__(
        self, belief: Belief, alarms: Alarms, lookout: Lookout, machinery: Machinery
    ) -> None:
        self.belief = belief
        self.alarms = alarms
        self._lookout = lookout
        self.machinery = machinery
        self.state = state = State()
        self.demand = Demand()
        self.course = Course(belief.wind, belief.compass)
        self.manoeuvre = Manoeuvre(belief, state, alarms)
        self.helmsman = Helmsman(belief, state, self.demand, self.course, self.manoeuvre)
        self.warning: str | None = None  # that the boom may be about to cross
        self.orders = 0  # how many have been obeyed
        self._published = 0
        self._hazard: str | None = None
        self._rigs_can_steer = False

    def configure(
        self,
        settings: Settings,
        trim: "Trim | None",
        rotor: "Rotor | None",
        on_new_course: "Callable[[], None] | None",
    ) -> None:
        self._trim = trim
        self._on_new_course = on_new_course
        self.course.configure(settings)
        self.manoeuvre.configure(settings, trim, rotor)

    def turn_by(self, manoeuvre: Manoeuvre) -> None:
        self.manoeuvre = manoeuvre
        self.helmsman.turn_by(manoeuvre)

    def steer_by_the_rigs(self, possible: bool) -> None:
        self._rigs_can_steer = possible

    def check(self, order: str, reference: str = APPARENT) -> None:
        """Raise Refused unless the order leads to a state, and the boat has all that it needs."""
        state = self.state.after(order)
        if state is None:
            raise Refused("cannot %s: %s" % (order, self.state.refusal))
        for need in STATES[state][3]:
            why = self._lacking(need, reference)
            if why:
                raise Refused("cannot %s: %s" % (order, why))

    def _lacking(self, need: str, reference: str) -> str | None:
        trim = self._trim
        if need == "reading" and self.course.reading(reference) is None:
            return "no reading from " + _SENSORS[reference]
        if need == "headway" and self.manoeuvre.too_slow_to_tack():
            return "the boat has too little way on. Bear away first, or gybe"
        if need == "safe boom" and trim and not (trim.gybes or trim.pinned):
            return "the wind would pin the wing on its stop. Tack instead"
        if need == "safe boom" and self.boom_would_slam():
            return "the winch cannot control the boom. Tack instead"
        if need == "reach" and not _CLOSE_REACH <= abs(self.belief.wind.awa) <= _BROAD_REACH:
            return "steer 50 to 125 degrees off the wind, clear of a tack or gybe"
        return None

    def obey(self, event: str) -> None:
        """An order that has been checked, or the throw of a switch."""
        self.enter(self.state.after(event) or self.state.name)

    def enter(self, name: str) -> None:
        """Go to this state by order. That also ends the alarms about the order before."""
        self.helmsman.lend_the_rudder(None)
        self._change_to(name)
        for alarm in _ORDER_ALARMS:
            self.alarms.clear(alarm)
        self.manoeuvre.forgive()
        self._lookout.new_course()
        self.orders += 1

    def _change_to(self, name: str) -> None:
        state, demand = self.state, self.demand
        was_turning, was_standing_by = state.turn, state.mode == STANDBY
        state.become(name)
        if was_standing_by and state.mode != STANDBY:
            self.machinery.reset()
        if state.steering and not demand.steering:
            self.helmsman.take_the_rudder()
        if was_turning and state.steering and state.feathered:
            self.helmsman.abandon_the_turn()
        elif not state.steering:
            self.manoeuvre.cancel()
        if state.mode != REMOTE:
            demand.sheet = None
        demand.steering = state.steering
        demand.feathered = state.feathered or self._hazard is not None

    def engage(self, reference: str, target: float | None = None, order: str = "engage") -> None:
        """Steer to `target`, or else hold the present angle."""
        self.check(order, reference)
        if target is None:
            target = self.course.reading(reference) or 0.0
        self.helmsman.set_course(reference, target)
        if self._on_new_course:
            self._on_new_course()
        # To start afresh in irons would throw away what is known about the boat's sternway.
        if self.manoeuvre.keeps_on_for(self.course.wind_angle()):
            self.enter(IRONS)
        else:
            self.obey(order)
            self.helmsman.cross_the_wind()
        if self.course.ignores_the_wind():
            self.heed_the_lookout()
        self._heed_the_hazard()

    def go_about(self, kind: str) -> None:
        """Mirror the wind angle, by a tack or by a gybe."""
        self.check(kind)
        self.enter(self.state.name)
        self.helmsman.mirror(kind)
        self.warn_of_the_boom()

    def rig_answers(self) -> bool:
        trim = self._trim
        return bool(trim and self.belief.seen.boom is not None and not trim.watch.stopped)

    def boom_would_slam(self) -> bool:
        """A boom that has never had a sensor is not the pilot's to control."""
        winched = self._trim and self._trim.pulls_only and self.machinery.boom.fitted
        return bool(winched) and not self.rig_answers()

    def heed_the_stop(self, pressed: bool) -> None:
        """The emergency stop has been pressed or let go. Letting it go must not start a motor."""
        self.alarms.set("emergency_stop", pressed, "the emergency stop is pressed")
        self.obey("stop" if pressed else "stop let go")

    def heed_the_lookout(self) -> None:
        """A hazard takes the power off in every state, until it has passed."""
        lookout = self._lookout
        self.machinery.heed_the_battery(lookout.flat)
        by_wind = not self.course.ignores_the_wind()
        if lookout.storm and by_wind:
            self._hazard = "storm"
        elif lookout.flat:
            self._hazard = "flat battery"
        elif self.belief.wind.forgotten and by_wind:
            self._hazard = "wind lost"
        else:
            is_lost = self.machinery.rudder.given_up and not self._rigs_can_steer
            self._hazard = "rudder lost" if is_lost else None
        demand = self.demand
        demand.thrifty = lookout.thrifty
        calm = self.belief.calm
        demand.resting = bool(calm and calm.becalmed) and by_wind and self.state.mode != REMOTE
        if self._hazard or demand.feathered:
            self._heed_the_hazard()

    def _heed_the_hazard(self) -> None:
        self._change_to(self.state.after(self._hazard or "all clear") or self.state.name)

    def warn_of_the_boom(self) -> None:
        by_the_lee = self._trim and self._trim.by_the_lee and self.state.mode != STANDBY
        turn = self.state.turn
        self.warning = turn if turn in (GYBE, SHUNT) else "by the lee" if by_the_lee else None

    def take_up_orders(self) -> None:
        """At the start of a tick, for any order that has been given since the last."""
        if self._published != self.orders:
            self._publish()

    def advance(self, relief: float, dt: float) -> None:
        """The slow part of steering. `relief` is how far the helm must help to shed power."""
        demand, course, helmsman, trim = self.demand, self.course, self.helmsman, self._trim
        state = self.state
        demand.rig_side = 0.0
        demand.rudder_slip = 0.0
        if demand.steering:
            short = demand.feathered and trim and trim.reach < _FULL_TRAVEL
            widest = trim.reach - _TRAVEL_IN_HAND if trim and short else 360.0
            if trim and trim.pinned:  # the boat must go back the way that it came
                course.keep_to(trim.side)
            helmsman.advance(relief, widest, self.rig_answers(), dt)
            barred = course.barred and not helmsman.navigator
            cause = "it needs a tack or a gybe, or is too close to the wind"
            self.alarms.set("course_barred", barred, cause)
        demand.arrived = helmsman.report_arrival()
        busy = state.turn or state.lashed or helmsman.trial
        demand.on_course = demand.steering and course.by is not None and not busy
        demand.in_stays = self.manoeuvre.in_stays()
        care = helmsman.navigator.care() if helmsman.navigator else 1.0
        demand.care = _THRIFTY_CARE * care if demand.thrifty else care
        self._publish()

    def _publish(self) -> None:
        demand, manoeuvre = self.demand, self.manoeuvre
        self._published = self.orders
        demand.swinging = manoeuvre.swinging
        demand.in_irons = manoeuvre.feathered
        demand.boom = manoeuvre.boom
        demand.rotor_side = manoeuvre.rotor_side
