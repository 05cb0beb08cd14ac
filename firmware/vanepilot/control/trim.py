"""Trim: where the rig should lie in this wind, and the drive that puts it there."""

from vanepilot.control.position import PositionLoop
from vanepilot.maths import clamp, limit, sign, smooth, smooth_angle, wrap
from vanepilot.settings import Settings
from vanepilot.signals import Drives

# Once square, the rig stays on its side until the wind is well round on the other.
_RUN_BEGINS = 160.0
_RUN_ENDS = 152.0
_SQUARE = 90.0
# Shares of the band's half-width at which the motor starts, and stops again.
_STARTS = 0.65
_STOPS = 0.5
# A sail that meets the wind at more than this is pulling on its sheet.
_SHEET_TAUT = 12.0
# In less wind than this, in m/s, a tab cannot move its wing.
_TAB_WIND = 1.0


class Trim:
    def __init__(self) -> None:
        self._loop = PositionLoop()
        self.running = False
        self.side = 1.0  # 1 with the rig set for wind from starboard
        self.wanted = 0.0
        self.aoa = 0.0  # the angle of attack aimed at, after any depowering
        self.paid_out = 0.0  # the boom angle that the sheet allows, by reckoning
        self._square = False
        self._settled_awa: float | None = None
        self._mean_error = 0.0
        self._unseen = 0.0

    def configure(self, settings: Settings) -> None:
        self.fitted = settings["rig.kind"] != "none"
        self.kind = settings["rig.drive"]
        self.best_aoa = settings["rig.aoa"]
        self._start = _STARTS * settings["rig.band"]
        self._stop = _STOPS * settings["rig.band"]
        self._rate = settings["rig.rate"]
        self.reach = settings["rig.limit"] - 0.5
        self._swing_lag = 1.0 + 0.2 * settings["boat.length"]
        self._loop.configure(self._rate)

    def review(self, awa: float, boom: float | None, power: float, dt: float) -> None:
        """The slow part: whether this is a run. One yaw on a wave must not decide it."""
        if self._settled_awa is None:
            self._settled_awa = awa
            self.side = sign(boom if boom and abs(awa) > _RUN_BEGINS else awa)
        self._settled_awa = settled = smooth_angle(self._settled_awa, awa, 2.0, dt)
        if self.running:
            self.running = abs(settled) > _RUN_ENDS or abs(awa) > _RUN_BEGINS
        else:
            self.running = abs(settled) > _RUN_BEGINS
        # Going forward of square sheds power only if the rig can get nearly edge-on. Short of
        # that it trades drag for as much lift, and lift heels her. A tab cannot hold a wing square.
        can_spill = self.reach > _RUN_BEGINS or not power
        spill = can_spill and power < (0.6 if self._square else 0.9)
        self._square = self.running and not spill and self.kind != "tail"

    def rest(self, boom: float | None) -> None:
        """Follow a rig that is not being driven, so that driving it again makes no jump."""
        self._loop.rest()
        self._mean_error = self._unseen = 0.0
        if boom is not None:
            self.wanted = boom
            self.paid_out = abs(boom)
            if abs(boom) > 20.0:
                self.side = sign(boom)

    def angle_for(self, awa: float, boom: float, power: float) -> float:
        """Where the rig should lie. `power` runs from 1, drawing fully, to 0, feathered."""
        off_bow = abs(awa)
        if self.kind == "sheet" and off_bow > _SQUARE and abs(boom) > 5.0:
            self.side = sign(boom)  # the wind alone decides which side a sheeted boom is on
        elif off_bow < _RUN_ENDS and (not self.running or off_bow < 135.0):
            self.side = sign(awa)
        if (awa < 0.0) != (self.side < 0.0):
            off_bow = 360.0 - off_bow  # by the lee
        self.aoa = self.best_aoa * power
        out = _SQUARE if self._square else off_bow - self.aoa
        # Never past the centreline: that would back the rig.
        return self.side * clamp(out, 0.0, self.reach)

    def drive(
        self, angle: float, awa: float, aws: float | None, boom: float, drives: Drives, dt: float
    ) -> None:
        """Set the effort that takes the rig to `angle`."""
        self.wanted = angle
        if self.kind == "rotator":
            drives.rig = self._loop.drive(angle - boom, self._start, self._stop, dt)
        elif self.kind == "sheet":
            lying = sign(boom if abs(boom) > 1.0 else awa)
            drives.sheet = self._winch(abs(boom), wrap(awa - boom) * lying, dt)
            drives.rig = drives.sheet * lying
        elif aws is None or aws > _TAB_WIND:
            drives.rig = self._tab(wrap(angle - boom), dt)

    def _winch(self, out: float, aoa: float, dt: float) -> float:
        """A winch sets how far out the boom may go. A slack sheet's length must be reckoned."""
        if out > self.paid_out:
            self.paid_out = out
        elif aoa > _SHEET_TAUT:
            self.paid_out = smooth(self.paid_out, out, self._swing_lag, dt)
        ease = self._loop.drive(abs(self.wanted) - self.paid_out, self._start, self._stop, dt)
        self.paid_out = clamp(self.paid_out + ease * self._rate * dt, 0.0, self.reach)
        return ease

    def _tab(self, error: float, dt: float) -> float:
        """A free wing follows the wind by itself, so its tab corrects only the mean error."""
        self._mean_error = smooth(self._mean_error, limit(error, 60.0), self._swing_lag, dt)
        error = self._mean_error - self._unseen
        drive = self._loop.drive(error, 0.4 * self._start, 0.2 * self._stop, dt)
        # The wing answers late. Counting the tab's travel until it shows stops the two hunting.
        self._unseen = smooth(self._unseen + drive * self._rate * dt, 0.0, 2 * self._swing_lag, dt)
        return drive
