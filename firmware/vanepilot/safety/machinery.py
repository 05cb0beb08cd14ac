"""Keeps a watch on each of the three drives, and on the current that they draw together."""

from vanepilot.control.trim import Trim
from vanepilot.control.wind import Wind
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import AngleWatch
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from vanepilot.safety.drive_watch import DriveWatch
    from vanepilot.safety.loose_rig_watch import LooseRigWatch
    from vanepilot.safety.rotor_watch import RotorWatch

# A motor starting draws far more than it should for long.
_OVERCURRENT_FOR = 0.8


class Machinery:
    def __init__(self, trim: Trim, wind: Wind, alarms: Alarms) -> None:
        self._trim, self._wind, self._alarms = trim, wind, alarms
        self.rudder = AngleWatch("rudder", alarms)
        self.rig = AngleWatch("boom", alarms)
        # These two are loaded only on a boat that needs them.
        self.rotor: RotorWatch | None = None
        self._loose: LooseRigWatch | None = None
        self._over = 0.0

    def configure(self, settings: Settings) -> None:
        self.rudder.configure(settings["helm.rate"], 3.0)
        self.rig.configure(self._trim.swing_rate, 3.0 if self._trim.kind == "rotator" else 6.0)
        self._max_amps = settings["battery.max_amps"]
        self._loose = None
        if self._trim.kind != "rotator":
            from vanepilot.safety.loose_rig_watch import LooseRigWatch

            self._loose = LooseRigWatch(self.rig, self._trim, self._wind, settings)
        if settings["rotor.diameter"]:
            from vanepilot.safety.rotor_watch import RotorWatch

            self.rotor = self.rotor or RotorWatch("rotor", self._alarms)
            self.rotor.configure(settings["rotor.max_rpm"], settings["rotor.spinup"])

    def reset(self) -> None:
        for watch in (self.rudder, self.rig, self.rotor):
            if watch:
                watch.reset()

    def note(self, drives: Drives) -> None:
        self.rudder.note(drives.rudder)
        self.rig.note(drives.sheet or drives.rig)

    def review(self, seen: Readings, drives: Drives, dt: float) -> None:
        self.rudder.wait(dt)
        if drives.rudder_on and seen.rudder is not None:
            self.rudder.review(seen.rudder, drives.rudder, dt)
        else:
            self.rudder.forget()
        self.rig.wait(dt)
        if not drives.rig_on or seen.boom is None:
            self.rig.forget()
        elif not self._loose:
            self.rig.review(seen.boom, drives.rig, dt)
        elif not self._loose.review(seen.boom, drives, self._alarms, dt):
            self.rig.forget()
        if self.rotor and drives.rotor_on and seen.rotor_rpm is not None:
            self.rotor.review(seen.rotor_rpm, drives.rotor, dt)
        elif self.rotor:
            self.rotor.forget()
        if self._max_amps and seen.amps is not None:
            self._check_current(abs(seen.amps), drives, dt)

    def _check_current(self, amps: float, drives: Drives, dt: float) -> None:
        if amps <= self._max_amps:
            self._over = max(self._over - 0.3 * dt, 0.0) if self._over else 0.0
            return
        self._over += dt
        # One shunt serves them all, so blame the one that is working hardest.
        hardest = max(abs(drives.rudder), abs(drives.rig), abs(drives.rotor))
        if hardest and self._over > _OVERCURRENT_FOR:
            watch: DriveWatch | None = self.rotor
            if hardest != abs(drives.rotor):
                watch = self.rudder if hardest == abs(drives.rudder) else self.rig
            if watch:
                watch.overloaded()
            self._over = 0.0
