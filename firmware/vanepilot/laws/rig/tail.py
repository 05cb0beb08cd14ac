"""A wing that swings freely, held at an angle to the wind by a tab on its tail."""

from vanepilot.constant import const
from vanepilot.estimate.belief import Belief
from vanepilot.estimate.wind import Wind
from vanepilot.laws.rig.progress import NEAR, Progress
from vanepilot.laws.rig.trim import Trim
from vanepilot.maths import ABEAM, geared, limit, sign, smooth, wrap
from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import DriveWatch
from vanepilot.safety.guard import slewed
from vanepilot.settings import Settings
from vanepilot.signals import Demand, Drives, Readings

# In less wind than this, in m/s, a tab cannot move its wing.
_TAB_WIND = const(1.0)
_FIRM_WIND = const(4.5)  # and in this it moves the largest smartly
_LONG = const(25.0)  # seconds: several of the boat's yaws
_MOST_TAB = const(45.0)  # degrees from the wind that a tab can hold the wing
_FRICTION = const(0.1)  # effort that only just turns a gearbox
# Degrees of slip that are believed behind a slow vane, and the doubt that halves them.
_SLOW_SLIP = const(6.0)
_HALVED_AT = const(4.0)
_PINNED = const(160.0)  # wind angle on the other side; a yaw on a run brings it no further round
_STILL_PINNED = const(179.0)
# Degrees.
_NEAR_THE_STOP = const(3.0)
_MOST_SLIP = const(30.0)
_DOUBTFUL = const(10.0)
_MARGIN = const(3.0)
_LEARNT_DOUBT = const(0.2)  # share of the doubt that is left once the vane's lag is learnt
_FULL_POWER = const(0.9)  # share of the best angle of attack
_SERVO_TRAVEL = const(1.5)  # times `rig.aoa`
_CENTRING = const(0.5)  # effort
# A tab is light to move, so it is held to these shares of the rig's usual slack.
_TAB_STARTS = const(0.4)
_TAB_STOPS = const(0.2)

_SLIP_LEARNING = const(2.0)  # times the wing's lag
_FOR_LATENESS = const(2.0)  # times the turn that a late vane may not have shown


class Tail(Trim):
    finds_the_wind = True
    watch: "TailWatch"

    def __init__(self, belief: Belief, alarms: Alarms) -> None:
        super().__init__(belief, alarms)
        self.watch = TailWatch(self, belief.wind, alarms)
        self._tab_set: float | None = None  # the angle to the wind that it holds, by reckoning
        self._tab_seen = 0.0
        self._luffing = 0.0
        self.mean_error = 0.0
        self._off_bow = 0.0
        self._effort = 0.0
        self.at_stop = False

    def configure(self, settings: Settings) -> None:
        super().configure(settings)
        # The wind takes a free wing round by the bow in a gybe, and a stop would be in its way.
        self.gybes = self.endless = settings["rig.limit"] == 180.0
        self.servo_travel = _SERVO_TRAVEL * self.best_aoa
        self.watch.configure_for(settings["boat.length"], self.swing_rate)

    def choose_the_set(self, awa: float, boom: float | None, power: float, dt: float) -> None:
        super().choose_the_set(awa, boom, power, dt)
        self._luffing = max(self._off_bow - abs(awa), 0.0) / dt
        self._off_bow = abs(awa)
        self.at_stop = (
            not self.endless and boom is not None and abs(boom) > self.reach - _NEAR_THE_STOP
        )
        wrong_side = (
            boom and awa * boom < 0.0 and abs(awa) < (_STILL_PINNED if self.pinned else _PINNED)
        )
        self.pinned = bool(
            wrong_side and (self.at_stop or (self.pinned and abs(boom or 0.0) > ABEAM))
        )
        if boom and (self.pinned or self.at_stop):
            self.side = sign(boom)

    def rest(self, boom: float | None) -> None:
        super().rest(boom)
        self._tab_set = None
        self.mean_error = 0.0

    def angle_for(self, awa: float, boom: float, power: float) -> float:
        self._choose_side(awa, boom)
        # It cannot stall, so by the lee its lift would pull the boat astern.
        return super().angle_for(awa, boom, power if (awa < 0.0) == (self.side < 0.0) else 0.0)

    def _choose_side(self, awa: float, boom: float) -> None:
        if not self.pinned:
            super()._choose_side(awa, boom)

    def drive(self, angle: float, boom: float, drives: Drives, dt: float) -> None:
        self.wanted = angle
        drives.rig_on = True
        awa = wrap(self._wind.quick_awa - self._wind.unshown)
        aws = self._wind.aws
        if aws is None or aws > _TAB_WIND:
            # With its tab over, a wing pulls even head to wind, so it is eased as the boat luffs.
            room = max(abs(awa) - self._luffing * self._swing_lag, 0.0)
            drives.rig = self._tab(limit(wrap(angle - awa), room), wrap(boom - awa), dt)

    def drive_blind(self, boom: float, demand: Demand, drives: Drives, dt: float) -> None:
        """The wing finds the wind itself, so the tab need only be centred."""
        drives.rig_on = True
        if demand.feathered and self._tab_set and abs(self._tab_set) > self._rate * dt:
            drives.rig = -_CENTRING * sign(self._tab_set)
            self._tab_set += self._moved(drives.rig, dt)

    def _tab(self, wanted: float, actual: float, dt: float) -> float:
        """Both are angles from the wind to the wing, which follows the wind by itself."""
        if self._tab_set is None:
            self._tab_set = self._tab_seen = limit(actual, _MOST_TAB)
        # The wing answers late, so it is judged against where the tab was a moment ago. A new
        # order then goes straight to the tab, and only the mean of what is left is corrected.
        self._tab_seen = smooth(self._tab_seen, self._tab_set, self._swing_lag / 2, dt)
        slip = self._believed(actual - self._tab_seen) * dt / (_SLIP_LEARNING * self._swing_lag)
        self._tab_seen += slip
        self._tab_set += slip
        self.mean_error = smooth(self.mean_error, wanted - actual, self._swing_lag, dt)
        error = limit(wanted, _MOST_TAB) - self._tab_set
        drive = self._loop.drive(error, _TAB_STARTS * self._start, _TAB_STOPS * self._stop, dt)
        self._tab_set += self._moved(drive, dt)
        return drive

    def _believed(self, slip: float) -> float:
        """How much of the wing's slip from its reckoned angle is the tab's, and not the vane's."""
        wind = self._wind
        doubt, masthead = wind.doubt, wind.masthead
        # Less of it is the vane's once its lag is learnt. Then, on an overpressed boat, slip
        # towards more power is believed in full.
        if doubt > _DOUBTFUL:
            if not masthead.lead:
                slip -= limit(slip, doubt)
            elif self.aoa > _FULL_POWER * self.best_aoa or slip * self.side > 0.0:
                slip -= limit(slip, _LEARNT_DOUBT * doubt)
        # A slow vane with no gyro behind it makes far more slip than a tab ever does, in a turn.
        most = _MOST_SLIP
        if masthead.slow and not masthead.lead:
            most = _SLOW_SLIP / (1.0 + (doubt / _HALVED_AT) ** 2)
        elif wind.swing:  # there is no IMU, and the vane may be a slow one that is not yet timed
            most /= 1.0 + (wind.turning() / _HALVED_AT) ** 4
        return limit(slip, most)

    def _moved(self, drive: float, dt: float) -> float:
        """A short stroke moves the tab much less than its effort suggests, and that adds up."""
        self._effort = effort = slewed(self._effort, drive, dt)
        return effort and geared(effort, _FRICTION) * self._rate * dt


class TailWatch(DriveWatch):
    """A tab has no sensor, so its jam shows only as a wing that stays off its angle."""

    progress: Progress

    def __init__(self, tail: Tail, wind: Wind, alarms: Alarms) -> None:
        super().__init__("boom", "rig", alarms)
        self._tail = tail
        self._wind = wind

    def configure_for(self, length: float, swing_rate: float) -> None:
        self.progress = Progress(self, length, swing_rate)

    def forget(self) -> None:
        self._usual_error = 0.0
        self._usual_turn = 0.0

    def check(self, seen: Readings, drives: Drives, dt: float) -> None:
        wind, error = self._wind, self._tail.mean_error
        if not drives.rig_on or seen.boom is None or wind.blind:
            self.forget()
            return
        firm = wind.aws is None or wind.aws > min(self.progress.firm_wind, _FIRM_WIND)
        # No tab can take a wing through its stop.
        held = self._tail.pinned or (self._tail.at_stop and error * seen.boom > 0.0)
        # The error is measured from the vane, so this much of it may be only its lateness.
        late = _FOR_LATENESS * wind.doubt
        if not wind.masthead.slow:
            late += wind.trailing()
        if abs(error) < NEAR or (firm and abs(error) > NEAR + late):
            self.progress.check(0.0 if held else error, -abs(error), dt)
        if wind.masthead.slow:
            self._judge_slowly(error if firm and not held else 0.0, dt)

    def _judge_slowly(self, error: float, dt: float) -> None:
        """A slow vane's errors may never cease while the boat yaws, but they cancel in the mean."""
        wind = self._wind
        self._usual_error = smooth(self._usual_error, limit(error, _MOST_SLIP), _LONG, dt)
        self._usual_turn = smooth(self._usual_turn, wind.turning(), _LONG, dt)
        late = _FOR_LATENESS * wind.masthead.answer_time() * abs(self._usual_turn)
        if abs(self._usual_error) > NEAR + _MARGIN + late:
            self.progress.give_up()
