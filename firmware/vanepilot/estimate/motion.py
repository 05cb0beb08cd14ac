"""How the boat is moving: from sensors where there are any, and from a model where not."""

from math import sqrt

from vanepilot.maths import GRAVITY, clamp, limit, smooth, wrap
from vanepilot.settings import Settings
from vanepilot.signals import Readings

_CRUISING_FROUDE = 0.4


class Motion:
    def __init__(self) -> None:
        self.rudder = 0.0
        self.turn_rate = 0.0
        self.heading: float | None = None
        self.pace = 1.0  # speed over cruising speed, kept to the range that gains are scheduled on
        self._gyro_bias = 0.0
        self._usual_rudder = 0.0
        self._paced = False
        self.gyro = False

    def configure(self, settings: Settings) -> None:
        length = settings["boat.length"]
        self.cruising_speed = _CRUISING_FROUDE * sqrt(GRAVITY * length)
        self.length_time = length / self.cruising_speed  # seconds to sail one length
        self._turning = settings["helm.turning"] / self.length_time
        self._inertia = settings["helm.inertia"] * self.length_time
        self._rudder_rate = settings["helm.rate"]
        self._rudder_limit = settings["helm.limit"]
        self._scale_model()

    def _scale_model(self) -> None:
        # Nomoto's model of a turn: turn_lag * d(turn_rate)/dt + turn_rate = turn_gain * rudder.
        self.turn_gain = self._turning * self.pace
        self.turn_lag = self._inertia / self.pace

    def update(self, seen: Readings, rudder_drive: float, weather_helm: float, dt: float) -> None:
        if seen.rudder is not None:
            self.rudder = seen.rudder
        elif rudder_drive:
            moved = rudder_drive * self._rudder_rate * dt
            self.rudder = limit(self.rudder + moved, self._rudder_limit)

        if seen.yaw_rate is not None:
            self.turn_rate = seen.yaw_rate - self._gyro_bias
        else:
            steady = self.turn_gain * (self.rudder - weather_helm)
            self.turn_rate = smooth(self.turn_rate, steady, self.turn_lag, dt)

    def review(self, seen: Readings, aws: float | None, dt: float) -> None:
        """The slow part: speed, heading, gyro bias and the drift of a reckoned rudder angle."""
        if seen.boat_speed is not None:
            pace = abs(seen.boat_speed) / self.cruising_speed
        else:
            # A guess on the fast side gives low gains, which steer loosely but never wildly.
            pace = 1.2 if aws is None else clamp(0.45 * aws / self.cruising_speed, 0.9, 1.6)
        pace = clamp(pace, 0.5, 3.0)
        self.pace = smooth(self.pace, pace, 1.0, dt) if self._paced else pace
        self._paced = True
        self.gyro = seen.yaw_rate is not None
        self._scale_model()

        if seen.heading is None or self.heading is None:
            self.heading = seen.heading
        else:
            heading = self.heading + self.turn_rate * dt
            error = wrap(seen.heading - heading)
            self.heading = (heading + error * dt / (1.0 + dt)) % 360.0
            if self.gyro:
                self._gyro_bias -= limit(error, 2.0) * dt / 30.0
        if seen.rudder is not None:
            self._usual_rudder = smooth(self._usual_rudder, seen.rudder, 30.0, dt)
        else:
            # A boat that holds her course carries her usual helm, whatever the reckoning says.
            self.rudder = smooth(self.rudder, self._usual_rudder, 60.0, dt)
