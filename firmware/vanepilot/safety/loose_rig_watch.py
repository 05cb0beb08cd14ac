"""Watches a rig that is not geared to its motor: one on a sheet, or a wing with a tail."""

from vanepilot.control.trim import Trim
from vanepilot.control.wind import Wind
from vanepilot.maths import sign, wrap
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import AngleWatch
from vanepilot.settings import Settings
from vanepilot.signals import Drives


class LooseRigWatch:
    def __init__(self, watch: AngleWatch, trim: Trim, wind: Wind, settings: Settings) -> None:
        self._watch, self._trim, self._wind = watch, trim, wind
        length = settings["boat.length"]
        # Wind that surely swings a boom out as its sheet is eased, or a wing to its tab.
        self._firm_wind = 2.5 + 0.25 * length
        self._patience = 10.0 + length + 30.0 / trim.swing_rate
        self._astray = self._progress = 0.0

    def review(self, boom: float, drives: Drives, alarms: Alarms, dt: float) -> bool:
        """False when the boom's movement says nothing about the motor."""
        trim, wind = self._trim, self._wind
        # In irons with no gyro, the wind is reckoned from a rudder that no longer turns her.
        if wind.blind or "in_irons" in alarms.active:
            return False
        firm = wind.aws is None or wind.aws > self._firm_wind
        if trim.kind == "tail":
            self._check_progress(trim.mean_error if firm else 0.0, -abs(trim.mean_error), dt)
            return False
        # Only a taut sheet ties the boom to its winch.
        lying = sign(boom if abs(boom) > 2.0 else wind.quick_awa)
        taut = 12.0 < wrap(wind.quick_awa - boom) * lying < 150.0
        # Head to wind, the boom lies where the wind leaves it.
        error = abs(trim.wanted) - abs(boom) if abs(wind.quick_awa) > 25.0 else 0.0
        pulled = taut and (wind.aws is None or wind.aws > 0.5 * self._firm_wind)
        # Judged by the boom itself, because its target may be moving away as fast as it follows.
        self._check_progress(error if error < 0.0 or pulled else 0.0, abs(boom) * sign(error), dt)
        hauling = drives.sheet < 0.0 and trim.paid_out - abs(boom) < 2.0
        if pulled and abs(boom) > 2.0 and (hauling or (drives.sheet > 0.0 and firm)):
            self._watch.review(abs(boom), drives.sheet, dt)
            return True
        return False

    def _check_progress(self, error: float, progress: float, dt: float) -> None:
        """A tab has no sensor, and slack hides a winch. But the rig then never gets its angle."""
        near = abs(error) < 12.0
        if near or not self._astray or progress > self._progress + 8.0:
            self._astray, self._progress = 0.0 if near else dt, progress
            return
        self._astray += dt
        if self._astray > self._patience:
            self._astray = 0.0
            self._watch.trip("boom_jammed", "the drive does not bring the rig to its angle")
