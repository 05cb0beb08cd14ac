"""Keeps seldom-used code out of a board's memory."""

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# For a second's garbage, and the console.
_ROOM = 8000


def load(name: str) -> "Any":
    """Import a module by its dotted name."""
    return __import__(name, None, None, ("*",))


def borrow(name: str) -> "Any":
    """Import a module that is needed only for a moment, so that its memory comes back after."""
    module = load(name)
    if sys.implementation.name == "micropython":
        _forget(name)
    return module


def _forget(name: str) -> None:
    package, leaf = name.rsplit(".", 1)
    del sys.modules[name]
    if hasattr(sys.modules.get(package), leaf):  # not if its import was cut short
        delattr(sys.modules[package], leaf)


def unload(kept: list[str]) -> None:
    """Let go of every module of ours but these."""
    for name in list(sys.modules):
        if name.startswith("vanepilot.") and name not in kept:
            _forget(name)


def require_room(coming: int = 0) -> None:
    """On a board: raise MemoryError now, where it can be explained, and not under way.

    `coming` bytes are about to be freed.
    """
    gc.collect()
    if gc.mem_free() + coming < _ROOM:  # type: ignore[attr-defined]
        raise MemoryError
