"""The model of the boat's turn, and the rudder angle and weather helm that go with it.

It is Nomoto's model: turn_lag * d(turn)/dt + turn = turn_gain * (rudder - weather_helm). The turn
that the model misses is its residual. Whatever lasts in that is weather helm, and whatever swings
is a wave, which is left to sea.py.
"""

from math import sqrt

from vanepilot.constant import const
from vanepilot.estimate.way import Way
from vanepilot.maths import ON_A_RUN, geared, limit, sign, smooth, wrap
from vanepilot.settings import Settings
from vanepilot.signals import Demand, Readings

STEERAGE = const(0.25)  # share of cruising speed
# A rudder that is put over by more degrees than this stalls, and brakes more than it turns.
_MOST_USEFUL_ANGLE = const(30.0)
_CLEAR_OF_THE_STOP = const(0.92)  # share of `helm.limit`
# Shares of the rudder's reach.
_MOST_WEATHER_HELM = const(0.7)
_HARD_OVER = const(0.9)
_BEING_TURNED = const(0.5)  # a person who holds more than this is turning the boat
# Share of the time that the boat would go on turning, by which the rudder starts across early. With
# more the boat may fall back, and a second try at a gybe is a wild one.
_COASTS = const(0.4)
_TURNING = const(3.0)  # degrees of rudder. A turn that takes so much halves the rate of learning
_HEAD_TO_WIND = const(30.0)  # degrees. Closer than this the boat carries no helm
_STEERED = const(20.0)  # degrees off course. Nearer than this, even a slow boat is being steered
_BY_VANE_LEARNING = const(2.5)  # times `helm.learn` more, with no gyro
_SHIFTS_MIMIC = const(2.4)  # degrees of weather helm
_SPEED_FILTER = const(8.0)  # seconds

# The rest are for a rudder with no sensor, whose angle is reckoned from its drive.
_RECKONED_AFTER = const(3.0)  # seconds with no reading
_FRICTION = const(0.08)  # effort that only just turns a gearbox
_RECKONED_LEARNING = const(0.7)  # times `helm.learn`, since slip comes faster than weather helm
_RECENTRES = const(30.0)  # seconds in which a rudder that holds the boat straight is called central
_SURER_SLIP = const(0.01)  # per degree squared: ten degrees of helm double the rate of recentring
# Degrees of travel over which the ram's bias is learnt: at first, and at most.
_FIRST_TRAVEL = const(40.0)
_BIAS_TRAVEL = const(190.0)
_TRAVEL_COUNTED = const(0.5)
_MOST_RAM_BIAS = const(0.45)  # share of the ram's mean speed
_MOST_SLIP_IN_A_TURN = const(15.0)  # degrees. Sent further than this, it may be on its stop
_NEAR_THE_STOP = const(0.25)  # share of `helm.limit`; a stall nearer the centre is not the stop


class Motion(Way):
    def __init__(self) -> None:
        super().__init__()
        self.rudder = 0.0
        self.weather_helm = 0.0  # the rudder angle that holds the boat straight
        self.modelled = 0.0  # deg/s of turn that the rudder accounts for
        self.turn_rate = 0.0  # by the gyro, or else by the model
        self.turn_gain = 1.0
        self.turn_lag = 1.0
        self.gyro = False
        self.gyro_bias = 0.0
        self.reckoned = False  # the rudder has no sensor, so only changes in its angle are known
        self.ram_bias = 0.0  # the ram's speed to port less that to starboard, over their sum
        # The same two facts as the laws are given them: shares from 0 to 1.
        self.turn_trust = 0.0  # how much of `turn_rate` is measured, and not modelled
        self.rudder_doubt = 0.0  # how much of `rudder` is reckoned, and not measured
        self.saturation = 0.0  # share of its top speed that the rudder has lately averaged
        self._rudder_before = 0.0
        self._bite = 0.0
        self._side = 0.0
        self._unsensed = 0.0
        self._usually_missed = 0.0
        self._turning_helm = 0.0
        self._in_vain = 0.0  # degrees of a rudder that is hard over, which give no turn
        self._slipped = 0.0
        self._travel = _FIRST_TRAVEL

    def configure(self, settings: Settings) -> None:
        super().configure(settings)
        self._rate = settings["helm.rate"]
        self._limit = settings["helm.limit"]
        self.reach = min(_CLEAR_OF_THE_STOP * self._limit, _MOST_USEFUL_ANGLE)
        self._learning_time = settings["helm.learn"]

    def update(self, seen: Readings, drive: float, dt: float) -> None:
        """Each tick. `drive` is the effort that the rudder's motor was given."""
        if seen.rudder is not None:
            self.rudder = seen.rudder
            self._unsensed = 0.0
        elif drive:
            moved = geared(drive, _FRICTION)
            # Wear slows a ram one way, and never speeds it the other.
            moved -= self.ram_bias * abs(moved)
            moved *= self._rate * dt / (1.0 + abs(self.ram_bias))
            self._travel = min(self._travel + _TRAVEL_COUNTED * abs(moved), _BIAS_TRAVEL)
            self.rudder = limit(self.rudder + moved, self._limit)
        steady = self._bite * (self.rudder - self.weather_helm - self._in_vain)
        self.modelled = smooth(self.modelled, steady, self.turn_lag, dt)
        self.turn_rate = self.modelled if seen.yaw_rate is None else seen.yaw_rate - self.gyro_bias

    def refine(
        self, seen: Readings, aws: float | None, free: float, in_irons: bool, dt: float
    ) -> None:
        """The slow part. The wind is `free` degrees outside the no-go zone."""
        self._find_the_speed(seen, aws, min(free, 0.0) if in_irons else free, dt)
        self.gyro = seen.yaw_rate is not None
        self.reckoned = self._unsensed > _RECKONED_AFTER
        if not self.reckoned:
            self._unsensed += dt
        speed = min(abs(self.rudder - self._rudder_before) / (self._rate * dt), 1.0)
        self.saturation = smooth(self.saturation, speed, _SPEED_FILTER, dt)
        self._rudder_before = self.rudder
        self.turn_trust = 1.0 if self.gyro else 0.0
        self.rudder_doubt = 1.0 if self.reckoned else 0.0

    def scale_the_model(self, turning: float, inertia: float, in_irons: bool) -> None:
        """For the present speed. The figures are as for `helm.turning` and `helm.inertia`."""
        self.turn_gain = turning * self.pace / self.length_time
        self.turn_lag = inertia * self.length_time / self.pace
        # In irons the boat may be going astern, so the rudder says nothing of its turn.
        self._bite = 0.0 if in_irons else turning * self.way / self.length_time

    def learn(self, demand: Demand, awa: float, turning: float, wave: float, dt: float) -> None:
        """A slow job. The sensors show the boat `turning`, and a `wave` is part of that."""
        self.rudder -= demand.rudder_slip
        self._follow_the_side(demand, awa, turning)
        change = self._correction(turning, wave, dt)
        astray = not (demand.on_course and abs(demand.error) < _STEERED)
        if not demand.swinging:
            self._slipped = 0.0
        # What an overpowered helm fails to do is not weather helm, but nor is it a turn.
        overpowered = astray and abs(self.rudder) > _HARD_OVER * self.reach and not self.reckoned
        if overpowered and demand.on_course:
            self._in_vain += change
        else:
            self._in_vain = smooth(self._in_vain, 0.0, self.turn_lag, dt)
        if demand.feathered or (astray and self.way < STEERAGE):  # the helm then tells nothing
            self.weather_helm = smooth(self.weather_helm, 0.0, self._learning_time, dt)
        elif self.reckoned and demand.swinging:  # long strokes slip most
            change = limit(self._slipped + change, _MOST_SLIP_IN_A_TURN) - self._slipped
            self._slipped += change
            self.rudder -= change
        elif self._is_balanced(demand, overpowered):
            self.weather_helm = limit(self.weather_helm + change, _MOST_WEATHER_HELM * self.reach)
            if self.reckoned:
                self._recentre(change, dt)

    def _correction(self, turning: float, wave: float, dt: float) -> float:
        """Degrees of the residual that are put down to weather helm in this time."""
        missed = (self.modelled - turning) / self.turn_gain
        seconds = self._learning_time * (_RECKONED_LEARNING if self.reckoned else 1.0)
        self._usually_missed = smooth(self._usually_missed, missed, seconds, dt)
        if not self.gyro:  # a shift looks like a turn, but not like a large one that lasts
            seconds *= 1.0 + _BY_VANE_LEARNING / (1.0 + (self._usually_missed / _SHIFTS_MIMIC) ** 4)
        # In a turn, the residual is as likely to come of a wrong gain or lag.
        helm = abs(turning - wave) / self.turn_gain
        self._turning_helm = max(helm, smooth(self._turning_helm, helm, self.turn_lag, dt))
        return missed * dt / (seconds * (1.0 + (self._turning_helm / _TURNING) ** 2))

    def _is_balanced(self, demand: Demand, overpowered: bool) -> bool:
        """Whether the helm is holding the boat on a course, by the pilot's hand or a person's."""
        if not demand.steering:
            return not self.reckoned and abs(self.rudder) < _BEING_TURNED * self.reach
        return demand.on_course and not overpowered

    def _recentre(self, crept: float, dt: float) -> None:
        """Slip looks like weather helm. If the boat needs ever more, the ram is slow that way."""
        helm = self.weather_helm
        slip = helm * (1.0 + _SURER_SLIP * helm * helm) * dt / _RECENTRES
        self.weather_helm -= slip
        self.rudder -= slip
        self.ram_bias = limit(self.ram_bias + crept / self._travel, _MOST_RAM_BIAS)

    def _follow_the_side(self, demand: Demand, awa: float, turning: float) -> None:
        """Weather helm changes sides with the wind. On a run the rig keeps the side that it had."""
        if demand.swinging:  # a slow drive must be half way across as the wind comes across
            awa = wrap(awa - turning * self._head_start(turning))
        clear = abs(awa) > _HEAD_TO_WIND and (demand.swinging or abs(awa) < ON_A_RUN)
        side = sign(awa) if clear else demand.arrived or self._side
        if side * self._side < 0.0:
            self.weather_helm = -self.weather_helm
        self._side = side

    def _head_start(self, turning: float) -> float:
        """Seconds by which the rudder can start back early, and the boat still come round."""
        straight = abs(turning) / (self.turn_gain * self._rate)
        return _COASTS * sqrt(straight * (straight + 2.0 * self.turn_lag))

    def slew(self) -> float:
        """Degrees that the boat turns in a gybe, while its drive takes the weather helm across."""
        return 2.0 * self.turn_gain * self.weather_helm**2 / self._rate

    def correct_gyro(self, change: float) -> None:
        self.gyro_bias -= change

    def meet_stop(self, drive: float) -> bool:
        """The ram has stalled. If that may be on its stop, the reckoning is put right by it."""
        end = self._limit if drive > 0.0 else -self._limit
        if not self.reckoned or self.rudder / end < _NEAR_THE_STOP:
            return False
        self.rudder = end
        return True
