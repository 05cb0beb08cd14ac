"""A short zigzag, from which the handling is learnt quickly. Loaded only while it is used."""

from vanepilot.constant import const
from vanepilot.estimate.belief import Belief
from vanepilot.estimate.handling import Handling
from vanepilot.maths import clamp
from vanepilot.memory import borrow
from vanepilot.modes import Refused
from vanepilot.modes.command import Command
from vanepilot.modes.states import ZIGZAG

_SWING = const(10.0)  # degrees off course at which the rudder is reversed
_TOO_FAR = const(40.0)  # degrees off course at which the zigzag is given up
_LEAST_RUDDER = const(1.5)  # degrees
_MOST_RUDDER = const(20.0)  # degrees
_LONGEST = const(180.0)  # seconds
_FEWEST_SWINGS = const(4)
_LEAST_TRUST = const(0.25)

_FIRST_RUDDER = const(5.0)  # degrees
_DURATION = const(60.0)  # seconds
_DURATION_LENGTHS = const(35.0)  # lengths more
_SWING_SECONDS = const(2.0)  # the part of a swing's time that is the same for any boat
_SWING_LENGTHS = const(2.5)  # lengths sailed in a swing
_OVERDUE = const(1.5)  # times the usual swing, after which more rudder is used
_REVERSES_EARLY = const(0.3)  # share of the usual swing's time
_MOST_EASED = const(0.6)  # share of the rudder angle that is kept after a quick swing, at least
_LEAST_TURNING = const(0.1)  # the least `helm.turning` that is proposed
_MOST_TURNING = const(15.0)  # and the most


def _learner_for(belief: Belief) -> Handling:
    """For a board that has no room to learn all the time."""
    learnt = borrow("vanepilot.estimate.handling_learning").LearntHandling
    sea = borrow("vanepilot.estimate.sea").Sea(belief.motion, belief.wind)
    sea.configure(belief.handling.length)
    handling: Handling = learnt(belief.motion, belief.wind, sea)
    handling.tell(*belief.handling.told())
    return handling


class Autotune:
    def __init__(self, command: Command, rate: float) -> None:
        """`rate` is the rudder's."""
        self._command = command
        self._helmsman = command.helmsman
        self._handling = command.belief.handling
        if not command.belief.sea:
            self._handling = _learner_for(command.belief)
        self._alarms = command.alarms.active
        self._motion = command.belief.motion
        self._centre = command.belief.motion.weather_helm
        self._angle = _FIRST_RUDDER
        self._rate = rate
        self._way = 1.0
        self._since_swing = 0.0
        self._seconds = 0.0
        self._duration = min(_DURATION + _DURATION_LENGTHS * self._motion.length_time, _LONGEST)
        self.swings = 0
        self.failure: str | None = None
        self.proposal: dict[str, float] | None = None

    def begin(self) -> "Autotune":
        self._command.check("autotune")
        if self._alarms:
            raise Refused("cannot autotune: an alarm is sounding")
        self._command.obey("autotune")
        self._helmsman.lend_the_rudder(self)
        self._handling.assume(self._handling.turning, self._handling.inertia)
        return self

    @property
    def running(self) -> bool:
        """Any order to the pilot ends it."""
        return self._helmsman.trial is self

    def rudder(self) -> float:
        return self._centre + self._way * self._angle

    def stop(self, failure: str | None = "it was stopped") -> None:
        if self.running:
            self._helmsman.take_the_rudder()
            self.failure = failure

    def advance(self, error: float, relief: float, dt: float) -> None:
        self._seconds += dt
        troubled = self._alarms or self._command.state.name != ZIGZAG or relief
        if troubled or abs(error) > _TOO_FAR:
            self.stop("the boat went far off course, was overpressed, or had an alarm")
        elif self._seconds > self._duration:
            self.stop(self._conclude())
        else:
            self._zigzag(error, dt)
            belief = self._command.belief
            if self._handling is not belief.handling:
                self._handling.learn(belief.seen, self._command.demand, dt)

    def _zigzag(self, error: float, dt: float) -> None:
        """The rudder angle is adjusted until a swing takes a few boat lengths."""
        motion = self._motion
        usual = (
            _SWING_SECONDS + _SWING_LENGTHS * motion.length_time + 2.0 * self._angle / self._rate
        )
        self._since_swing += dt
        if self._since_swing > _OVERDUE * usual:
            self._angle *= 1.0 + dt / usual
        # Reversed early by the turn that is still to come, so that a lively boat stays in bounds.
        coming = error - (motion.turn_rate * _REVERSES_EARLY * usual if motion.gyro else 0.0)
        if coming * self._way < -_SWING:
            self._angle *= (
                clamp(self._since_swing / usual, _MOST_EASED, 1.0) if self.swings else 1.0
            )
            self._way = -self._way
            self._since_swing = 0.0
            self.swings += 1
        self._angle = clamp(self._angle, _LEAST_RUDDER, _MOST_RUDDER)

    def _conclude(self) -> str | None:
        handling = self._handling
        if self.swings < _FEWEST_SWINGS or handling.trust < _LEAST_TRUST:
            return "the boat did not follow the rudder clearly: try in steadier wind"
        self.proposal = {
            "helm.turning": round(clamp(handling.turning, _LEAST_TURNING, _MOST_TURNING), 2),
            "helm.inertia": round(handling.inertia, 2),
        }
        return None
