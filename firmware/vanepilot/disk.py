"""Keeps a tick off the disk while the prompt is using it.

A Pico runs a timer's callback in the middle of a read (see MicroPython's ports/rp2/rp2_flash.c),
and littlefs cannot do two things at once. So the prompt's work goes through `DISK.use`, and a tick
leaves its own disk work for later while `DISK.users` is not zero.
"""

import gc

from vanepilot.constant import const
from vanepilot.errand import ERRAND

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    _Result = TypeVar("_Result")

__all__ = ()

_OPEN_FILE = const(290)  # words of 4 bytes, in one piece
_RETRIES = const(3)
# Between tries. Ticks run meanwhile, each on a swept heap, so their numbers move to its low end.
_COLLECTIONS = const(10)


class Disk:
    def __init__(self) -> None:
        self.users = 0
        self.crowded = False  # the work has found no room, so ticks must wait for it
        self._keeps_room = False
        self._room: list[int] | None = None  # a list, since clearing one frees it at once

    def keep_room(self) -> None:
        """From now on, hold a gap for a file between jobs, so that no tick can split it."""
        self._keeps_room = True
        gc.collect()  # or the next tick's numbers would lie above the job's garbage, and stay there
        try:
            self._room = [0] * _OPEN_FILE
        except MemoryError:
            pass  # there may be such a gap after the next job

    def use(self, work: "Callable[..., _Result]", *arguments: object) -> "_Result":
        """Do some work on the disk. It must be safe to do twice.

        An open file needs 1 kB in one piece. On a full heap the numbers of the ticks that came
        during the work may lie scattered through every such piece, until later ticks renew them.
        """
        ERRAND.give_way()
        if self.users:  # a part of some larger work, which is tried again as a whole
            return work(*arguments)
        failures = 0
        while True:
            self.users = 1
            self.crowded = failures > 0
            if self._room:
                self._room.clear()
                self._room = None  # an emptied list still has the first words of its gap
            try:
                return work(*arguments)
            except MemoryError:
                failures += 1
                if failures > _RETRIES:
                    raise
            finally:
                if self._keeps_room:
                    self.keep_room()
                self.crowded = False
                self.users = 0
            for _ in range(_COLLECTIONS):
                gc.collect()

    def with_room(self, work: "Callable[[], _Result]") -> "_Result":
        """Work that needs much memory is treated as the disk's is, on a board that has little."""
        return self.use(work) if self._keeps_room else work()

    def read(self, path: str, start: int, count: int) -> bytes:
        def work() -> bytes:
            with open(path, "rb") as file:
                file.seek(start)
                return file.read(count)

        return self.use(work)


DISK = Disk()
