"""The guided calibration. Each part is saved as soon as it is done, and not before."""

from vanepilot.board.calibration import PARTS, fingerprint
from vanepilot.memory import borrow
from vanepilot.pilot import STANDBY, Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.board.loop import Board


class Guide:
    """What the steps for each part have in common."""

    def __init__(self, board: "Board") -> None:
        self.board = board
        self.found: dict[str, Any] = {}  # calibration
        self.measured: dict[str, Any] = {}  # settings

    def ask(self, question: str) -> str:
        answer = input(question + " ").strip().lower()
        if answer in ("q", "quit"):
            raise KeyboardInterrupt
        self.check_standby()
        return answer

    def confirm(self, question: str) -> bool:
        while True:
            answer = self.ask(question + " (y/n)")[:1]
            if answer in ("y", "n"):
                return answer == "y"

    def check_standby(self) -> None:
        if self.board.pilot.mode != STANDBY:
            raise Refused("calibration needs standby")

    def source(self, name: str) -> "Any":
        if name not in self.board.inputs.sources:
            raise Refused("the wiring has no %s sensor" % name)
        return self.board.inputs.sources[name]

    def raw(self, name: str) -> "Any":
        source = self.source(name)
        for _ in range(5):
            raw = source.raw
            if raw is not None:
                return raw
            self.board.sleep(0.05)
        raise Refused("the %s sensor gives no reading: %s" % (name, source.note))


def calibrate(board: "Board", part: str | None) -> None:
    if part is not None and part not in PARTS:
        raise ValueError("the parts to calibrate are %s, not %r" % (", ".join(PARTS), part))
    if board.stores["settings"].damage:
        raise Refused("put the damaged settings back before calibrating")
    parts = [part] if part else board.uncalibrated()
    if not parts:
        print("Everything fitted is calibrated. To redo one, name it: " + ", ".join(PARTS))
    for each in parts:
        guide = Guide(board)
        guide.check_standby()
        print("Calibrating the %s. Enter goes on, and q or Ctrl-C stops." % each)
        steps = borrow("vanepilot.board.guided_" + ("imu" if each in PARTS[4:] else "axes"))
        try:
            getattr(steps, each)(guide)
        except KeyboardInterrupt:
            print("Stopped. The %s's calibration is as it was." % each)
            return
        finally:
            board.end_jog()
        guide.found[each + ".wired"] = fingerprint(board.wiring, each)
        guide.check_standby()
        board.pilot.settings.trial(guide.measured)
        board.calibration.update(guide.found)
        # The settings go first: a power cut between the two then leaves the part uncalibrated.
        if guide.measured:
            board.pilot.settings.update(guide.measured)
            board.write("settings", tuple(guide.measured))
        board.write("calibration")
        results = "".join(", %s = %g" % pair for pair in sorted(guide.measured.items()))
        print("Saved the %s's calibration%s." % (each, results))
        board.sleep(0.2)
