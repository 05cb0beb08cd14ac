"""The pilot: its modes and orders, and the order of one tick."""

from vanepilot.control.coach import Coach
from vanepilot.control.course import APPARENT, COMPASS, TRUE, Course
from vanepilot.control.helm import Helm
from vanepilot.control.helmsman import Helmsman
from vanepilot.control.manoeuvre import GYBE, IRONS, TACK, Manoeuvre
from vanepilot.control.motion import Motion
from vanepilot.control.power import Power
from vanepilot.control.remote import LOST, TAKEN, Remote
from vanepilot.control.rotor import Rotor
from vanepilot.control.trim import Trim
from vanepilot.control.wind import Wind
from vanepilot.maths import wrap
from vanepilot.memory import borrow
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.cross_check import CrossCheck
from vanepilot.safety.guard import STALE, Guard
from vanepilot.safety.lookout import Lookout
from vanepilot.safety.machinery import Machinery
from vanepilot.safety.monitor import Monitor
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings
from vanepilot.table import Table

STANDBY = "standby"
CRUISE = "cruise"
ENGAGED = "engaged"
FEATHER = "feather"
REMOTE = "remote"

_SHORTEST_TICK = 0.001
_LONGEST_TICK = 0.5
_THRIFTY_ROTOR = 0.7
# These say what is bolted to the boat. Changing one under way would reverse or drop a drive.
_STANDBY_ONLY = ("rig.kind", "rig.drive", "vane.mount")
# Alarms about an order, which the next order ends.
_ORDER_ALARMS = (
    "tack_failed",
    "gybe_failed",
    "course_barred",
    "rig_travel",
    "rc_lost",
    "route_lost",
    "route_turn",
)
_NEEDS = {APPARENT: "the vane", TRUE: "the vane, anemometer or log", COMPASS: "the compass"}


class Refused(ValueError):
    """An order that the pilot will not carry out now. The message says why."""


class Pilot:
    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = Settings() if settings is None else settings
        self.mode = STANDBY
        self.steering = False  # whether the pilot has the helm
        self.feathered = False  # by order, or because of the weather or a failure
        self.warning: str | None = None  # that the boom may be about to cross
        self.log = log = Alarms()
        self.alarms = log.active

        self.monitor = Monitor(log)
        self.seen = self.monitor.seen
        self.motion = motion = Motion()
        self.wind = wind = Wind()
        self.power = Power()
        self.trim = Trim()
        self.rotor = Rotor()
        self.helm = Helm(motion, wind)
        self.course = Course(wind, motion)
        self.manoeuvre = Manoeuvre(wind, motion, self.trim, self.rotor, log)
        self.helmsman = Helmsman(wind, self.helm, self.course, self.manoeuvre)
        self.coach = Coach(wind, self.course, self.trim, self.rotor)
        self.remote = Remote()
        self.cross_check = CrossCheck(self.monitor)
        self.machinery = Machinery(self.trim, wind, log)
        self.lookout = Lookout(wind, log)
        self.guard = Guard(self.monitor)

        self._wanted = Drives()
        self._share = 1.0
        self._stopped = False
        self._before_remote = STANDBY
        # Slow work is shared out, one part to a tick, so that every tick is short.
        self._reviews = (
            self._review_senses,
            self._review_helm,
            self._review_rig,
            self._review_safety,
        )
        self._waited = [0.0] * len(self._reviews)
        self._turn = -1
        self._configure()

    def _configure(self) -> None:
        self._revision = self.settings.revision
        self._on_rc_loss = self.settings["rc.on_loss"]
        for part in (
            self.monitor, self.motion, self.wind, self.power, self.trim, self.rotor, self.helm,
            self.course, self.manoeuvre, self.cross_check, self.machinery, self.lookout, self.guard,
            self.coach,
        ):  # fmt: skip
            part.configure(self.settings)

    def step(self, readings: Readings, dt: float) -> Drives:
        """One tick, `dt` seconds after the last. The same Drives object is returned each time."""
        if not _SHORTEST_TICK <= dt <= _LONGEST_TICK:
            dt = _LONGEST_TICK if dt > _LONGEST_TICK else _SHORTEST_TICK
        if self._revision != self.settings.revision:
            self._configure()
        if readings.stop != self._stopped:
            self._stopped = readings.stop
            self.log.set("emergency_stop", readings.stop, "the emergency stop is pressed")
            self.standby()  # letting it go must never start a motor

        seen = self.monitor.update(readings, dt)
        self.motion.update(seen, self.guard.drives.rudder, self.helm.weather_helm, dt)
        self.wind.update(seen, self.motion.turn_rate, dt)
        if readings.rc_manual is not None or self.remote.heard:
            self._obey_remote(self.remote.update(readings, dt))
        self._turn = turn = (self._turn + 1) % len(self._waited)
        self._waited[turn] = dt
        self._reviews[turn](sum(self._waited))

        wanted = self._wanted
        wanted.stop()
        if not self.machinery.rudder.stopped:
            self._work_rudder(wanted, dt)
        if self.trim.fitted:
            self._work_rig(wanted, dt)
        if self.rotor.fitted:
            self._work_rotor(wanted, dt)
        drives = self.guard.apply(wanted, readings, self.motion.rudder, dt)
        self.machinery.note(drives)
        return drives

    def _work_rudder(self, wanted: Drives, dt: float) -> None:
        if self.steering:
            wanted.rudder_on, wanted.rudder = True, self.helmsman.drive(dt)
        elif self.mode == REMOTE:
            angle = self.remote.rudder * self.helm.reach
            wanted.rudder_on, wanted.rudder = True, self.helm.hold(angle, dt)

    def _work_rig(self, wanted: Drives, dt: float) -> None:
        boom, wind, trim = self.seen.boom, self.wind, self.trim
        if self.mode == STANDBY or self.machinery.rig.stopped:
            trim.rest(boom)
        elif boom is None:
            if self.monitor.boom.fitted:
                trim.let_go(wanted)
        elif self.mode == REMOTE and trim.kind != "tail":
            out = (self.remote.sheet + 1.0) / 2.0 * trim.reach
            trim.drive(trim.eased_to(out, wind.awa), wind.quick_awa, wind.aws, boom, wanted, dt)
        elif wind.blind and (self.feathered or trim.kind == "tail"):
            trim.drive_blind(wind.awa, boom, self.feathered, wanted, dt)
        else:
            angle = trim.angle_for(wind.coming_awa(), boom, self._share)
            if self.manoeuvre.boom is not None:
                angle = self.manoeuvre.boom
            trim.drive(angle, wind.quick_awa, wind.aws, boom, wanted, dt)

    def _work_rotor(self, wanted: Drives, dt: float) -> None:
        rotor, wind, rpm = self.rotor, self.wind, self.seen.rotor_rpm
        watch = self.machinery.rotor
        if self.mode == STANDBY or not watch or watch.stopped:
            rotor.rest(rpm)
        elif self.monitor.rotor_rpm.fitted and (rpm is None or self.monitor.rotor_rpm.age > STALE):
            wanted.rotor_on, wanted.rotor = True, rotor.spin_down(dt)
        else:
            share = self._share * _THRIFTY_ROTOR if self.lookout.thrifty else self._share
            goal = rotor.speed_for(wind.awa, wind.aws, share, self.manoeuvre.rotor_side)
            wanted.rotor_on, wanted.rotor = True, rotor.drive(goal, rpm, dt)

    def _review_senses(self, dt: float) -> None:
        self.log.wait(dt)
        self.monitor.review()
        self.motion.review(self.seen, self.wind.aws, dt)
        self.wind.review(self.seen, self.motion.turn_rate, dt)

    def _review_helm(self, dt: float) -> None:
        course, manoeuvre, trim = self.course, self.manoeuvre, self.trim
        if self.steering:
            # A rig that cannot swing as far as the wind cannot feather, so she heads up for it.
            widest = (
                trim.reach - 15.0
                if self.feathered and trim.fitted and trim.reach < 170.0
                else 360.0
            )
            rig_works = trim.fitted and self._rig_answers()
            self.helmsman.review(
                self.seen, self.power.relief, widest, not self.feathered, rig_works, dt
            )
            self.log.set(
                "course_barred",
                course.barred,
                "it needs a tack or a gybe, or is too close to the wind",
            )
        on_course = (
            self.steering
            and course.by is not None
            and not (manoeuvre.kind or self.helmsman.hove_to or self.helmsman.trial)
        )
        if on_course and not self.feathered:
            self.lookout.course(self.helm.error, self.motion.heading, dt)
        else:
            self.lookout.new_course()
        learning = not self.feathered and (on_course or not self.steering)
        self.helm.review(on_course, manoeuvre.swinging, learning, self.lookout.thrifty, dt)

    def _review_rig(self, dt: float) -> None:
        seen, wind, trim, lookout = self.seen, self.wind, self.trim, self.lookout
        lookout.weather(dt)
        lookout.battery(seen.volts, dt)
        failed = wind.forgotten or self.machinery.rudder.given_up
        self.feathered = self.mode == FEATHER or lookout.storm or lookout.flat or failed
        self.power.review(seen, wind.aws, self.feathered, dt)
        self._share = 0.0 if self.manoeuvre.feathered else self.power.share
        if self.mode == REMOTE:
            self._share = min((1.0 - self.remote.sheet) / 2.0, self._share)
        if self.rotor.fitted:
            self.rotor.review(seen.volts, seen.amps, dt)
        if trim.fitted and wind.known:
            trim.review(wind.awa, seen.boom, self._share, lookout.thrifty, dt)
            if self.feathered and self.mode != STANDBY and abs(wind.awa) > trim.reach + 25.0:
                self.log.sound("rig_travel", "the wind is further aft than the rig can feather")
            elif abs(wind.awa) < trim.reach + 10.0 or not self.feathered:
                self.log.clear("rig_travel")
        gybing = self.manoeuvre.kind == GYBE
        self.warning = (
            GYBE if gybing else "by the lee" if trim.by_the_lee and self.mode != STANDBY else None
        )

    def _review_safety(self, dt: float) -> None:
        sailing = self.steering and self._share > 0.5 and abs(self.helm.error) < 30.0
        self.cross_check.review(sailing or self.mode == CRUISE, self.guard.drives.rotor, dt)
        self.machinery.review(self.seen, self.guard.drives, dt)
        steady = self.mode != STANDBY and not (self.feathered or self.manoeuvre.kind)
        self.coach.review(self.seen, steady, self._share > 0.95, dt)

    def engage(self, awa: float | None = None) -> None:
        """Steer to this apparent wind angle, or the present one, and work the rig or rotor."""
        self._engage(APPARENT, awa)

    def engage_true(self, twa: float | None = None) -> None:
        """As `engage`, by the true wind angle."""
        self._engage(TRUE, twa)

    def engage_compass(self, heading: float | None = None) -> None:
        """As `engage`, by the compass. She will not tack or gybe to reach it until told to."""
        self._engage(COMPASS, heading)

    def follow_route(self) -> None:
        """Steer the heading that a plotter sends. Call it again to agree to a large turn."""
        self.helmsman.guide = borrow("vanepilot.control.guides").Route(self)

    def best_vmg(self) -> None:
        """Steer the angle in the `vmg` settings: up or down wind, whichever she is going."""
        self.helmsman.guide = borrow("vanepilot.control.guides").BestAngle(self)

    def turn(self, degrees: float) -> None:
        """Alter course. Positive is to starboard."""
        self._need_engaged("turn")
        if not -180.0 <= degrees <= 180.0:
            raise Refused("cannot turn: %r is not an angle from -180 to 180" % degrees)
        course = self.course
        by = course.by or course.reference
        target = course.steered() + (degrees if by == COMPASS else -degrees)
        self._engage(by, wrap(target))

    def tack(self) -> None:
        """Mirror the wind angle, turning the bow through the wind."""
        self._need_to_turn(TACK)
        speed = self.seen.boat_speed
        if speed is None or speed >= self.manoeuvre.least_speed:
            self.helmsman.mirror(TACK)
        elif self.manoeuvre.may_wear:
            self.gybe()
        else:
            raise Refused("cannot tack: she has too little way on. Bear away first, or gybe")

    def gybe(self) -> None:
        """Mirror the wind angle, turning the stern through the wind after a warning."""
        self._need_to_turn(GYBE)
        if self.trim.kind == "sheet" and self.monitor.boom.fitted and not self._rig_answers():
            raise Refused("cannot gybe: the winch cannot control the boom. Tack instead")
        self.helmsman.mirror(GYBE)
        self.warning = GYBE

    def cruise(self) -> None:
        """Work the rig or rotor while a person steers."""
        self._need("cruise", APPARENT)
        self._enter(CRUISE, False)

    def feather(self) -> None:
        """Take the power off. If the pilot has the helm it keeps it, for as long as she steers."""
        if not self._stopped:
            self._enter(FEATHER, self.steering)

    def standby(self) -> None:
        """Stop every drive."""
        self._enter(STANDBY, False)

    def permit_change(self, proposed: Table) -> None:
        """Raise Refused if the settings may not become `proposed` now."""
        for name in _STANDBY_ONLY:
            if self.mode != STANDBY and proposed[name] != self.settings[name]:
                raise Refused("%s can change only in standby" % name)

    def _enter(self, mode: str, steering: bool) -> None:
        self.helmsman.trial = None
        if steering and not self.steering:
            self.helm.take_over()
        if self.mode == STANDBY and mode != STANDBY:
            self.machinery.reset()
        if not steering:
            self.manoeuvre.cancel()
        for name in _ORDER_ALARMS:
            self.log.clear(name)
        self.lookout.new_course()
        self.mode, self.steering = mode, steering

    def _engage(self, reference: str, target: float | None) -> None:
        if target is not None and not -360.0 <= target <= 360.0:
            raise Refused("cannot engage: %r is not an angle from -180 to 360" % target)
        present = self._need("engage", reference)
        self.helmsman.set_course(reference, present if target is None else target)
        self.coach.new_course()
        self._enter(ENGAGED, True)

    def _need(self, order: str, reference: str) -> float:
        if self._stopped:
            raise Refused("cannot %s: the emergency stop is pressed" % order)
        if self.mode == REMOTE:
            raise Refused("cannot %s: the RC transmitter has the boat" % order)
        reading = self.course.reading(reference)
        if reading is None:
            raise Refused("cannot %s: no reading from %s" % (order, _NEEDS[reference]))
        return reading

    def _need_engaged(self, order: str) -> None:
        if self.mode != ENGAGED:
            raise Refused("cannot %s: the pilot is not engaged" % order)

    def _need_to_turn(self, order: str) -> None:
        self._need_engaged(order)
        self._need(order, APPARENT)
        kind = self.manoeuvre.kind
        if kind or self.feathered:
            why = "feathered" if not kind else "in irons" if kind == IRONS else "already turning"
            raise Refused("cannot %s: she is %s" % (order, why))
        self._enter(ENGAGED, True)

    def _rig_answers(self) -> bool:
        return self.seen.boom is not None and not self.machinery.rig.stopped

    def _obey_remote(self, event: str | None) -> None:
        if event == TAKEN:
            if self.mode != REMOTE and not self._stopped:
                self._before_remote = self.mode
                self._enter(REMOTE, False)
        elif event and self.mode == REMOTE:
            after = self._on_rc_loss if event == LOST else self._before_remote
            self._enter(STANDBY if after == STANDBY else FEATHER, False)
            if after in ("engage", ENGAGED, CRUISE) and not self.wind.blind:
                (self.cruise if after == CRUISE else self.engage)()
            if event == LOST:
                self.log.sound("rc_lost", "the transmitter's signal was lost")
