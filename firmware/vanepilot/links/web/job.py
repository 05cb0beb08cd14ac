"""A check, a calibration or a jog that a phone has started. It goes on a step after each tick."""

from time import ticks_add, ticks_diff, ticks_ms

from vanepilot.board.dialogue import MOVE, Person, Question
from vanepilot.board.loop import Board
from vanepilot.constant import const
from vanepilot.modes import STANDBY, Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.board.dialogue import Steps

# A finger on the button is reported several times in this long. With the tick that then stops the
# motor, it is well under half a second.
_HELD_FOR_MS = const(300)
_MOST_LINES = const(40)
_JOG_EFFORT = const(0.4)
_LONGEST_JOG_MS = const(2000)  # for each press, since an uncalibrated part has no known stops


class Finger(Person):
    """Somebody with a phone."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.said = 0
        self._held_until: int | None = None

    def say(self, line: str) -> None:
        self.lines = self.lines[1 - _MOST_LINES :] + [line]
        self.said += 1

    def press(self) -> None:
        self._held_until = ticks_add(ticks_ms(), _HELD_FOR_MS)

    def let_go(self) -> None:
        self._held_until = None

    def allows_motors(self) -> bool:
        return self._held_until is not None and ticks_diff(self._held_until, ticks_ms()) > 0


def jog(board: Board, person: Person, motor: str, way: int) -> "Steps[None]":
    if motor not in board.outputs or way not in (1, -1):
        raise Refused("the wiring has no such motor")
    direction = board.outputs[motor].direction or 1
    started = ticks_ms()
    try:
        while person.allows_motors() and ticks_diff(ticks_ms(), started) < _LONGEST_JOG_MS:
            board.order("jog", motor, way * direction * _JOG_EFFORT)
            yield 0.0
            board.heed_ctrl_c()
    finally:
        board.order("jog", "", 0.0)


class Job:
    def __init__(self, board: Board) -> None:
        self._board = board
        self.finger = Finger()
        self._kind = ""
        self._steps: Steps[None] | None = None
        self._question: Question | None = None
        self._changes = 0
        self._asked = 0  # the number of the question, so that an answer fits no other
        self._answer: str | None = None
        self._due = 0
        self._press: Any = None  # the one press of a button that may move a motor
        self._failure = ""

    def revision(self) -> int:
        """It changes whenever `report` does."""
        return self._changes + self.finger.said

    def report(self) -> "dict[str, Any]":
        asked = self._question
        return {
            "kind": self._kind,
            "running": self._steps is not None,
            "lines": self.finger.lines,
            "failure": self._failure,
            "question": asked
            and {
                "number": self._asked,
                "text": asked.text,
                "picture": asked.picture,
                "kind": asked.kind,
            },
        }

    def clear(self, kind: str) -> Finger:
        """End any job, and give the person for the next."""
        if self._board.status.mode() != STANDBY:
            raise Refused("go to standby first")
        self.give_up()
        self._changes = self.revision() + 1
        self._kind, self._failure, self.finger = kind, "", Finger()
        return self.finger

    def begin(self, steps: "Steps[None]", press: "Any" = None) -> None:
        self._board.forget_ctrl_c()
        self._steps, self._answer, self._press, self._due = steps, None, press, ticks_ms()
        if press is not None:
            self.finger.press()

    def answer(self, number: int, text: str) -> None:
        """For a question that moves a motor, `text` names the press of the button."""
        if not self._question or number != self._asked:
            raise Refused("that question has been answered")
        if self._question.kind == MOVE:
            self._press = text
            self.finger.press()
        self._question, self._answer = None, text
        self._changes += 1

    def hold(self, press: "Any", held: bool) -> None:
        """A press that has lapsed cannot be taken up again, so a late message moves nothing."""
        if press == self._press and held and self.finger.allows_motors():
            self.finger.press()
        elif press == self._press:
            self.finger.let_go()

    def give_up(self) -> None:
        if self._steps:
            self._steps.close()
            self._end("It was stopped.")

    def work(self) -> None:
        if self._steps and self._board.status.mode() != STANDBY:
            self.give_up()
        if not self._steps or self._question or ticks_diff(ticks_ms(), self._due) < 0:
            return
        try:
            wanted = self._steps.send(self._answer)  # type: ignore[arg-type]
        except (StopIteration, KeyboardInterrupt):
            self._end("")
        except (ValueError, OSError, MemoryError) as error:
            self._end(str(error))
        else:
            self._answer = ""
            self._wait_for(wanted)

    def _wait_for(self, wanted: "Question | float") -> None:
        if isinstance(wanted, Question):
            self._question = wanted
            self._asked += 1
            self._changes += 1
            self.finger.let_go()
        else:  # a little short, so that a wait of one tick does not miss the next
            self._due = ticks_add(ticks_ms(), max(round(1000 * wanted) - 30, 1))

    def _end(self, failure: str) -> None:
        self._steps = self._question = None
        self._failure = failure
        self._changes += 1
