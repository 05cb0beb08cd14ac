"""Lets slow work give way to the tick, where no tick can interrupt it.

MicroPython runs one callback at a time. So work that a phone or a radio asks for, which is done in
a callback, must stop now and then to run any tick that is due. At the prompt there is no need.
"""

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

__all__ = ()


class Errand:
    def __init__(self) -> None:
        self.tick: Callable[[], None] | None = None  # runs a tick if one is due

    def run_with(self, tick: "Callable[[], None] | None") -> None:
        self.tick = tick

    def give_way(self) -> None:
        if self.tick:
            self.tick()


ERRAND = Errand()
