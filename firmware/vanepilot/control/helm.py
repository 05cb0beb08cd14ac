"""Steering: from an angle off course to a rudder drive."""

from math import sqrt

from vanepilot.control.position import PositionLoop
from vanepilot.estimate.motion import Motion
from vanepilot.estimate.wind import Wind
from vanepilot.maths import clamp, limit, sign, smooth
from vanepilot.settings import Settings

# A rudder put over further than this stalls, and brakes more than it turns.
_MOST_USEFUL_ANGLE = 30.0
_LEAST_VIGOUR = 0.01
_TURNING_VIGOUR = 0.8
# An error that deserves the helm's full vigour at once, whatever it costs.
_FAR_OFF = 25.0
# Seconds in which the rudder goes from where a person left it to where the law wants it.
_HANDOVER = 1.5


class Helm:
    """rudder = weather_helm + correction + anticipation - damping. All are kept, for telemetry."""

    def __init__(self, motion: Motion, wind: Wind) -> None:
        self.motion, self._wind = motion, wind
        self._loop = PositionLoop()
        self.weather_helm = 0.0
        self.correction = 0.0
        self.anticipation = 0.0
        self.damping = 0.0
        self.wanted = 0.0
        self.error = 0.0
        self.vigour = 0.25  # the share of its full gains that the helm can afford
        self.deadband = 0.0
        self._handover: float | None = 0.0
        self._mean_wanted = 0.0
        self._restlessness = 0.0
        self._mean_error = 2.0
        self._mean_speed = 0.0
        self._last_rudder = 0.0
        self._side = 1.0
        self._reschedule = False

    def configure(self, settings: Settings) -> None:
        self._full_gain = settings["helm.gain"]
        self._lead = settings["helm.lead"]
        self._learn = settings["helm.learn"]
        self._rate = settings["helm.rate"]
        self._least_deadband = settings["helm.deadband"]
        scale = sqrt(settings["boat.length"])
        # A tack must be brisk, so it is checked only as much as her inertia needs.
        self._turning_lead = min(self._lead, (0.3 + 0.5 * settings["helm.inertia"]) * scale)
        self._fastest_turn = 36.0 / scale
        self._travel_per_error = 2.2 / scale * 1.5 ** (settings["helm.response"] - 5)
        self.reach = min(0.92 * settings["helm.limit"], _MOST_USEFUL_ANGLE)
        self._loop.configure(self._rate)
        self._schedule(False)

    def _schedule(self, turning: bool) -> None:
        motion, leverage = self.motion, self._wind.leverage
        gain = self._full_gain * (1.0 if motion.gyro else 0.7)  # by the vane she sees a swing late
        lead = self._lead if motion.gyro else min(self._lead, 1.5 * self._turning_lead)
        # Checking each swing is what costs travel, so it gives way faster than holding course.
        holding, checking = 0.7 * self.vigour**0.4, self.vigour * lead
        # A fast boat's apparent wind moves with her own speed, and holding it sets her surging.
        holding /= clamp(2.5 * self._wind.own_making - 0.6, 1.0, 2.5)
        if turning:
            holding, checking = _TURNING_VIGOUR, _TURNING_VIGOUR * self._turning_lead
        self._gain = gain * holding / (sqrt(motion.pace) * leverage)
        self._rate_gain = gain * checking / motion.pace
        self._veer_gain = 0.85 * self._rate_gain / leverage if motion.gyro and not turning else 0.0
        # While the drive takes off d degrees of rudder, the boat turns turn_gain * d² / (2 * rate).
        # Putting on no more than it can take off in time keeps a slow drive from overshooting.
        self._recoverable = 2.4 * self._rate / motion.turn_gain
        # Turning faster than this throws the crew about, and leaves the rig behind.
        self._most_correction = self._fastest_turn * (1.0 / motion.turn_gain + self._rate_gain)
        self._linear_range = min(self._recoverable / self._gain, self._most_correction) / self._gain
        self.deadband = self._least_deadband + 0.6 * self._restlessness

    def review(
        self, steering: bool, turning: bool, learning: bool, thrifty: bool, dt: float
    ) -> None:
        """The slow part: the weather helm, and gains to suit her speed and the sea."""
        motion = self.motion
        rudder = motion.rudder
        if learning:
            # Learnt from where the rudder is, not where it was sent, so that nothing winds up;
            # and less the part of it that is turning her.
            carried = rudder - motion.turn_rate / motion.turn_gain if motion.gyro else rudder
            if steering:
                carried += limit(self.wanted - rudder, self.deadband)
                self._economise(abs(rudder - self._last_rudder) / dt, thrifty, dt)
            self._side = sign(self._wind.awa)
            learnt = smooth(self.weather_helm, carried, self._learn, dt)
            self.weather_helm = limit(learnt, 0.7 * self.reach)
        self._last_rudder = rudder
        self._reschedule = not self._reschedule  # every other time is often enough
        if self._reschedule or turning:
            self._schedule(turning)

    def _economise(self, rudder_speed: float, thrifty: bool, dt: float) -> None:
        """Keep rudder travel in proportion to the error that there is to remove.

        Chasing waves or noise, or hunting on a lively boat, spends much travel on a small error.
        """
        size = abs(self.error)
        self._mean_error = smooth(self._mean_error, size, 20.0, dt)
        self._mean_speed = smooth(self._mean_speed, rudder_speed, 8.0, dt)
        allowed = self._travel_per_error * self._mean_error + 0.02
        if not self.motion.gyro:
            allowed *= 0.5  # much of that error is only the mast's swing
        if thrifty:
            allowed *= 0.3
        spare = (allowed - self._mean_speed) / (allowed + self._mean_speed)
        least = clamp(size / _FAR_OFF - 0.5, _LEAST_VIGOUR, 1.0)
        self.vigour = clamp(self.vigour * (1.0 + spare * dt / 7.0), least, 1.0)
        # The dead band follows the sea: the rudder lets the quick part of the demand go by.
        self._mean_wanted = smooth(self._mean_wanted, self.wanted, 2 * self.motion.length_time, dt)
        quick = min(abs(self.wanted - self._mean_wanted), 5.0)
        self._restlessness = smooth(self._restlessness, quick, 30.0, dt)

    def change_side(self, side: float) -> None:
        """Weather helm changes sides with the wind."""
        if side != self._side:
            self.weather_helm, self._side = -self.weather_helm, side

    def saturation(self) -> float:
        """Share of its top speed that the drive has lately averaged. Near one, it is too slow."""
        return self._mean_speed / self._rate

    def take_over(self) -> None:
        """Start from the rudder as it lies, so that engaging makes no jump."""
        self._handover = None
        self._mean_wanted = self.motion.rudder
        self._loop.rest()

    def steer(self, error: float, by_wind: bool, dt: float) -> float:
        """Drive that turns the boat `error` degrees to starboard."""
        self.error = error
        size = abs(error)
        if size <= self._linear_range:
            self.correction = self._gain * error
        else:
            most = min(sqrt(self._recoverable * size), self._gain * size, self._most_correction)
            self.correction = most if error > 0.0 else -most
        # A gust or a wave moves the apparent wind faster than an error can build to chase it.
        self.anticipation = self._veer_gain * self._wind.veer if by_wind else 0.0
        self.damping = self._rate_gain * self.motion.turn_rate
        angle = self.weather_helm + self.correction + self.anticipation - self.damping
        if self._handover is None:
            self._handover = self.motion.rudder - angle + self.correction  # which was ordered
        if self._handover:
            angle += self._handover
            left = smooth(self._handover, 0.0, _HANDOVER, dt)
            self._handover = left if abs(left) > 0.05 else 0.0
        return self.hold(angle, dt)

    def hold(self, angle: float, dt: float) -> float:
        """Drive that puts the rudder at `angle`."""
        self.wanted = limit(angle, self.reach)
        error = self.wanted - self.motion.rudder
        return self._loop.drive(error, self.deadband, 0.75 * self.deadband, dt)
