"""Starts the links that this board has, and gives them the time that each tick leaves over."""

from time import ticks_add, ticks_diff, ticks_ms

import micropython

from vanepilot.board.console import Console
from vanepilot.board.installation import PERIOD_MS
from vanepilot.board.loop import Board
from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.errand import ERRAND
from vanepilot.memory import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.links.link import Link

__all__ = ("start_links",)

# Milliseconds after a tick began. Until the first, every link has one turn. Until the second, the
# busy ones have more. The rest of the time is the prompt's.
_ONE_TURN_UNTIL = const(44)
_MORE_TURNS_UNTIL = const(40)
_LEAST_REST = const(2)  # ms from the end of the links' work to the next tick, or they miss a turn
_MOST_TURNS = const(8)
_GARBAGE = const(18_000)  # bytes after each tick, as emulated with a phone or a radio flooding
_DEEPEST_PROMPT = const(2500)  # bytes of a Pico's stack. Any deeper, and an order might not fit


class Hub:
    def __init__(self, board: Board, links: "list[Link]") -> None:
        self._board = board
        self._links = links
        self._ended = ticks_ms()

    def serve(self) -> None:
        board = self._board
        deep = board.deepest_stack and micropython.stack_use() > _DEEPEST_PROMPT
        if deep or ERRAND.tick or DISK.users or board.writing:
            return
        # Ticks that run meanwhile bring no more time, or the prompt would never have any.
        began = ticks_add(ticks_ms(), -board.since_the_tick())
        if 0 <= ticks_diff(began, self._ended) < _LEAST_REST:  # calls from the timer have queued up
            return
        ERRAND.run_with(self._tick_if_due)
        try:
            busy, until = self._links, _ONE_TURN_UNTIL
            for _ in range(_MOST_TURNS):
                if not busy or ticks_diff(ticks_ms(), began) > until:
                    break
                busy = [link for link in busy if self._work(link)]
                until = _MORE_TURNS_UNTIL
        finally:
            ERRAND.run_with(None)
            self._ended = ticks_ms()

    def _work(self, link: "Link") -> bool:
        self._tick_if_due()
        try:
            return link.work()
        except KeyboardInterrupt:
            self._board.pass_on_ctrl_c()
        except Exception as error:  # whatever goes wrong in a link, the pilot sails on
            self._board.note("link", "it failed, and carries on: %r" % error)
        return False

    def _tick_if_due(self) -> None:
        board = self._board
        if not board.ticking and board.since_the_tick() >= PERIOD_MS:
            board.on_timer(None)


def start_links(board: Board, console: Console) -> None:
    """Before the first tick, because a radio takes most of a second to start."""
    links = borrow("vanepilot.links.fitting").fit(board, console)
    if links:
        board.after_each_tick(Hub(board, links).serve, _GARBAGE)
