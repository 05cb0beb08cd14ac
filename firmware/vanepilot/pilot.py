"""The pilot: its modes, and the order of one tick."""

from vanepilot.control.course import GYBE, TACK, Course
from vanepilot.control.helm import Helm
from vanepilot.control.motion import Motion
from vanepilot.control.power import Power
from vanepilot.control.rotor import Rotor
from vanepilot.control.trim import Trim
from vanepilot.control.wind import Wind
from vanepilot.maths import wrap
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.guard import Guard
from vanepilot.safety.monitor import Monitor
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings
from vanepilot.table import Table

STANDBY = "standby"
CRUISE = "cruise"
ENGAGED = "engaged"
FEATHER = "feather"

_SHORTEST_TICK = 0.001
_LONGEST_TICK = 0.5
# These say what is bolted to the boat. Changing one under way would reverse or drop a drive.
_STANDBY_ONLY = ("rig.kind", "rig.drive", "vane.mount")


class Refused(ValueError):
    """An order that the pilot will not carry out now. The message says why."""


class Pilot:
    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = Settings() if settings is None else settings
        self.mode = STANDBY
        self.log = Alarms()
        self.alarms = self.log.active
        self.warning: str | None = None  # of something that the pilot is about to do
        self.monitor = Monitor(self.log)
        self.seen = self.monitor.seen
        self.motion = Motion()
        self.wind = Wind()
        self.course = Course()
        self.power = Power()
        self.helm = Helm(self.motion, self.wind)
        self.trim = Trim()
        self.rotor = Rotor()
        self.guard = Guard(self.monitor)
        self._wanted = Drives()
        # Slow work is shared out, one part to a tick, so that every tick is short.
        self._reviews = (self._review_senses, self._review_helm, self._review_rig)
        self._waited = [0.0] * len(self._reviews)
        self._turn = 0
        self._stopped = False
        self._configure()

    def _configure(self) -> None:
        self._revision = self.settings.revision
        parts = (self.monitor, self.motion, self.wind, self.power, self.helm, self.trim, self.rotor)
        for part in parts + (self.guard,):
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
        self._review(dt)

        wanted = self._wanted
        wanted.stop()
        if self.mode == ENGAGED:
            wanted.rudder_on = True
            wanted.rudder = self.helm.steer(self.course.error(self.wind.awa), True, dt)
        if self.trim.fitted:
            self._work_rig(dt)
        if self.rotor.fitted:
            self._work_rotor(dt)
        return self.guard.apply(wanted, readings, self.motion.rudder, dt)

    def _work_rig(self, dt: float) -> None:
        boom, wind = self.seen.boom, self.wind
        if self.mode == STANDBY or boom is None:
            self.trim.rest(boom)
            return
        self._wanted.rig_on = True
        angle = self.trim.angle_for(wind.coming_awa(), boom, self._share())
        self.trim.drive(angle, wind.quick_awa, wind.aws, boom, self._wanted, dt)

    def _work_rotor(self, dt: float) -> None:
        if self.mode == STANDBY:
            self.rotor.rest(self.seen.rotor_rpm)
            return
        self._wanted.rotor_on = True
        goal = self.rotor.speed_for(self.wind.awa, self.wind.aws, self._share())
        self._wanted.rotor = self.rotor.drive(goal, self.seen.rotor_rpm, dt)

    def _share(self) -> float:
        return 0.0 if self.mode == FEATHER else self.power.share

    def _review(self, dt: float) -> None:
        waited = self._waited
        self._turn = turn = (self._turn + 1) % len(waited)
        waited[turn] = dt
        self._reviews[turn](sum(waited))

    def _review_senses(self, dt: float) -> None:
        self.log.wait(dt)
        self.monitor.review()
        self.motion.review(self.seen, self.wind.aws, dt)
        self.wind.review(self.seen)

    def _review_helm(self, dt: float) -> None:
        self.helm.review(self.mode == ENGAGED, self.course.turn is not None, dt)

    def _review_rig(self, dt: float) -> None:
        self.power.review(self.seen, self.wind.aws, dt)
        if self.wind.known:
            self.trim.review(self.wind.awa, self.seen.boom, self._share(), dt)

    def engage(self, awa: float | None = None) -> None:
        """Steer to this apparent wind angle, or the present one, and work the rig or rotor."""
        if awa is not None and not -360.0 <= awa <= 360.0:
            raise Refused("cannot engage: the wind angle must be -180 to 180, not %r" % awa)
        self._need_vane("engage")
        if self.mode != ENGAGED:
            self.helm.take_over()
        self.course.begin(self.wind.awa if awa is None else wrap(awa), self.wind.awa)
        self.mode = ENGAGED

    def cruise(self) -> None:
        """Work the rig or rotor while a person steers."""
        self._need_vane("cruise")
        self.mode = CRUISE

    def feather(self) -> None:
        """Take the power off."""
        self.mode = FEATHER

    def standby(self) -> None:
        """Stop every drive."""
        self.mode = STANDBY

    def tack(self) -> None:
        """Mirror the wind angle, turning the bow through the wind."""
        self._mirror(TACK)

    def gybe(self) -> None:
        """Mirror the wind angle, turning the stern through the wind."""
        self._mirror(GYBE)

    def turn(self, degrees: float) -> None:
        """Alter course. Positive is to starboard."""
        if self.mode != ENGAGED:
            raise Refused("cannot turn: the pilot is not engaged")
        self.engage(self.course.target - degrees)

    def permit_change(self, proposed: Table) -> None:
        """Raise Refused if the settings may not become `proposed` now."""
        for name in _STANDBY_ONLY:
            if self.mode != STANDBY and proposed[name] != self.settings[name]:
                raise Refused("%s can change only in standby" % name)

    def _mirror(self, turn: str) -> None:
        if self.mode != ENGAGED:
            raise Refused("cannot %s: the pilot is not engaged" % turn)
        self.course.begin(-self.course.target, self.wind.awa, turn)
        self.helm.weather_helm = -self.helm.weather_helm

    def _need_vane(self, order: str) -> None:
        if self._stopped:
            raise Refused("cannot %s: the emergency stop is pressed" % order)
        if self.seen.awa is None:
            raise Refused("cannot %s: the vane gives no reading" % order)
