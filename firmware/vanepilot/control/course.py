"""The course being steered, and the turns that change it."""

from vanepilot.maths import wrap

TACK = "tack"
GYBE = "gybe"
# A turn is over once the boat is this near her new course.
_ARRIVED = 12.0


class Course:
    def __init__(self) -> None:
        self.target = 0.0
        self.turn: str | None = None
        self._way = 0.0

    def begin(self, target: float, awa: float, turn: str | None = None) -> None:
        """Steer for `target`: through the wind if `turn` says so, and otherwise the short way."""
        self.target = target
        if turn is None and target * awa < 0.0 and abs(wrap(awa - target)) > 2 * _ARRIVED:
            turn = TACK if abs(target) + abs(awa) <= 180.0 else GYBE
        self.turn = turn
        self._way = 1.0 if (target < 0.0) == (turn == TACK) else -1.0

    def error(self, awa: float) -> float:
        """Degrees that the boat must turn to starboard."""
        error = wrap(awa - self.target)
        if self.turn is None:
            return error
        to_go = (error * self._way + 45.0) % 360.0 - 45.0
        if to_go < _ARRIVED:
            self.turn = None
        return to_go * self._way
