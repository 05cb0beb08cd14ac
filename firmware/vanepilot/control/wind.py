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
        self._last_reading: float | None = None
        self._repeated = 0.0
        self._angle = 0.0
        self._swing = 0.0  # of the masthead, m/s to starboard
        self._cup_swing = 0.0
        self._lag = 0.0
        self._drift = 0.0
        self._heel_loss = 0.0

    def configure(self, settings: Settings) -> None:
        self._swing_per_roll = settings["vane.height"] / RADIAN
        self._lag_distance = settings["vane.lag"]
        self._memory = settings["vane.memory"]
        self._true_filter = 1.0 + 0.8 * sqrt(settings["boat.length"])
        self._helm_filter = settings["helm.filter"]
        self._rig_filter = settings["rig.filter"]

    def update(self, seen: Readings, turn_rate: float, dt: float) -> None:
        turning = turn_rate * self.leverage
        turned = turning * dt
        rig_filter = self._rig_filter
        if seen.roll_rate is None:
            rig_filter *= _UNSTEADIED
        else:
            # Delayed to match the vane, or the correction would arrive before the error.
            weight = dt / (self._lag + dt)
            self._swing += (seen.roll_rate * self._swing_per_roll - self._swing) * weight
            self._cup_swing += (self._swing - self._cup_swing) * weight  # cups are slower still
        rig_weight = dt / (rig_filter + dt)

        self.blind = seen.awa is None
        if seen.awa is None:
            self._angle = wrap(self._angle - turned)
        elif seen.awa == self._last_reading and self._repeated < _LONGEST_REPEAT:
            self._repeated += dt
            self._angle = wrap(self._angle - turned)
        else:
            self._last_reading = seen.awa
            self._repeated = 0.0
            self._angle = self._steadied(seen.awa, seen) - turn_rate * self._lag
            if self._blind_for or not self.known:
                self.known, self._blind_for = True, 0.0
                self.awa = self.quick_awa = self._angle

        # The boat's own turning goes straight through, so only the wind's changes are smoothed.
        awa = self.quick_awa - turned
        self.quick_awa = wrap(awa + wrap(self._angle - awa) * rig_weight)
        awa = self.awa - turned
        latest = self._angle if seen.roll_rate is None else self.quick_awa
        self.veer = wrap(latest - awa) / (self._helm_filter + dt)
        self.awa = wrap(awa + self.veer * dt)
        self._drift = 0.0 if seen.roll_rate is None else self.veer - turning

        speed = seen.aws
        if speed is not None and seen.heel is not None:
            abeam = sin(self.quick_awa / RADIAN)
            speed = max(speed - self._cup_swing * abeam, 0.0)
            speed *= 1.0 + self._heel_loss * abeam * abeam
        if speed is None or self.aws is None:
            self.aws = speed
        else:
            self.aws += (speed - self.aws) * rig_weight

    def coming_awa(self) -> float:
        """The wind angle that the rig will meet by the time that its motor has answered."""
        return wrap(self.quick_awa + self._drift * _RIG_LEAD)

    def _steadied(self, awa: float, seen: Readings) -> float:
        """One reading, less the masthead's swing and the heel."""
        self._heel_loss = 0.0
        if seen.heel is None:
            return awa
        angle = awa / RADIAN
        if seen.roll_rate is not None:
            # The sine rule, in the triangle of the wind, the swing and what the vane felt.
            speed = _ASSUMED_SPEED if self.aws is None else max(self.aws, 1.0)
            angle -= asin(limit(self._swing * cos(angle) / speed, 0.9))
        # A leaning vane feels only part of the wind abeam. Past 60 degrees it feels too little
        # for that part to be scaled up any further.
        upright = max(cos(seen.heel / RADIAN), 0.5)
        self._heel_loss = 1.0 / upright - 1.0
        return atan2(sin(angle), cos(angle) * upright) * RADIAN

    def review(self, seen: Readings, turn_rate: float, dt: float) -> None:
        """The slow part: true wind, which needs both wind speed and boat speed."""
        aws = _ASSUMED_SPEED if self.aws is None else max(self.aws, 1.5)
        self._lag = self._lag_distance / aws
        if self.blind:
            self._blind_for += dt
        self.forgotten = self.blind and (self._blind_for > self._memory or not self.known)
        speed = seen.boat_speed
        if self.aws is None or speed is None or not self.known:
            self.twa = self.tws = None
            self.leverage = 1.0
            return
        self.leverage = clamp(1.0 - speed * cos(self.awa / RADIAN) / aws, 0.4, 2.0)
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
