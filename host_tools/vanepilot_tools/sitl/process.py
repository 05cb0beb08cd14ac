"""MicroPython's unix port, made to behave as a board, with the models that answer its calls."""

import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from vanepilot_tools.errors import UserError
from vanepilot_tools.sitl.network import Network
from vanepilot_tools.sitl.wired_boat import WatchdogReset, WiredBoat

_RUNNER = Path(__file__).parent / "on_micropython" / "runner.py"
_HEAP = "4M"  # its objects are twice the size of a board's, so its heap says nothing of one


def find_micropython() -> str:
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    found = shutil.which("micropython", path=search)
    if not found:
        raise UserError("this needs MicroPython's unix port, as the command micropython on PATH")
    return found


class BoardProcess:
    """A subclass says when time may pass at the prompt, in `idle`."""

    def __init__(self, boat: WiredBoat, disk: Path) -> None:
        self.boat = boat
        self.disk = disk
        self.network = Network(boat)
        self.failure: Exception | None = None  # of a model, which ends the run
        self.ended = threading.Event()
        self._process: subprocess.Popen[bytes] | None = None

    def power_up(self, keyboard: int, screen: int) -> None:
        """These two are the file descriptors of its serial port."""
        requests, replies = os.pipe(), os.pipe()
        theirs = (requests[1], replies[0])
        command = [find_micropython(), "-X", f"heapsize={_HEAP}", str(_RUNNER)]
        command += [str(self.disk.resolve()), self.boat.chip, *(f"/dev/fd/{fd}" for fd in theirs)]
        # In a session of its own, so that Ctrl-C reaches it only as a key.
        self._process = subprocess.Popen(
            command, stdin=keyboard, stdout=screen, pass_fds=theirs, start_new_session=True
        )
        for descriptor in theirs:
            os.close(descriptor)
        threading.Thread(target=self._serve, args=(requests[0], replies[1]), daemon=True).start()

    def unplug(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self.ended.wait()

    def _serve(self, requests: int, replies: int) -> None:
        with open(requests) as incoming, open(replies, "wb", buffering=0) as outgoing:
            for line in incoming:
                error: Any = None
                result = None
                try:
                    name, *arguments = json.loads(line)
                    model = next(m for m in (self, self.boat, self.network) if hasattr(m, name))
                    result = getattr(model, name)(*arguments)
                except WatchdogReset:
                    error = "watchdog"
                except OSError as refusal:
                    error = refusal.errno
                except Exception as failure:
                    self.failure = failure if line.endswith("\n") else None
                    break
                try:
                    outgoing.write(json.dumps([self.boat.now, error, result]).encode() + b"\n")
                except BrokenPipeError:
                    break
        self.network.close()
        self.ended.set()

    # From here on, each method answers a call from on_micropython/.

    def advance(self, until: int) -> list[tuple[int, int]]:
        self.network.carry()
        return self.boat.advance(until)

    def idle(self) -> Any:
        """Whether time may pass at the prompt. It may instead be an order: a verb and arguments."""
        return True

    def doing(self, mode: str, asking: str) -> None:
        """The pilot's mode has changed, or the picture of what a calibration is asking for."""
