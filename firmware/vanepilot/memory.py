"""Keeps seldom-used code out of a board's memory."""

import gc
import json
import sys

from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.errand import ERRAND

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

__all__ = ()

_ON_A_BOARD = sys.implementation.name == "micropython"
_HEAP_IS_SMALL = _ON_A_BOARD and gc.mem_free() + gc.mem_alloc() < 300_000  # type: ignore[attr-defined]
_LEAST_ROOM = const(6000)  # bytes, for a tick's garbage
_ROOM_TO_KEEP = const(30_000)  # with less than this, code that is wanted often is still let go


def free_bytes() -> int:
    """On a board."""
    gc.collect()
    return gc.mem_free()  # type: ignore[attr-defined, no-any-return]


def require_room() -> None:
    """On a board: raise MemoryError now, where it can be explained, and not under way."""
    if free_bytes() < _LEAST_ROOM:
        raise MemoryError


def no_room(*_: object) -> None:
    """Stands in for code that a board has let go of."""
    raise MemoryError


def parsed_together(text: bytearray) -> "list[Any]":
    """The values of a JSON list. Made among garbage, they would leave no gap for a file."""
    if _ON_A_BOARD:
        gc.collect()
    return json.loads(text)  # type: ignore[no-any-return, type-var]  # any buffer will do


def load(name: str) -> "Any":
    """Import a module by its dotted name."""
    # Code that is loaded among garbage splits up the free memory. main.py sets a threshold for
    # collecting, which sees to that during start-up. A large heap can bear it, and collecting there
    # takes most of a tick.
    if _HEAP_IS_SMALL and name not in sys.modules and gc.threshold() < 0 and not ERRAND.tick:
        gc.collect()
    return DISK.use(__import__, name, None, None, ("*",))


def borrow(name: str) -> "Any":
    """Import a module that is needed only for a moment, so that its memory comes back after."""
    module = load(name)
    if _ON_A_BOARD and not ERRAND.tick:  # in an errand, to load it again would delay a tick
        _forget(name)
    return module


def keep_if_room(name: str) -> "Any":
    """Import a module that is wanted often, but that a cramped board can only borrow."""
    cramped = _ON_A_BOARD and name not in sys.modules and free_bytes() < _ROOM_TO_KEEP
    return borrow(name) if cramped else load(name)


def _forget(name: str) -> None:
    package, _, leaf = name.rpartition(".")
    del sys.modules[name]
    if hasattr(sys.modules.get(package), leaf):  # not if its import was cut short
        delattr(sys.modules[package], leaf)


def unload(kept: list[str]) -> None:
    """Let go of every module but these."""
    for name in list(sys.modules):
        if name not in kept:
            _forget(name)
