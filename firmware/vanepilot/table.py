"""Named values checked against a table whose rows are (name, default, unit, allowed, help).

`allowed` is a (low, high) pair of numbers or a tuple of words. A pair of ints takes whole numbers
only. A default may be a function of the other values, which then applies until it is overridden.
"""

from vanepilot.memory import borrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Row = tuple[str, Any, str, tuple[Any, ...], str]

ON_OFF = ("off", "on")
_INDEXES: "dict[type, dict[str, Row]]" = {}


def _likeness(one: str, other: str) -> float:
    marked = "^" + one + "$"
    shared = sum(marked[i : i + 2] in "^" + other + "$" for i in range(len(marked) - 1))
    return shared / (len(one) + len(other) + 2)


def nearest(word: str, words: "Any") -> str:
    """The member of `words` that `word` was most likely meant to be."""
    word = word.lower()[:40]
    return str(max(words, key=lambda candidate: _likeness(word, candidate)))


def allowed_text(row: "Row") -> str:
    """What a row accepts, for a person to read."""
    allowed = row[3]
    if isinstance(allowed[0], str):
        return "one of " + ", ".join(allowed)
    return ("%g to %g %s" % (allowed[0], allowed[1], row[2])).strip()


def _checked(row: "Row", value: "Any") -> "Any":
    allowed = row[3]
    if isinstance(allowed[0], str):
        word = ON_OFF[value] if isinstance(value, bool) else value
        if isinstance(word, str) and word.strip().lower() in allowed:
            return word.strip().lower()
    elif isinstance(value, (int, float)) and not isinstance(value, bool):  # noqa: SIM102
        if allowed[0] <= value <= allowed[1]:
            if isinstance(allowed[0], float):
                return float(value)
            if value == int(value):
                return int(value)
            raise ValueError("%s must be a whole number, not %r" % (row[0], value))
    raise ValueError("%s must be %s, not %r" % (row[0], allowed_text(row), value))


def release_rows() -> None:
    """Let go of every table's rows until they are next wanted."""
    _INDEXES.clear()


class Table:
    """A set of values. Subclasses supply `rows`, and may check values against each other."""

    rows: "tuple[Row, ...]" = ()
    # Or a module that holds them as ROWS, which a board then needs in memory only now and then.
    rows_module = ""

    def __init__(self, values: "dict[str, Any] | None" = None) -> None:
        self._values: dict[str, Any] = {}
        self.revision = 0  # rises with each change, so that users know to read again
        if values:
            self.update(values)

    def _index(self) -> "dict[str, Row]":
        index = _INDEXES.get(type(self))
        if index is None:
            index = _INDEXES[type(self)] = {row[0]: row for row in self.all_rows()}
        return index

    def all_rows(self) -> "tuple[Row, ...]":
        return (borrow(self.rows_module).ROWS if self.rows_module else ()) + self.rows

    def row(self, name: str) -> "Row":
        row = self._index().get(name)
        if row is None:
            guess = nearest(str(name), self.names())
            raise ValueError("unknown setting %r: did you mean %s?" % (name, guess))
        return row

    def names(self) -> list[str]:
        return sorted(self._index())

    def __contains__(self, name: str) -> bool:
        return name in self._index()

    def get(self, name: str) -> "Any":
        if name in self._values:
            return self._values[name]
        default = self.row(name)[1]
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
        self._values = self.trial(values)._values
        self.revision += 1

    def trial(self, values: "dict[str, Any]") -> "Table":
        """A checked copy with these changes. The board's timer may read the original meanwhile."""
        merged = dict(self._values)
        for name, value in values.items():
            row = self.row(name)
            if value is None:
                merged.pop(name, None)
            else:
                merged[name] = _checked(row, value)
        trial = type(self)()
        trial._values = merged
        trial.check()
        return trial

    def check(self) -> None:
        """Raise ValueError if the values contradict each other."""

    def overrides(self) -> "dict[str, Any]":
        """The values that were set, without the defaults."""
        return dict(self._values)
