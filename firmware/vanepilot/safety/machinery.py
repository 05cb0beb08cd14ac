"""Keeps a watch on each of the three drives, and on the current that they draw together."""

from vanepilot.control.trim import Trim
from vanepilot.control.wind import Wind
from vanepilot.maths import sign, wrap
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import AngleWatch, DriveWatch, RotorWatch, TabWatch
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings

# A motor starting draws far more than it should for long.
_OVERCURRENT_FOR = 0.8


class Machinery:
    def __init__(self, trim: Trim, wind: Wind, alarms: Alarms) -> None:
        self._trim, self._wind = trim, wind
        self.rudder = AngleWatch("rudder", alarms)
        self._boom, self._tab = AngleWatch("boom", alarms), TabWatch("boom", alarms)
        self.rig: DriveWatch = self._boom
        self.rotor = RotorWatch("rotor", alarms)
        self._over = 0.0

    def configure(self, settings: Settings) -> None:
        drive = settings["rig.drive"]
        self.rudder.configure(settings["helm.rate"], 3.0)
        self._boom.configure(self._trim.swing_rate, 6.0 if drive == "sheet" else 3.0)
        self._tab.configure(10.0 + settings["boat.length"] + 90.0 / settings["rig.rate"])
        self.rig = self._tab if drive == "tail" else self._boom
        self.rotor.configure(settings["rotor.max_rpm"], settings["rotor.spinup"])
        # Wind that surely swings a boom out as its sheet is eased, or a wing to its tab.
        self._firm_wind = 2.5 + 0.25 * settings["boat.length"]
        self._max_amps = settings["battery.max_amps"]

    def reset(self) -> None:
        for watch in (self.rudder, self._boom, self._tab, self.rotor):
            watch.reset()

    def note(self, drives: Drives) -> None:
        self.rudder.note(drives.rudder)
        self._boom.note(drives.sheet or drives.rig)

    def review(self, seen: Readings, drives: Drives, dt: float) -> None:
        self.rudder.wait(dt)
        if drives.rudder_on and seen.rudder is not None:
            self.rudder.review(seen.rudder, drives.rudder, dt)
        else:
            self.rudder.forget()
        self.rig.wait(dt)
        if not (drives.rig_on and seen.boom is not None and self._check_rig(seen.boom, drives, dt)):
            self.rig.forget()
        if drives.rotor_on and seen.rotor_rpm is not None:
            self.rotor.review(seen.rotor_rpm, drives.rotor, dt)
        else:
            self.rotor.forget()
        if self._max_amps and seen.amps is not None:
            self._check_current(abs(seen.amps), drives, dt)

    def _check_rig(self, boom: float, drives: Drives, dt: float) -> bool:
        """False when the rig's position says nothing about its motor."""
        trim, wind = self._trim, self._wind
        if trim.kind == "rotator":
            self._boom.review(boom, drives.rig, dt)
            return True
        firm = wind.aws is None or wind.aws > self._firm_wind
        if wind.blind:
            return False
        if trim.kind == "tail":
            if firm:
                self._tab.review(trim.mean_error, dt)
            return firm
        # Only a taut sheet ties the boom to its winch.
        taut = 12.0 < wrap(wind.quick_awa - boom) * sign(boom) < 150.0 and abs(boom) > 2.0
        hauling = drives.sheet < 0.0 and trim.paid_out - abs(boom) < 2.0
        if taut and (hauling or (drives.sheet > 0.0 and firm)):
            self._boom.review(abs(boom), drives.sheet, dt)
            return True
        return False

    def _check_current(self, amps: float, drives: Drives, dt: float) -> None:
        self._over = self._over + dt if amps > self._max_amps else max(self._over - 0.3 * dt, 0.0)
        if self._over > _OVERCURRENT_FOR and amps > self._max_amps:
            # One shunt serves them all, so blame the one that is working hardest.
            suspects = (
                (drives.rudder, self.rudder),
                (drives.rig, self.rig),
                (drives.rotor, self.rotor),
            )
            effort, watch = max(suspects, key=lambda suspect: abs(suspect[0]))
            if effort:
                watch.overloaded()
                self._over = 0.0
