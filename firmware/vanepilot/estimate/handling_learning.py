"""Learns how the boat answers its helm: the gain and the lag of the model in motion.py.

It is a Kalman filter on the logarithms of the two figures. The helm answers each wave, so a wave
would seem to be the rudder's doing. Both signals therefore have the waves taken out first.
"""

from math import sqrt

from vanepilot.constant import const
from vanepilot.estimate.handling import Handling
from vanepilot.estimate.motion import Motion
from vanepilot.estimate.sea import Oscillator, Sea
from vanepilot.estimate.wind import Wind
from vanepilot.maths import clamp, limit, smooth, wrap
from vanepilot.signals import Demand, Readings

_FIRST_EVIDENCE = const(4.0)  # 1 / variance: the settings are taken to be right within about 50%
_MEMORY = const(240.0)  # seconds
_CORRECTS_EVERY = const(0.3)  # seconds
_LARGEST_STEP = const(0.1)  # share of a figure
_WIDEST = const(4.0)  # factor by which the gain may differ from `helm.turning`
_LEAST_INERTIA = const(0.05)  # lengths
_MOST_INERTIA = const(6.0)
_LONG_LAG = const(0.5)
# Seconds, on a boat 1 m long.
_DRIFT = const(2.0)  # slower changes are weather helm or a shift
_MASTHEAD = const(1.2)  # with no gyro, quicker ones are the masthead's
# On course the helm follows each slow shift, and the vane then shows no turn for that rudder.
_MASTHEAD_ON_COURSE = const(0.3)
_NOISE_LASTS = const(0.7)
_CLOSE_HAULED = const(30.0)  # degrees
_NOISE_FILTER = const(20.0)  # seconds
_SURPRISE = const(0.1)  # the noise is at least this share of the latest miss, squared
_FAINT = const(0.35)  # share of the noise
_LEAST_NOISE = const(0.05)  # (deg/s)²
# A drive that averages more than this share of its top speed is weaving the boat. The noise is then
# taken to be no more than this, on a boat 1 m long, since the rest comes of a wrong lag.
_WEAVING = const(0.8)
_NOISE_IN_A_WEAVE = const(4.0)


class _Band:
    """Passes the part of a signal that tells of the boat's handling."""

    def __init__(self) -> None:
        self._drift = 0.0
        self._smoothed = 0.0
        self._wave = Oscillator()

    def passed(self, signal: float, drift: float, noise: float, radians: float, dt: float) -> float:
        self._drift = smooth(self._drift, signal, drift, dt)
        self._smoothed = smooth(self._smoothed, signal - self._drift, noise, dt)
        return self._wave.follow(self._smoothed, radians)


class LearntHandling(Handling):
    def __init__(self, motion: Motion, wind: Wind, sea: Sea) -> None:
        super().__init__()
        self._motion = motion
        self._wind = wind
        self._sea = sea
        self._helm = _Band()
        self._turn = _Band()
        self._vane: float | None = None
        self._shown = 0.0
        self._once = 0.0  # the helm, through the boat's lag
        self._twice = 0.0
        self._noise = 1.0
        self._waited = 0.0

    def assume(self, turning: float, inertia: float) -> None:
        super().assume(turning, inertia)
        self._keep(turning, inertia)
        self._scale = sqrt(self.length)
        self._on_gain = _FIRST_EVIDENCE
        self._on_both = 0.0
        self._on_lag = _FIRST_EVIDENCE

    def _keep(self, turning: float, inertia: float) -> None:
        self.turning = clamp(turning, self.told_turning / _WIDEST, self.told_turning * _WIDEST)
        self.inertia = clamp(inertia, _LEAST_INERTIA, _MOST_INERTIA)

    def learn(self, seen: Readings, demand: Demand, dt: float) -> None:
        """A slow job. It takes the turn straight from a sensor, with none of the model in it."""
        motion, wind, vane, before = self._motion, self._wind, seen.awa, self._vane
        self._vane = vane
        turn, late, smoothing = motion.turn_rate, 0.0, 0.0
        if not motion.gyro:
            if vane is None or before is None or wind.calm:
                return
            turn = wrap(before - vane) / (wind.leverage * dt)
            late = wind.masthead.answer_time()
            smoothing = self._scale * (_MASTHEAD_ON_COURSE if demand.on_course else _MASTHEAD)
        helm = (motion.rudder - motion.weather_helm) * motion.way / motion.length_time
        self._shown = smooth(self._shown, helm, late, dt)
        drift, radians = _DRIFT * self._scale, self._sea.frequency * dt
        helm = self._helm.passed(self._shown, drift, smoothing, radians, dt)
        turn = self._turn.passed(turn, drift, smoothing, radians, dt)
        lag = self.inertia * motion.length_time / motion.pace
        self._once = smooth(self._once, helm, lag, dt)
        self._twice = smooth(self._twice, self._once, lag, dt)
        # Coming head to wind the boat is losing way, and only a speed sensor can say how much.
        coasting = seen.boat_speed is None and (demand.in_stays or abs(wind.awa) < _CLOSE_HAULED)
        self._waited += dt
        if self._waited > _CORRECTS_EVERY:
            if not (demand.in_irons or coasting):
                foreseen = self.turning * self._once
                by_lag = self.turning * self._twice - foreseen
                self._correct(turn - foreseen, foreseen, by_lag, self._waited)
            self._waited = 0.0

    def _correct(self, miss: float, by_gain: float, by_lag: float, dt: float) -> None:
        """`by_gain` and `by_lag` are what the logarithm of each figure adds to the turn."""
        square = miss * miss
        self._noise = max(smooth(self._noise, square, _NOISE_FILTER, dt), _SURPRISE * square)
        noise = self._noise + _LEAST_NOISE
        if self._motion.saturation > _WEAVING:
            noise = min(noise, _NOISE_IN_A_WEAVE / self.length)
        # A faint answer is mostly the helm's own reply to the noise, which would mislead for ever.
        clear = by_gain * by_gain / (by_gain * by_gain + _FAINT * noise)
        weight = clear * dt / (noise * _NOISE_LASTS * self._scale)
        gain = smooth(self._on_gain, _FIRST_EVIDENCE, _MEMORY, dt) + weight * by_gain * by_gain
        both = smooth(self._on_both, 0.0, _MEMORY, dt) + weight * by_gain * by_lag
        lag = smooth(self._on_lag, _FIRST_EVIDENCE, _MEMORY, dt) + weight * by_lag * by_lag
        self._on_gain, self._on_both, self._on_lag = gain, both, lag
        # A short lag is hard to measure, but then it hardly matters.
        matters = min(self.inertia / _LONG_LAG, 1.0)
        self.trust = 1.0 - _FIRST_EVIDENCE * max(1.0 / gain, matters / lag)
        step = weight * miss / (gain * lag - both * both)
        self._keep(
            self.turning * (1.0 + limit(step * (lag * by_gain - both * by_lag), _LARGEST_STEP)),
            self.inertia * (1.0 + limit(step * (gain * by_lag - both * by_gain), _LARGEST_STEP)),
        )
