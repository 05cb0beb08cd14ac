"""Named values checked against a table whose rows are (name, default, unit, allowed, help).

`allowed` is a (low, high) pair of numbers or a tuple of words. A pair of ints takes whole numbers
only. A default may be a function of the other values, which then applies until it is overridden.
"""

from vanepilot.memory import borrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from vanepilot.checking import Row

    Index = tuple[dict[str, Any], Callable[[str], Row]]  # the defaults, and what finds a row

ON_OFF = ("off", "on")
_INDEXES: "dict[type, Index]" = {}


def release_rows() -> None:
    """Let go of every table's rows until they are next wanted."""
    _INDEXES.clear()


class Table:
    """A set of values. Subclasses supply `rows`, and may check values against each other."""

    rows: "tuple[Row, ...]" = ()
    # Or a module that holds them as ROWS, which a board then needs in memory only now and then.
    rows_module = ""

    def __init__(self, values: "dict[str, Any] | None" = None) -> None:
        # The values that were set. A change makes a new dict, so this one may be shared.
        self.given: dict[str, Any] = {}
        self.revision = 0  # rises with each change, so that users know to read again
        # Given the values before they take effect, so that slow work is not left to a tick.
        self.prepare: Callable[[Table], object] | None = None
        if values:
            self.update(values)

    def _index(self) -> "Index":
        index = _INDEXES.get(type(self))
        if index is None:
            # The shipped build has one ready, which leaves the rows on flash.
            ready = not self.rows and self.rows_module and borrow(self.rows_module)
            index = getattr(ready, "INDEX", None) or borrow("vanepilot.checking").indexed(self)
            _INDEXES[type(self)] = index
        return index

    def all_rows(self) -> "tuple[Row, ...]":
        return (borrow(self.rows_module).ROWS if self.rows_module else ()) + self.rows

    def row(self, name: str) -> "Row":
        defaults, find = self._index()
        if name not in defaults:
            raise borrow("vanepilot.checking").unknown(name, self.names())
        return find(name)

    def names(self) -> list[str]:
        return sorted(self._index()[0])

    def __contains__(self, name: str) -> bool:
        return name in self._index()[0]

    def get(self, name: str) -> "Any":
        if name in self.given:
            return self.given[name]
        defaults = self._index()[0]
        default = defaults[name] if name in defaults else self.row(name)[1]
        return default(self) if callable(default) else default

    def set(self, name: str, value: "Any") -> None:
        """Change one value. None goes back to the default."""
        self.update({name: value})

    def __getitem__(self, name: str) -> "Any":
        return self.get(name)

    def __setitem__(self, name: str, value: "Any") -> None:
        self.set(name, value)

    def update(self, values: "dict[str, Any]") -> None:
        """Change all of these values or, if one is bad, none of them."""
        trial = self.trial(values)
        if self.prepare:
            self.prepare(trial)
        self.given = trial.given
        self.revision += 1

    def trial(self, values: "dict[str, Any]") -> "Table":
        """A checked copy with these changes. The board's timer may read the original meanwhile."""
        trial: Table = borrow("vanepilot.checking").trial(self, values)
        return trial

    def check(self) -> None:
        """Raise ValueError if the values contradict each other."""

    def overrides(self) -> "dict[str, Any]":
        """The values that were set, without the defaults."""
        return dict(self.given)
