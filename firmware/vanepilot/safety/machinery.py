"""Keeps the watch on each drive, and on the current that they draw together."""

from vanepilot.constant import const
from vanepilot.estimate.motion import Motion
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import AngleWatch, DriveWatch
from vanepilot.sense.monitor import Channel
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Permit, Readings

# A motor starting draws far more than it should for long.
_OVERCURRENT_FOR = const(0.8)  # seconds

_RUDDER_SLACK = const(3.0)  # degrees that the rudder may move unasked
_OVERCURRENT_FADES = const(0.3)  # seconds that are forgotten in each second within the limit
_KEPT_AT_THE_STOP = const(0.5)  # share of the time over the limit that still counts


class Machinery:
    def __init__(self, alarms: Alarms, motion: Motion, boom: Channel) -> None:
        self.boom = boom
        self._motion = motion
        self.rudder = AngleWatch("rudder", "rudder", alarms)
        self._watches: list[DriveWatch] = []
        self._over = 0.0
        self._was_flat = False
        self.permit = Permit()

    def configure(
        self, settings: Settings, rig: DriveWatch | None, rotor: DriveWatch | None
    ) -> None:
        self.rudder.configure(settings["helm.rate"], _RUDDER_SLACK)
        self._max_amps = settings["battery.max_amps"]
        watches = [watch for watch in (rotor, self.rudder, rig) if watch]
        for watch in self._watches:
            if watch not in watches:
                watch.reset()  # its alarm goes with it
        self._watches = watches
        self._rig = rig
        self._rotor = rotor

    def grant(self, helm: bool, rigs: bool, jog: bool) -> Permit:
        """Permit each drive that the state calls for, unless its watch has stopped it."""
        permit, rig, rotor = self.permit, self._rig, self._rotor
        permit.rudder = helm and not self.rudder.stopped
        permit.rig = rigs and rig is not None and self.boom.fitted and not rig.stopped
        permit.rotor = rigs and rotor is not None and not rotor.stopped
        permit.jog = jog
        return permit

    def reset(self) -> None:
        for watch in self._watches:
            watch.reset()

    def heed_the_battery(self, is_flat: bool) -> None:
        if self._was_flat and not is_flat:
            for watch in self._watches:
                watch.power_is_back()
        self._was_flat = is_flat

    def note(self, drives: Drives) -> None:
        if drives.rudder:
            self.rudder.note(drives.rudder)
        if self._rig and (drives.sheet or drives.rig):
            self._rig.note(drives.sheet or drives.rig)

    def check(self, seen: Readings, drives: Drives, dt: float) -> None:
        for watch in self._watches:
            watch.wait(dt)
            watch.check(seen, drives, dt)
        if self._max_amps and seen.amps is not None:
            self._check_current(abs(seen.amps), drives, dt)

    def _check_current(self, amps: float, drives: Drives, dt: float) -> None:
        if amps <= self._max_amps:
            self._over = max(self._over - _OVERCURRENT_FADES * dt, 0.0) if self._over else 0.0
            return
        self._over += dt
        # One shunt serves them all, so blame the one that is working hardest.
        efforts = [abs(getattr(drives, watch.drive)) for watch in self._watches]
        if max(efforts) and self._over > _OVERCURRENT_FOR:
            watch = self._watches[efforts.index(max(efforts))]
            if watch is self.rudder and self._motion.meet_stop(drives.rudder):
                # A fault will draw as much again as the ram backs off.
                self._over *= _KEPT_AT_THE_STOP
            else:
                watch.overloaded()
                self._over = 0.0
