"""Keeps a table in a file that a power cut cannot spoil.

The file is one line, `vanepilot <version> <CRC-32 of the rest>`, and then JSON.
"""

import binascii
import json
import os

from vanepilot.memory import borrow
from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = 1
_LARGEST = 16384


def encode(values: "dict[str, Any]") -> bytes:
    body = json.dumps(values).encode()
    return ("vanepilot %d %08x\n" % (VERSION, binascii.crc32(body))).encode() + body


def decode(data: bytes) -> "dict[str, Any]":
    end = data.find(b"\n")
    words, body = data[: max(end, 0)].split(), data[end + 1 :]
    if len(words) != 3 or words[0] != b"vanepilot":
        raise ValueError("it has no header")
    if words[2] != ("%08x" % binascii.crc32(body)).encode():
        raise ValueError("its checksum is wrong")
    if words[1] != str(VERSION).encode():
        raise ValueError("it is in another version's format")
    values = json.loads(body.decode())
    if not isinstance(values, dict):
        raise ValueError("it holds no table")
    return values


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def read(path: str) -> "dict[str, Any]":
    with open(path, "rb") as file:
        return decode(file.read(min(os.stat(path)[6], _LARGEST)))


class Store:
    def __init__(self, path: str, table: Table) -> None:
        self.path, self.table = path, table
        self.saved: dict[str, Any] = {}
        self.damage: str | None = None
        if exists(path):
            try:
                table.update(read(path))
                self.saved = table.overrides()
            except (OSError, ValueError) as error:
                # The file stays where it is, so every start reports it until the owner saves.
                self.damage = "%s cannot be used: %s" % (path, error)

    def unsaved(self) -> list[str]:
        now = self.table.overrides()
        return sorted(
            name for name in set(now) | set(self.saved) if now.get(name) != self.saved.get(name)
        )

    def save(self, only: tuple[str, ...] | None = None) -> None:
        """Save every value, or `only` these and leave the owner's other trials unsaved."""
        values = self.table.overrides()
        if only is not None:
            values, chosen = dict(self.saved), values
            values.update({name: chosen[name] for name in only})
        borrow("vanepilot.board.safe_write").replace(self.path, encode(values), bool(self.damage))
        self.saved, self.damage = values, None
