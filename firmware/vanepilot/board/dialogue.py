"""Work that talks a person through some steps, at the prompt or on a phone.

The steps are a generator. It yields a `Question` and is sent the answer, or else it yields the
seconds that it wants to wait.
"""

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias, TypeVar

    from vanepilot.board.installation import Installation

    _Result = TypeVar("_Result")
    Steps: TypeAlias = "Generator[Question | float, str, _Result]"

TICK = const(0.05)  # seconds
# The kinds of question.
DO = const("do")  # go on when this has been done
MOVE = const("move")  # go on when it is safe for a motor to move
TYPE = const("type")
YES_OR_NO = const("yes or no")


class Question:
    def __init__(self, text: str, picture: str, kind: str) -> None:
        self.text = text
        self.picture = picture  # the cockpit's name for a drawing of it
        self.kind = kind


class Person:
    """Somebody at the prompt. links/web/job.py has somebody with a phone."""

    def say(self, line: str) -> None:
        print(line)

    def allows_motors(self) -> bool:
        return True


def at_the_prompt(board: "Installation", steps: "Steps[None]") -> None:
    try:
        wanted = next(steps)
        while True:
            try:
                answer = _attend_to(board, wanted)
            except KeyboardInterrupt as interruption:
                wanted = steps.throw(interruption)
            else:
                wanted = steps.send(answer)
    except StopIteration:
        pass


def _attend_to(board: "Installation", wanted: "Question | float") -> str:
    if isinstance(wanted, Question):
        return input(
            wanted.text + (" (y/n) " if wanted.kind == YES_OR_NO else " Then press Enter. ")
        )
    if wanted:
        board.sleep(wanted)
    return ""
