"""Named values checked against a table whose rows are (name, default, unit, allowed, help).

`allowed` is a (low, high) pair of numbers or a tuple of words. A pair of ints takes whole numbers
only. A default may be a function of the other values, which then applies until it is overridden.
"""

from vanepilot.constant import const
from vanepilot.memory import borrow
from vanepilot.rows import RowFile

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from vanepilot.rows import Row

__all__ = ("ON_OFF", "Table", "release_rows")

ON_OFF = ("off", "on")
_FILES: dict[str, RowFile] = {}


def release_rows(keep: str = "") -> None:
    """Forget the defaults of every file but this one, until they are next wanted."""
    for name in list(_FILES):
        if name != keep:
            _FILES.pop(name, None)  # a tick may just have done the same


class Table:
    """A set of values. Subclasses supply the rows, and may check values against each other."""

    file = ""  # the name of a file of rows in tables/
    rows: "tuple[Row, ...]" = ()  # more rows, which the host's tables write in Python

    def __init__(self, values: "dict[str, Any] | None" = None) -> None:
        # The values that were set. A change makes a new dict, so this one may be shared.
        self.given: dict[str, Any] = {}
        self.revision = 0  # rises with each change, so that users know to read again
        # Given the values before they take effect, so that slow work is not left to a tick.
        self.prepare: Callable[[Table], object] | None = None
        if values:
            self.update(values)

    def prepare_with(self, prepare: "Callable[[Table], object] | None") -> None:
        self.prepare = prepare

    def row_file(self) -> RowFile:
        found = _FILES.get(self.file)
        if not found:
            _FILES[self.file] = found = self._open_rows()
        return found

    def _open_rows(self) -> RowFile:
        return RowFile(self.file, {})

    def _find(self, name: str) -> "Row | None":
        row = self._written_row(name)
        if row is None and self.file and isinstance(name, str):
            return self.row_file().row(name)
        return row

    def _written_row(self, name: str) -> "Row | None":
        for row in self.rows:
            if row[0] == name:
                return row
        return None

    def row(self, name: str) -> "Row":
        row = self._find(name)
        if row is None:
            raise borrow("vanepilot.spelling").unknown(name, self.each_name())
        default = self.row_file().derived.get(name, row[1]) if self.file else row[1]
        return (name, default, row[2], row[3], row[4])

    def all_rows(self) -> "tuple[Row, ...]":
        return tuple(self.row(name) for name in self.each_name())

    def each_name(self) -> "Iterator[str]":
        """In the table's own order."""
        if self.file:
            yield from self.row_file().names()
        for row in self.rows:
            yield row[0]

    def names(self) -> list[str]:
        return sorted(self.each_name())

    def __contains__(self, name: str) -> bool:
        return self._find(name) is not None

    def get(self, name: str) -> "Any":
        return self[name]

    def default(self, name: str) -> "Any":
        """The value that it would have if it had not been set."""
        if self.file and isinstance(name, str) and not self._written_row(name):
            rows = self.row_file()
            if name in rows.derived:
                return rows.derived[name](self)
            try:
                return rows.default(name)
            except ValueError:
                pass  # `row` will say that there is no such name
        default = self.row(name)[1]
        return default(self) if callable(default) else default

    def set(self, name: str, value: "Any") -> None:
        """Change one value. None goes back to the default."""
        self.update({name: value})

    def __getitem__(self, name: str) -> "Any":
        given = self.given
        return given[name] if name in given else self.default(name)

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
        checking, merged = None, dict(self.given)
        for name, value in values.items():
            row = self.row(name)
            checking = checking or borrow("vanepilot.checking")  # after the row, to need less room
            if value is None:
                merged.pop(name, None)
            else:
                merged[name] = checking.checked(row, value)
        copy = type(self)()
        copy.assume(merged)
        copy.check()
        return copy

    def assume(self, values: "dict[str, Any]") -> None:
        """Take these in place of all others, unchecked."""
        self.given = values

    def check(self) -> None:
        """Raise ValueError if the values contradict each other."""

    def overrides(self) -> "dict[str, Any]":
        """The values that were set, without the defaults."""
        return dict(self.given)
