"""A table that is seldom read, and so may be held as text in a third of the memory."""

import json

from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def unpacked(held: "str | dict[str, Any]") -> "dict[str, Any]":
    return json.loads(held) if isinstance(held, str) else held  # type: ignore[no-any-return]


class PackedTable(Table):
    held: "str | dict[str, Any]"

    @property  # type: ignore[override]
    def given(self) -> "dict[str, Any]":
        return unpacked(self.held)

    @given.setter
    def given(self, values: "dict[str, Any]") -> None:
        self.held = values
