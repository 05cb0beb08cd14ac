"""Trim: where the rig should lie in this wind, and the drive that puts it there."""

from vanepilot.control.position import PositionLoop
from vanepilot.maths import clamp, limit, sign, smooth, smooth_angle, wrap
from vanepilot.safety.guard import slewed
from vanepilot.settings import Settings
from vanepilot.signals import Drives

# Once square, the rig stays on its side until the wind is well round on the other.
_RUN_BEGINS = 160.0
_RUN_ENDS = 152.0
_SQUARE = 90.0
# Feathered, it keeps this share of its angle, so that slack trim never drives her astern.
_FEATHERED = 0.05
_BY_THE_LEE = 12.0
# Shares of the band's half-width at which the motor starts, and stops again.
_STARTS = 0.74
_STOPS = 0.64
# A sail that meets the wind at more than this is pulling on its sheet.
_SHEET_TAUT = 12.0
# Degrees of loose sheet. More would let the boom run out and snatch, or foul the drum.
_MOST_SLACK = 10.0
# In less wind than this, in m/s, a tab cannot move its wing.
_TAB_WIND = 1.0
_MOST_TAB = 45.0


class Trim:
    def __init__(self) -> None:
        self._loop = PositionLoop()
        self.running = False
        self.by_the_lee = False
        self._tab_set: float | None = None  # the angle to the wind that it holds, by reckoning
        self._tab_seen = 0.0
        self._luffing = self._easing = 0.0
        self._blind_for = 0.0
        self.side = 1.0  # 1 with the rig set for wind from starboard
        self.wanted = 0.0
        self.aoa = 0.0  # the angle of attack aimed at, after any depowering
        self.paid_out = 0.0  # the boom angle that the sheet allows, by reckoning
        self._square = False
        self._settled_awa: float | None = None
        self.mean_error = 0.0

    def configure(self, settings: Settings) -> None:
        self.fitted = settings["rig.kind"] != "none"
        self.kind = settings["rig.drive"]
        self.best_aoa = settings["rig.aoa"]
        self._band = settings["rig.band"]
        self.band = (self.best_aoa - self._band, self.best_aoa + self._band)
        self._start = _STARTS * self._band
        self._stop = _STOPS * settings["rig.band"]
        self._rate = settings["rig.rate"]
        self.swing_rate = min(self._rate, settings["rig.max_rate"])
        self._most_effort = self.swing_rate / self._rate
        self.reach = settings["rig.limit"] - 0.5
        self._turns_freely = self.kind == "tail" and self.reach > 179.0
        self._swing_lag = 1.0 + 0.2 * settings["boat.length"]
        self._loop.configure(self._rate)

    def review(
        self, awa: float, boom: float | None, power: float, thrifty: bool, dt: float
    ) -> None:
        """The slow part: whether this is a run. One yaw on a wave must not decide it."""
        # In the wind that she is eased for, each degree of trim is a great deal of force.
        band = self._band * (0.3 + 0.7 * power)
        self._start, self._stop = (1.6 * _STARTS if thrifty else _STARTS) * band, _STOPS * band
        if self._settled_awa is None:
            self._settled_awa = self._last_awa = awa
            self.side = sign(boom if boom and abs(awa) > _RUN_BEGINS else awa)
        self._luffing = max(abs(self._last_awa) - abs(awa), 0.0) / dt
        self._last_awa = awa
        self._settled_awa = settled = smooth_angle(self._settled_awa, awa, 2.0, dt)
        if self.running:
            self.running = abs(settled) > _RUN_ENDS or abs(awa) > _RUN_BEGINS
        else:
            self.running = abs(settled) > _RUN_BEGINS
        if self._turns_freely and self.running and abs(settled) < 180.0 - _BY_THE_LEE:
            self.side = sign(settled)
        # Only a rotator holds its boom both ways. The wind can throw any other across.
        lee = 180.0 - abs(awa) if boom and awa * boom < 0.0 and abs(boom) > 10.0 else -1.0
        self.by_the_lee = (
            self.kind != "rotator" and (0.0 if self.by_the_lee else _BY_THE_LEE) < lee < 90.0
        )
        # Going forward of square sheds power only if the rig can get nearly edge-on. Short of
        # that it trades drag for as much lift, and lift heels her. A tab cannot hold a wing square.
        can_spill = self.reach > _RUN_BEGINS or not power
        spill = can_spill and power < (0.6 if self._square else 0.9)
        self._square = self.running and not spill and self.kind != "tail"

    def rest(self, boom: float | None) -> None:
        """Follow a rig that is not being driven, so that driving it again makes no jump."""
        self._loop.rest()
        self.mean_error = self._blind_for = self._easing = 0.0
        self._tab_set = None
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
            if self.kind == "tail":
                power = 0.0  # it cannot stall, and its lift would now pull her astern
        self.aoa = self.best_aoa * max(power, _FEATHERED)
        out = _SQUARE if self._square else off_bow - self.aoa
        if self.by_the_lee and self.kind == "sheet":
            out = 30.0  # so that, if it does come across, it has less far to fall
        if out > self.reach and self._turns_freely:
            return wrap(self.side * out)  # held at 180° it could not be eased
        # Never past the centreline: that would back the rig.
        return self.side * clamp(out, 0.0, self.reach)

    def drive(
        self, angle: float, awa: float, aws: float | None, boom: float, drives: Drives, dt: float
    ) -> None:
        """Set the effort that takes the rig to `angle`."""
        self.wanted, drives.rig_on, self._blind_for = angle, True, 0.0
        if self.kind == "rotator":
            effort = self._loop.drive(angle - boom, self._start, self._stop, dt)
            drives.rig = limit(effort, self._most_effort)
        elif self.kind == "sheet":
            lying = sign(boom if abs(boom) > 1.0 else awa)
            drives.sheet = self._winch(abs(boom), wrap(awa - boom) * lying, dt)
            drives.rig = drives.sheet * lying
        elif aws is None or aws > _TAB_WIND:
            # With its tab over, a wing pulls even head to wind, so it is eased as she luffs.
            room = max(abs(awa) - self._luffing * self._swing_lag, 0.0)
            drives.rig = self._tab(limit(wrap(angle - awa), room), wrap(boom - awa), dt)

    def eased_to(self, out: float, awa: float) -> float:
        """Where a boom would lie on a sheet of this length."""
        if 10.0 < abs(awa) < _RUN_ENDS:
            self.side = sign(awa)
        return self.side * out

    def let_go(self, drives: Drives) -> None:
        """With the boom's angle unknown, a winch eases and anything else is released."""
        if self.kind == "sheet":
            drives.rig_on, drives.sheet = True, self._most_effort
            drives.rig = self.side * drives.sheet

    def drive_blind(
        self, awa: float, boom: float, feather: bool, drives: Drives, dt: float
    ) -> None:
        """With no vane. `awa` is only reckoned."""
        blind_for = self._blind_for + dt
        if self.kind == "tail":  # the wing finds the wind itself, so the tab need only be centred
            drives.rig_on = True
            if feather and self._tab_set and abs(self._tab_set) > self._rate * dt:
                drives.rig = -0.5 * sign(self._tab_set)
                self._tab_set += drives.rig * self._rate * dt
        elif self.kind == "sheet":
            self.drive(sign(boom) * self.reach, boom, None, boom, drives, dt)
        elif blind_for < 10.0 + self.reach / self.swing_rate:
            # To where the wind was; and then the clutch is let go, so that it can find the wind.
            self.drive(self.angle_for(awa, boom, 0.0), awa, None, boom, drives, dt)
        self._blind_for = blind_for

    def _winch(self, out: float, aoa: float, dt: float) -> float:
        """A winch sets how far out the boom may go. A slack sheet's length must be reckoned."""
        if out > self.paid_out:
            self.paid_out = out
        elif aoa > _SHEET_TAUT:
            self.paid_out = smooth(self.paid_out, out, self._swing_lag, dt)
        ease = self._loop.drive(abs(self.wanted) - self.paid_out, self._start, self._stop, dt)
        ease = limit(ease, self._most_effort)
        if ease > 0.0 and self.paid_out - out > _MOST_SLACK:
            ease = 0.0
        # Counting effort that the guard holds back would fill the slack with sheet never paid.
        self._easing = slewed(self._easing, ease, dt)
        self.paid_out = clamp(self.paid_out + self._easing * self._rate * dt, 0.0, self.reach)
        return ease

    def _tab(self, wanted: float, actual: float, dt: float) -> float:
        """Both are angles from the wind to the wing, which follows the wind by itself."""
        if self._tab_set is None:
            self._tab_set = self._tab_seen = limit(actual, _MOST_TAB)
        # The wing answers late, so it is judged against where the tab was a moment ago. A new
        # order then goes straight to the tab, and only the mean of what is left is corrected.
        self._tab_seen = smooth(self._tab_seen, self._tab_set, 0.5 * self._swing_lag, dt)
        slip = limit(actual - self._tab_seen, 30.0) * dt / (2.0 * self._swing_lag)
        self._tab_seen += slip
        self._tab_set += slip
        self.mean_error = smooth(self.mean_error, wanted - actual, self._swing_lag, dt)
        error = limit(wanted, _MOST_TAB) - self._tab_set
        drive = self._loop.drive(error, 0.4 * self._start, 0.2 * self._stop, dt)
        self._tab_set += drive * self._rate * dt
        return drive
