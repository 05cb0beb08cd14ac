"""Keeps a table in a file that a power cut cannot spoil."""

from vanepilot.board.storage.packed import unpacked
from vanepilot.memory import borrow
from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Store:
    def __init__(self, path: str, table: Table) -> None:
        self.path, self.table = path, table
        self.saved: str | dict[str, Any] = {}
        self.damage: str | None = None
        files = borrow("vanepilot.board.storage.files")
        if files.exists(path):
            try:
                table.update(files.read(path))
                self.saved = table.given
            except (OSError, ValueError) as error:
                # The file stays where it is, so every start reports it until the owner saves.
                self.damage = "%s cannot be used: %s" % (path, error)

    def unsaved(self) -> list[str]:
        if self.saved is getattr(self.table, "held", None):
            return []
        now, saved = self.table.given, unpacked(self.saved)
        return sorted(name for name in set(now) | set(saved) if now.get(name) != saved.get(name))

    def save(self, only: tuple[str, ...] | None = None) -> None:
        """Save every value, or `only` these and leave the owner's other trials unsaved."""
        borrow("vanepilot.board.storage.files").save(self, only)
