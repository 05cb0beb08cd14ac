"""Steering: from an angle off course to a rudder drive. docs/laws.md gives the equations.

The helm makes error² + price × (rudder speed)² as small as it can. The same price sets how often
the motor may start, so it stands for all of the drive's energy.
"""

from math import sqrt

from vanepilot.constant import const
from vanepilot.estimate.belief import Belief
from vanepilot.laws.regulator import Regulator
from vanepilot.laws.strokes import Strokes
from vanepilot.maths import between, clamp, limit, smooth
from vanepilot.memory import load
from vanepilot.settings import Settings
from vanepilot.signals import Demand, Drives

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.laws.waves import Waves

# For a boat 1 m long at the usual `helm.response`.
_PRICE = const(0.68)  # s². It grows as the length
_STARTS = const(0.6)  # of the motor, each second
_STARTS_BY_LENGTH = const(-0.35)  # the power of the length by which they change
# The price is divided by the care that is taken, which is usually 1.
_USUAL_RESPONSE = const(5)
_RESPONSE_STEP = const(3.0)  # factor by which each step of `helm.response` raises the care
_FOR_STICKING = const(2.5)  # more care for each degree that the vane sticks by, and so hides
_FAR_OFF = const(16.0)  # degrees of error that add 1 to the care. That grows as the fourth power
_MOST_CARE = const(20.0)  # that an error adds, and what a turn is given
# Powers of the care by which these change.
_STARTS_BY_CARE = const(0.28)
_TURN_BY_CARE = const(0.12)
# However low the price, the loop must be no quicker than the drive and the vane can follow.
_PROMPTLY_MET = const(5.5)  # degrees of error that call for the drive's top speed, at the least
_LATE_LOOP = const(0.9)  # radians by which a late vane may trail the loop
# Until the model is trusted, the boat is taken to have this many times its gain and its lag.
_LIVELIER = const(1.4)
_LATER = const(3.5)
# Seconds, on a boat 1 m long.
_VEER_LEAD = const(0.4)  # it undoes the smoothing of the wind
_VEER_LEAD_BY_VANE = const(0.07)  # by the vane alone, that smoothing is needed
_GUST_LASTS = const(4.0)
_SETTLES = const(2.5)  # after a turn, whose residual would pass for a wave
_GUST_DISCOUNT = const(1.3)  # the boat gathers speed in a gust, which also takes the angle back
_FASTEST_TURN = const(36.0)  # deg/s at 1 m. Faster throws the crew about, and leaves the rig behind
# Degrees that the boat may turn before a slow instrument shows it. They are a share of the error,
# within limits, so that the turn ends gently.
_UNSEEN_SHARE = const(0.6)
_LEAST_UNSEEN = const(12.0)
_MOST_UNSEEN = const(40.0)
# Helm that is kept down in stays turns the boat this far in the time that it takes to check it.
_STAYS_SWING = const(40.0)
_STAYS_HELM = const(10.0)  # degrees, whose taking off is part of that time
_MOST_STAYS_HELM = const(0.6)  # share of the rudder's reach
_STEADY = const(0.11)  # share of the care. While an error adds less, the gains change slowly
_STEADY_PLAN = const(0.5)  # seconds for which they are then kept
_HANDOVER = const(1.5)  # seconds in which the rudder leaves the place where a person had it
_HANDED_OVER = const(0.05)  # degrees


class Helm:
    """rudder = weather_helm + correction + anticipation - damping. All are kept, for telemetry."""

    def __init__(self, belief: Belief, demand: Demand) -> None:
        self._motion = motion = belief.motion
        self._wind = belief.wind
        self._handling = belief.handling
        self._demand = demand
        self._regulator = Regulator()
        self._waves: Waves | None = None
        if belief.sea:
            self._waves = load("vanepilot.laws.waves").Waves(belief.sea, motion, self._regulator)
        self.strokes = Strokes()
        self.weather_helm = 0.0
        self.correction = 0.0
        self.anticipation = 0.0
        self.damping = 0.0
        self.wanted = 0.0
        self.error = 0.0
        self._settled = 0.0
        self._planned = 0.0  # seconds ago
        self._down = 0.0
        self._handovers = 0
        self._handover: float | None = 0.0

    def configure(self, settings: Settings) -> None:
        length = settings["boat.length"]
        self._scale = sqrt(length)
        self._price = _PRICE * length
        self._starts = _STARTS * length**_STARTS_BY_LENGTH
        self._response = _RESPONSE_STEP ** (settings["helm.response"] - _USUAL_RESPONSE)
        self._firmness = settings["helm.gain"] / settings.default("helm.gain")
        self._foresight = settings["helm.lead"] / settings.default("helm.lead")
        self._rate = settings["helm.rate"]
        self.strokes.configure(self._rate, settings["helm.deadband"])
        self._planned = _STEADY_PLAN
        self.plan(0.0)

    def work(self, drives: Drives, dt: float) -> None:
        """Each tick: the effort for the rudder's motor."""
        demand, motion = self._demand, self._motion
        drives.rudder_on = True
        if demand.handovers != self._handovers or demand.resting:  # to start again with no jump
            self._handovers = demand.handovers
            self._handover = None
            self.strokes.rest()
        if demand.resting:
            self.wanted = motion.rudder
        elif demand.rudder is None:
            self.wanted = limit(self._hand_over(self._angle_for(demand.error), dt), motion.reach)
            drives.rudder = self.strokes.sparing(self.wanted - motion.rudder, dt)
        else:
            self.wanted = limit(demand.rudder, motion.reach)
            drives.rudder = self.strokes.exact(self.wanted - motion.rudder, dt)

    def _angle_for(self, error: float) -> float:
        self.error = error
        self.correction = self._per_error * error
        if abs(error) > self._linear_range:
            most = min(sqrt(self._recoverable * abs(error)), self._most_correction)
            self.correction = limit(self.correction, most)
        self.anticipation = self._per_veer * self._wind.veer - self._for_the_gust
        if self._waves:
            self.anticipation += self._waves.rudder()
        self.damping = self._per_turn * self._wind.turning()
        angle = self.weather_helm + self.correction + self.anticipation - self.damping
        return self._down if self._down and (angle - self._down) * self._down < 0.0 else angle

    def _hand_over(self, angle: float, dt: float) -> float:
        if self._handover is None:
            self._handover = self._motion.rudder - angle + self.correction  # less an ordered turn
        if self._handover:
            angle += self._handover
            faded = smooth(self._handover, 0.0, _HANDOVER, dt)
            self._handover = faded if abs(self._handover) > _HANDED_OVER else 0.0
        return angle

    def plan(self, dt: float) -> None:
        """A slow job: the gains for this speed and this price, and the terms for this sea."""
        demand, motion, wind = self._demand, self._motion, self._wind
        care = self._response * demand.care * (1.0 + _FOR_STICKING * wind.masthead.sticking)
        if demand.steering and demand.rudder is None and not demand.resting:
            starts = self._starts * care**_STARTS_BY_CARE
            self.strokes.adapt(starts, motion.rudder_doubt, dt)
        urgency = _MOST_CARE if demand.swinging else min((demand.error / _FAR_OFF) ** 4, _MOST_CARE)
        self._planned += dt
        if urgency > _STEADY * care or self._planned >= _STEADY_PLAN:
            self._retune(care, urgency, self._planned)
            self._planned = 0.0
        self.weather_helm = motion.weather_helm
        self._for_the_gust = self._per_gust * wind.gust_angle
        self._down = demand.in_stays and demand.in_stays * self._helm_to_keep_down()

    def _retune(self, care: float, urgency: float, dt: float) -> None:
        steady = care / (care + urgency)
        self._settled = min(smooth(self._settled, steady, _SETTLES * self._scale, dt), steady)
        self.vigour = min((care + urgency) / _MOST_CARE, 1.0)
        leverage = self._wind.leverage if self._demand.by_wind else 1.0
        self._set_the_gains(self._price / ((care + urgency) * leverage * leverage), leverage)
        self._meet_the_sea(leverage)

    def _set_the_gains(self, price: float, leverage: float) -> None:
        motion, regulator, rate = self._motion, self._regulator, self._rate
        answer_time = self._wind.masthead.answer_time()
        doubt = 1.0 - self._handling.trust
        gain = motion.turn_gain * between(1.0, _LIVELIER, doubt)
        late = (1.0 - motion.turn_trust) * answer_time / _LATE_LOOP
        price = max(price, (gain * late * late) ** 2, (_PROMPTLY_MET / rate) ** 2)
        regulator.tune(gain, motion.turn_lag * between(1.0, _LATER, doubt), price)
        self._per_error = self._firmness * regulator.per_error / leverage
        self._per_turn = self._firmness * self._foresight * regulator.per_turn
        # While the drive takes off d degrees of rudder, the boat turns gain * d² / (2 * rate). It
        # must put on no more than it can take off in time.
        self._recoverable = 2.0 * rate / (gain * leverage)
        fastest = _FASTEST_TURN / self._scale * self._demand.care**_TURN_BY_CARE
        if not self._demand.swinging:  # a tack or a gybe must not linger
            unseen = clamp(_UNSEEN_SHARE * abs(self._demand.error), _LEAST_UNSEEN, _MOST_UNSEEN)
            fastest = min(fastest, unseen / answer_time)
        self._most_correction = most = fastest * (1.0 / gain + self._per_turn)
        self._linear_range = min(self._recoverable / self._per_error, most) / self._per_error

    def _meet_the_sea(self, leverage: float) -> None:
        """What will pass by itself is steered out only as far as that is worth the rudder."""
        trust = self._motion.turn_trust
        by_wind = self._per_error if self._demand.by_wind else 0.0
        lead = between(_VEER_LEAD_BY_VANE * self._per_error, _VEER_LEAD * by_wind, trust)
        self._per_veer = self._scale * lead
        passing = 1.0 - abs(self._regulator.worth(1.0 / (_GUST_LASTS * self._scale)))
        self._per_gust = self._settled * by_wind * _GUST_DISCOUNT * passing
        if self._waves:  # only a gyro and a trusted model can tell a wave from the helm's own weave
            share = self._settled * trust * self._handling.trust
            self._waves.plan(share * self._per_error * leverage, share * self._per_turn)

    def _helm_to_keep_down(self) -> float:
        """A boat that is losing way head to wind needs no checking, and must not stop there."""
        motion = self._motion
        late = self._wind.masthead.answer_time() + motion.turn_lag + _STAYS_HELM / self._rate
        return min(_STAYS_SWING / (late * motion.turn_gain), _MOST_STAYS_HELM * motion.reach)
