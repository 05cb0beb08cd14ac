"""The wind that the hull sails in, recovered from a vane on a swinging mast."""

from math import asin, atan2, cos, sin, sqrt

from vanepilot.maths import RADIAN, clamp, limit, smooth, smooth_angle, wrap
from vanepilot.settings import Settings
from vanepilot.signals import Readings

# With no anemometer, assume a fresh breeze: that corrects too little for roll, never too much.
_ASSUMED_SPEED = 9.0
# An instrument bus repeats each reading until the next, for no longer than this.
_LONGEST_REPEAT = 1.2
# With no roll sensor the mast's swing stays in the reading, and only smoothing can remove it.
_UNSTEADIED = 14.0
_RIG_LEAD = 0.6


def true_wind(awa: float, aws: float, boat_speed: float) -> tuple[float, float]:
    """Angle from the bow and speed of the wind over the water."""
    angle = awa / RADIAN
    ahead = aws * cos(angle) - boat_speed
    abeam = aws * sin(angle)
    return atan2(abeam, ahead) * RADIAN, sqrt(ahead * ahead + abeam * abeam)


class Wind:
    def __init__(self) -> None:
        self.known = False
        self.blind = True  # the vane gives nothing, so the angles here are only reckoned
        self.forgotten = False  # and it has been too long to trust that
        self._blind_for = 0.0
        self.awa = 0.0  # smoothed for the helm
        self.quick_awa = 0.0  # less smoothed, for the rig
        self.veer = 0.0  # deg/s that the wind moves of its own accord, her turning aside
        self.aws: float | None = None
        self.twa: float | None = None
        self.tws: float | None = None
        # Degrees that the apparent wind moves for each degree turned. It is not one, because the
        # wind of her own making turns with her.
        self.leverage = 1.0
        self.own_making = 0.0  # boat speed over apparent wind speed
        self._last_reading: float | None = None
        self._repeated = 0.0
        self._angle = 0.0
        self._swing = 0.0  # of the masthead, m/s to starboard
        self._cup_swing = 0.0
        self._lag = 0.0
        self._drift = 0.0
        self._heel_loss = self._upright = 1.0
        self._abeam = 0.0

    def configure(self, settings: Settings) -> None:
        self._swing_per_roll = settings["vane.height"] / RADIAN
        self._lag_distance = settings["vane.lag"]
        self._memory = settings["vane.memory"]
        self._true_filter = 1.0 + 0.8 * sqrt(settings["boat.length"])
        self._helm_filter = settings["helm.filter"]
        self._rig_filter = settings["rig.filter"]
        self._weigh(0.05)

    def update(self, seen: Readings, turn_rate: float, dt: float) -> None:
        if dt != self._dt:
            self._weigh(dt)
        turning = turn_rate * self.leverage
        turned = turning * dt
        steadied = seen.roll_rate is not None
        if seen.roll_rate is not None:
            # Delayed to match the vane, or the correction would arrive before the error.
            self._swing += (seen.roll_rate * self._swing_per_roll - self._swing) * self._vane_weight
            self._cup_swing += (self._swing - self._cup_swing) * self._vane_weight  # slower still
        weight = self._quick_weight if steadied else self._slow_weight

        reading = seen.awa
        self.blind = reading is None
        if reading is None:
            self._angle = wrap(self._angle - turned)
        elif reading == self._last_reading and self._repeated < _LONGEST_REPEAT:
            self._repeated += dt
            self._angle = wrap(self._angle - turned)
        else:
            self._last_reading, self._repeated = reading, 0.0
            self._angle = self._steadied(reading, seen) - turn_rate * self._lag
            if self._blind_for or not self.known:
                self.known, self._blind_for = True, 0.0
                self.awa = self.quick_awa = self._angle

        # The boat's own turning goes straight through, so only the wind's changes are smoothed.
        awa = self.quick_awa - turned
        self.quick_awa = wrap(awa + wrap(self._angle - awa) * weight)
        awa = self.awa - turned
        self.veer = wrap((self.quick_awa if steadied else self._angle) - awa) * self._helm_rate
        self.awa = wrap(awa + self.veer * dt)
        self._drift = self.veer - turning if steadied else 0.0

        speed = seen.aws
        if speed is not None and seen.heel is not None:
            speed = (speed - self._cup_swing * self._abeam) * self._heel_loss
            if speed < 0.0:
                speed = 0.0
        if speed is None or self.aws is None:
            self.aws = speed
        else:
            self.aws += (speed - self.aws) * weight

    def _weigh(self, dt: float) -> None:
        """The filters' weights. They are kept, because the tick's length seldom changes."""
        self._dt = dt
        self._vane_weight = dt / (self._lag + dt)
        self._quick_weight = dt / (self._rig_filter + dt)
        self._slow_weight = dt / (_UNSTEADIED * self._rig_filter + dt)
        self._helm_rate = 1.0 / (self._helm_filter + dt)

    def coming_awa(self) -> float:
        """The wind angle that the rig will meet by the time that its motor has answered."""
        return wrap(self.quick_awa + self._drift * _RIG_LEAD)

    def _steadied(self, awa: float, seen: Readings) -> float:
        """One reading, less the masthead's swing and the heel."""
        if seen.heel is None:
            return awa
        angle = awa / RADIAN
        if seen.roll_rate is not None:
            # The sine rule, in the triangle of the wind, the swing and what the vane felt.
            speed = self.aws or _ASSUMED_SPEED
            angle -= asin(limit(self._swing * cos(angle) / (speed if speed > 1.0 else 1.0), 0.9))
        # A leaning vane feels only part of the wind abeam. Past 60 degrees it feels too little
        # for that part to be scaled up any further.
        self._upright = cos(seen.heel / RADIAN) if -60.0 < seen.heel < 60.0 else 0.5
        self._abeam = sin(angle)
        return atan2(self._abeam, cos(angle) * self._upright) * RADIAN

    def review(self, seen: Readings, turn_rate: float, dt: float) -> None:
        """The slow part: true wind, which needs both wind speed and boat speed."""
        aws = _ASSUMED_SPEED if self.aws is None else max(self.aws, 1.5)
        self._lag = self._lag_distance / aws
        self._vane_weight = self._dt / (self._lag + self._dt)
        self._heel_loss = 1.0 + (1.0 / self._upright - 1.0) * self._abeam * self._abeam
        if self.blind:
            self._blind_for += dt
        self.forgotten = self.blind and (self._blind_for > self._memory or not self.known)
        speed = seen.boat_speed
        if self.aws is None or speed is None or not self.known:
            self.twa = self.tws = None
            self.leverage, self.own_making = 1.0, 0.0
            return
        self.own_making = speed / aws
        self.leverage = clamp(1.0 - self.own_making * cos(self.awa / RADIAN), 0.4, 2.0)
        twa, tws = true_wind(self.awa, self.aws, speed)
        if self.twa is None or self.tws is None:
            self.twa, self.tws = twa, tws
            return
        self.twa = wrap(self.twa - turn_rate * dt)
        if self.blind:  # the last true wind, and her present speed
            self._angle = true_wind(self.twa, self.tws, -speed)[0]
        else:
            self.twa = smooth_angle(self.twa, twa, self._true_filter, dt)
        self.tws = smooth(self.tws, tws, 1.0, dt)
