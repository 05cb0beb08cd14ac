"""Sails a course: keeps the helmsman's target up to date, and orders or asks for each turn."""

from vanepilot.constant import const
from vanepilot.estimate.fix import LOST_AFTER, Fix, size
from vanepilot.estimate.wind import true_wind
from vanepilot.guidance.fence import Fence
from vanepilot.guidance.marks import Marks
from vanepilot.guidance.progress import Progress
from vanepilot.guidance.tactics import Tactics
from vanepilot.maths import sign, wrap
from vanepilot.memory import load
from vanepilot.modes.command import Command
from vanepilot.modes.course import APPARENT, TRUE
from vanepilot.modes.states import GYBE, ON_COURSE, TACK
from vanepilot.settings import Settings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.guidance.avoidance import Avoidance
    from vanepilot.guidance.traffic import Traffic

_NOTICE = const(20.0)  # seconds before a turn is due, that a person is asked for it

_WIND_PER_SPEED = const(2.6)  # apparent wind over boat speed, with no anemometer
_LEAST_WIND = const(2.0)  # m/s
_STAGES = const(4)  # calls among which the slow work is shared
_DECIDING = const(3)  # the stage that chooses the course
_DECIDES_EVERY = const(4.0)  # calls; _STAGES as a float
_SETTLED = const(0.4)  # turn times after a turn, before the boat is steady or may turn again
_STEADY_TURN = const(5.0)  # deg/s
_WIND_SETTLED = const(0.2)  # turn times after a turn, before the wind is believed
_FENCE_REACH = const(4.0)  # turn times of sailing within which an edge is watched
_JUMPING_FOR = const(2.0)  # seconds
_FENCE_NOTICE = const(2.0)  # turn times, besides _NOTICE
_GATHERING = const(15.0)  # degrees freer, to gather way for a tack
_SETTLED_IN_HASTE = const(0.1)  # turn times between turns, near a fence or on station
# Degrees, the sum of the two wind angles; a tack is preferred near 180.
_GYBES_BEYOND = const(190.0)
_TACKING_SPEED = const(1.2)  # times `tack.speed`
_WAITS_FOR_SPEED = const(2.0)  # turn times
# Five degrees each side of a heading make a reach only 0.4% longer. On a beat or a run they cost
# more, because the boat's speed changes with them.
_WANDERING_COSTS = const(0.06)
_PINCHING_COSTS = const(0.15)


class Navigator:
    navigates = True

    def __init__(
        self,
        command: Command,
        fix: Fix,
        marks: Marks,
        fence: Fence,
        tactics: Tactics,
        progress: Progress,
    ) -> None:
        self._command = command
        self._seen = command.belief.seen
        self._wind = command.belief.wind
        self.fix = fix
        self.marks = marks
        self.fence = fence
        self.tactics = tactics
        self._progress = progress
        self.twa = self.true_wind()[0]  # the true wind angle that the pilot means to sail
        self._heading: float | None = None  # or the heading, when the boat can fetch its point
        self._side = sign(self.twa)
        self._since_turn = tactics.turn_time
        self._stage = 0
        self._waited = 0.0
        self._slow_for = 0.0
        self.due = 0.0  # the angle on the other side, when it is time to turn to it
        self._gave_up_at = -1  # the count of orders when it feathered for want of a fix
        self._goal = 0.0, 0.0, 0.0
        self.avoidance: Avoidance | None = None

    def configure(self, settings: Settings) -> None:
        self._automatic = settings["nav.turns"] == "auto"
        self._reckons = settings["nav.reckon"]

    def keep_clear_of(self, traffic: "Traffic") -> None:
        avoidance = load("vanepilot.guidance.avoidance").Avoidance
        self.avoidance = avoidance(traffic, self.fix, self.fence, self.tactics)

    def begin(self) -> None:
        self._command.engage(APPARENT if self._wind.twa is None else TRUE)
        self._command.helmsman.follow(self)

    def carry_on(self) -> None:
        """Take up the course again, from wherever a person has left the boat."""
        seen, fix = self._seen, self.fix
        self._command.engage(APPARENT)
        self._command.helmsman.follow(self)
        north, east = fix.north, fix.east
        if seen.lat is not None and seen.lon is not None:
            fix.move_to(seen.lat, seen.lon)
        self.fence.look(fix.north, fix.east, size(fix.north - north, fix.east - east), 0.0)

    def care(self) -> float:
        """What an error costs in time to the mark, against what it costs on a held angle."""
        return _PINCHING_COSTS if self._heading is None else _WANDERING_COSTS

    def true_wind(self) -> tuple[float, float]:
        wind, speed = self._wind, self.fix.speed
        if wind.twa is not None and wind.tws is not None:
            return wind.twa, wind.tws
        return true_wind(wind.awa, wind.aws or max(_WIND_PER_SPEED * speed, _LEAST_WIND), speed)

    def follow(self, dt: float) -> None:
        """Called even in a turn."""
        command = self._command
        fix = self.fix
        twa = self.true_wind()[0]
        compass = command.belief.compass.heading
        turn = self._wind.turning()
        fix.reckon(self._seen, compass, turn, twa, dt)
        self._since_turn = 0.0 if command.state.turn else self._since_turn + dt
        self._waited += dt
        self.marks.think(dt)
        if self.avoidance:
            self.avoidance.think()
        # The slow work takes turns.
        self._stage = stage = (self._stage + 1) % _STAGES
        if stage == 1:
            steady = (
                self._since_turn > _SETTLED * self.tactics.turn_time and abs(turn) < _STEADY_TURN
            )
            fix.correct(self._seen, twa, steady and compass is not None)
            self._mind_the_fix()
        elif stage == 2:
            waited = self._waited
            self._waited = 0.0
            if self._since_turn > _WIND_SETTLED * self.tactics.turn_time and not self._wind.blind:
                self.tactics.watch(twa, self.true_wind()[1], waited)
            self._goal = self.marks.aim(fix.north, fix.east)
            point = self.marks.points[self.marks.index]
            if self._automatic and self.avoidance and self.avoidance.ship:
                self._progress.start_again()
            self._progress.update(point, size(point[0] - fix.north, point[1] - fix.east))
            pace = max(fix.speed, self.tactics.conditions.speed) + size(
                fix.tide_north, fix.tide_east
            )
            self.fence.look(
                fix.north, fix.east, pace * waited, _FENCE_REACH * pace * self.tactics.turn_time
            )

    def _mind_the_fix(self) -> None:
        command, fix, alarms = self._command, self.fix, self._command.alarms
        jumping = fix.jumping and fix.age > _JUMPING_FOR
        alarms.set("gps_jumping", jumping, "the fix is not where the boat can be")
        alarms.set("gps_lost", fix.lost, "the pilot reckons for nav.reckon, then feathers")
        adrift = command.state.feathered and self.fence.is_at_an_edge()
        cause = "the boat is drifting over it" if adrift else "the boat is making its way back"
        alarms.set("fence_crossed", self.fence.crossed or adrift, cause)
        alarms.set("mark_missed", self.marks.missed, "the boat could not get within nav.radius")
        alarms.set(
            "losing_ground", self._progress.losing, "the boat is being set away from its mark"
        )
        if fix.age > max(self._reckons, LOST_AFTER + 1.0) and command.state.after("fix lost"):
            command.obey("fix lost")
            alarms.sound("gps_lost", "the pilot has reckoned for nav.reckon, and has feathered")
            self._gave_up_at = command.orders
        elif self._gave_up_at == command.orders and not fix.age and self._automatic:
            command.obey("fix found")

    def move_the_target(self, dt: float) -> None:
        command, tactics, course = self._command, self.tactics, self._command.course
        if self._wind.blind or command.state.feathered or not tactics.conditions.speed:
            return
        twa = self.true_wind()[0]
        side = sign(course.target)
        if side != self._side:
            self._side = side
            self.twa = side * abs(self.twa)
            self._heading = None
        if self._stage == _DECIDING:
            self._decide(side, twa, _DECIDES_EVERY * dt)
            if command.state.turn:
                return
        wanted = self.twa
        if self._heading is not None:  # a shift must not take the boat off its line
            off_bow = side * (twa - wrap(self._heading - self.fix.heading))
            wanted = side * min(max(off_bow, tactics.beat), tactics.run)
        reference, target = self._as_a_target(wanted)
        course.retarget(target, reference)

    def _as_a_target(self, twa: float) -> tuple[str, float]:
        if self._wind.twa is not None:
            return TRUE, twa
        return APPARENT, true_wind(twa, self.true_wind()[1], -self.fix.speed)[0]

    def plan(self, side: float, north: float, east: float, slack: float) -> float:
        tactics = self.tactics
        twa = tactics.choose(side, north, east, slack, self.marks.way)
        if twa * side < 0.0:
            holding_on = side * (tactics.beat if abs(twa) + abs(self.twa) < 180.0 else tactics.run)
            if self.marks.carried_round(tactics.velocity(holding_on)):
                twa = holding_on
        if self.avoidance:
            clear = self.avoidance.steer(self.twa, twa, (north, east), self.marks.finished)
            if self._automatic:
                twa = clear
            else:
                self.avoidance.advise(self._command.alarms)
        return tactics.keep_clear(side, twa, north, east)

    def _decide(self, side: float, twa: float, dt: float) -> None:
        tactics = self.tactics
        north, east, slack = self._goal
        wanted = self.plan(side, north, east, slack)
        turning = wanted * side < 0.0
        self.due = wanted if turning and self._since_turn > _SETTLED * tactics.turn_time else 0.0
        if not self._automatic:
            if not turning:
                ahead = tactics.velocity(wanted)
                soon = north - _NOTICE * ahead[0], east - _NOTICE * ahead[1]
                passed = soon[0] * north + soon[1] * east < 0.0
                then = tactics.choose(side, soon[0], soon[1], slack, self.marks.way)
                turning = (not passed and then * side < 0.0) or bool(
                    self.fence.threat(ahead, _FENCE_NOTICE * tactics.turn_time + _NOTICE)
                )
            self._command.alarms.set(
                "turn_wanted", turning, "it is time to tack or gybe: give the order"
            )
        elif turning and self._turn(wanted, twa, dt):
            return
        if wanted * side < 0.0:  # until then, as near to that turn as the boat can sail
            gathering = self._slow_for > 0.0
            upwind = abs(wanted) + abs(twa) < 180.0 or self.marks.finished
            wanted = side * (tactics.beat + _GATHERING * gathering if upwind else tactics.run)
        self.twa = wanted
        free = tactics.beat < abs(wanted) < tactics.run
        self._heading = tactics.conditions.wind - wanted if free else None

    def _turn(self, wanted: float, twa: float, dt: float) -> bool:
        """Tack or gybe, if the boat is ready to."""
        command, tactics, manoeuvre = self._command, self.tactics, self._command.manoeuvre
        if self._wind.calm:
            return False
        threatened = self.fence.threat(tactics.velocity(twa), tactics.turn_time)
        if self._since_turn < tactics.turn_time * (
            _SETTLED_IN_HASTE if threatened or self.marks.finished else _SETTLED
        ):
            return False
        may_gybe = manoeuvre.may_gybe and not command.boom_would_slam()
        kind = GYBE if may_gybe and abs(wanted) + abs(twa) > _GYBES_BEYOND else TACK
        speed = self._seen.boat_speed
        slow = speed is not None and speed < _TACKING_SPEED * manoeuvre.least_speed
        self._slow_for = self._slow_for + dt if slow and kind == TACK else 0.0
        if may_gybe and (manoeuvre.fell_back or self._slow_for > tactics.turn_time):
            kind = GYBE
        elif self._slow_for and self._slow_for < _WAITS_FOR_SPEED * tactics.turn_time:
            return False
        command.enter(ON_COURSE)
        self.twa = wanted
        self._side = sign(wanted)
        self._heading = None
        self._slow_for = 0.0
        command.course.set(*self._as_a_target(wanted))
        manoeuvre.begin(kind, true_wind(wanted, self.true_wind()[1], -self.fix.speed)[0])
        return True
