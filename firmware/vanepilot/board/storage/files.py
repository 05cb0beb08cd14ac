"""Reads checked files, and replaces them so that a power cut leaves the old one or the new."""

import binascii
import json
import os

from vanepilot.board.storage.checked_file import VERSION, encode
from vanepilot.board.storage.packed import unpacked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LARGEST = 16384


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


def save(store: "Any", only: tuple[str, ...] | None) -> None:
    values = store.table.given
    if only is not None:
        values, chosen = dict(unpacked(store.saved)), values
        values.update({name: chosen[name] for name in only})
    replace(store.path, values, bool(store.damage))
    store.saved, store.damage = values, None


def replace(path: str, values: "dict[str, Any]", keep_old: bool) -> None:
    draft = path + ".new"
    with open(draft, "wb") as file:
        file.write(encode(values))
    try:
        read(draft)
    except ValueError:
        raise OSError("%s did not read back: the disk may be full" % draft)
    if keep_old:
        number = 1
        while exists("%s.damaged%d" % (path, number)):
            number += 1
        # Copied, not moved: there must be no moment at which the file is simply absent.
        with open(path, "rb") as old, open("%s.damaged%d" % (path, number), "wb") as copy:
            while block := old.read(512):
                copy.write(block)
    os.rename(draft, path)  # littlefs does this in one step, or not at all
