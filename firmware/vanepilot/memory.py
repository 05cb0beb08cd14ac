"""Keeps seldom-used code out of a board's memory."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    """Import a module by its dotted name."""
    return __import__(name, None, None, ("*",))


def borrow(name: str) -> "Any":
    """Import a module that is needed only for a moment, so that its memory comes back after."""
    module = load(name)
    if sys.implementation.name == "micropython":
        package, leaf = name.rsplit(".", 1)
        del sys.modules[name]
        delattr(sys.modules[package], leaf)
    return module
