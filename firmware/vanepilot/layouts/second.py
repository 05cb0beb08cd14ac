"""The second drive's own monitor, watch and guard.

They are of the same classes as the first drive's, and use the first drive's names. This file puts
the second drive's readings, settings and alarms under those names.
"""

from vanepilot.constant import const
from vanepilot.estimate.belief import Belief
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import DriveWatch
from vanepilot.safety.guard import Guard
from vanepilot.safety.machinery import Machinery
from vanepilot.sense.monitor import Channel, Monitor
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# For each motor that the second drive may be like: its reading, and its field in Drives.
_NAMES = {"helm": ("rudder", "rudder"), "rig": ("boom", "rig"), "rotor": ("rotor_rpm", "rotor")}
_ALARMS = (
    ("jammed", "second_jammed"), ("tach_still", "second_jammed"), ("runaway", "second_runaway"),
    ("overcurrent", "second_overcurrent"),
)  # fmt: skip
_OWN_SETTINGS = ("rate", "limit", "max_rpm", "spinup")


class _RenamedAlarms(Alarms):
    """`boom_jammed` becomes `second_jammed`, and so on."""

    def __init__(self, alarms: Alarms) -> None:
        self._alarms = alarms

    def sound(self, name: str, cause: str) -> None:
        self._alarms.sound(_renamed(name), cause)

    def clear(self, name: str) -> None:
        self._alarms.clear(_renamed(name))


def _renamed(alarm: str) -> str:
    for ending, name in _ALARMS:
        if alarm.endswith(ending):
            return name
    return ""


class Second:
    """It stands in for the belief too, for the law that works this drive."""

    def __init__(self, motor: str, belief: Belief, alarms: Alarms) -> None:
        self.motor = motor
        self.wind = belief.wind
        self.motion = belief.motion
        self._first_seen = belief.seen
        self._sounded = alarms
        self.alarms = _RenamedAlarms(alarms)
        self._readings = Readings()
        self._monitor = monitor = Monitor(self.alarms)
        self.seen = monitor.seen
        self._reading, self.effort = _NAMES[motor]
        self.channel: Channel = getattr(monitor, self._reading)
        self.machinery = Machinery(self.alarms, belief.motion, monitor.boom)
        self.watch: DriveWatch = self.machinery.rudder
        self.guard = Guard(monitor, self.machinery.permit)
        self.wanted = Drives()
        self._working = False

    def configure(self, settings: Settings, law: "Any" = None) -> None:
        """The `law` is that of a rig or rotor."""
        own = Settings()
        values = settings.overrides()
        for name in _OWN_SETTINGS:
            values["%s.%s" % (self.motor, name)] = settings["drive2." + name]
        own.assume(values)
        rig = law if self.motor == "rig" else None
        if law:
            law.configure(own)
            self.watch = law.watch
        self.winched = bool(rig and rig.pulls_only)
        self._monitor.configure(own, bool(rig and rig.finds_the_wind))
        self.guard.configure(own, self.winched, bool(rig and rig.endless))
        self.machinery.configure(own, rig and rig.watch, (law and not rig and law.watch) or None)

    def sense(self, value: float | None, end: int, stop: bool, dt: float) -> None:
        """Each tick: its sensor's reading, its limit switches and the emergency stop."""
        readings = self._readings
        setattr(readings, self._reading, value)
        readings.volts = self._first_seen.volts
        readings.amps = self._first_seen.amps
        readings.rudder_end = readings.rig_end = end
        readings.stop = stop
        self._monitor.update(readings, dt)
        self.wanted.stop()

    def permit(self, working: bool) -> bool:
        """Whether it may run. To leave standby is a request to try it again."""
        if working and not self._working:
            self.machinery.reset()
        self._working = working
        permit = self.machinery.grant(helm=working, rigs=working, jog=False)
        return bool(getattr(permit, self.effort))

    def apply(self, dt: float) -> tuple[float, bool]:
        """What the guard leaves of `wanted`: the motor's effort, and whether it has power."""
        drives = self.guard.apply(self.wanted, self._readings, self.seen.rudder or 0.0, dt)
        self.machinery.note(drives)
        effort = drives.sheet if self.winched else getattr(drives, self.effort)
        return effort, getattr(drives, self.effort + "_on")

    def is_lost(self) -> bool:
        """Only a rotor may do without a sensor."""
        return bool(self.channel.fault) or not (self.channel.fitted or self.motor == "rotor")

    def has_failed(self) -> bool:
        return self.is_lost() or self.watch.stopped

    def keep_watch(self, dt: float) -> None:
        """A slow job."""
        self.machinery.heed_the_battery("battery_flat" in self._sounded.active)
        self.machinery.check(self.seen, self.guard.drives, dt)
        fault = self.channel.fault
        lost = bool(fault) or (self._working and self.is_lost())
        self._sounded.set("second_lost", lost, "its sensor " + (fault or "gives no reading"))

    def retire(self) -> None:
        self.machinery.reset()
        self._sounded.clear("second_lost")
