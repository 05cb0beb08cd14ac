"""The rows of a table, read one at a time from its file in tables/.

Each line of the file is one row, in JSON: [name, default, unit, allowed, help].
"""

import json
from array import array
from binascii import crc32

from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.memory import parsed_together

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    Row = tuple[str, Any, str, tuple[Any, ...], str]

__all__ = ()

FOLDER = __file__[: __file__.rindex("rows.")] + "tables/"


def _parsed(line: bytes) -> "Row":
    name, default, unit, allowed, text = json.loads(line.decode())
    return name, default, unit, tuple(allowed), text


def _key(name: str) -> int:
    """A checksum that is small enough for MicroPython to hold without making an object of it."""
    return crc32(name.encode()) >> 2


class RowFile:
    """It holds only the defaults, which a tick may need. The rest stays in the file."""

    def __init__(self, table: str, derived: "dict[str, Callable[[Any], Any]]") -> None:
        self.derived = derived  # defaults that replace those in the file
        self._path = FOLDER + table + ".jsonl"
        DISK.use(self._read_defaults)

    def _read_defaults(self) -> None:
        # The defaults are gathered as JSON. As objects they would lie scattered among the garbage
        # of the other columns, and on a full heap that leaves no gap large enough for their list.
        keys, defaults = [], bytearray(b"[")
        self._starts = array("H", [0])  # where each line begins, and the last ends
        with open(self._path, "rb") as file:
            for line in file:
                row = _parsed(line)
                keys.append(_key(row[0]))
                defaults.extend(json.dumps(row[1]).encode() + b",")
                self._starts.append(self._starts[-1] + len(line))
        self._keys = tuple(keys)
        defaults[-1] = ord("]")
        self._defaults = parsed_together(defaults)

    def default(self, name: str) -> "Any":
        """Raises ValueError if there is no such row."""
        return self._defaults[self._keys.index(_key(name))]

    def row(self, name: str) -> "Row | None":
        if _key(name) not in self._keys:
            return None
        row = self._read(self._keys.index(_key(name)))
        return row if row[0] == name else None

    def names(self) -> "Iterator[str]":
        return (self._read(number)[0] for number in range(len(self._keys)))

    def _read(self, number: int) -> "Row":
        start = self._starts[number]
        return _parsed(DISK.read(self._path, start, self._starts[number + 1] - start))
