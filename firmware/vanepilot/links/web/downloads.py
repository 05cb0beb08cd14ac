"""The long answers, each made a piece at a time: the page, the tables of settings and the log."""

import os
import struct

from vanepilot.board.storage.log_files import LogFiles
from vanepilot.board.storage.log_format import FAST, HEADER, HEADER_SIZE
from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.links.web.http import Request, Response, as_json
from vanepilot.rows import FOLDER
from vanepilot.table import Table

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

PAGE = {"/": "index.html", "/cockpit.css": "cockpit.css", "/cockpit.js": "cockpit.js"}
_KINDS = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_PIECE = const(1590)  # bytes, which fill two segments once they are framed
_ROW_KEYS = ("name", "value", "unit", "allowed", "help", "is_set")


def _pieces(path: str) -> "Iterator[bytes]":
    """No file is left open, since the recorder may write to the disk between two pieces."""
    start = 0
    try:
        while piece := DISK.read(path, start, _PIECE):
            start += len(piece)
            yield piece
    except OSError:
        pass  # the recorder has removed it, to make room


def page(request: Request) -> Response:
    name = PAGE[request.path]
    packed = "gzip" in request.headers.get("accept-encoding", "")
    path = FOLDER + "page/" + name + (".gz" if packed else "")
    DISK.use(os.stat, path)
    kind = _KINDS[name.rpartition(".")[2]] + "; charset=utf-8"
    return Response(_pieces(path), kind, more="Content-Encoding: gzip\r\n" if packed else "")


def rows(table: Table) -> "Iterator[bytes]":
    given, before = table.overrides(), b"["
    for name in table.each_name():
        row = table.row(name)
        value = given[name] if name in given else table.default(name)
        yield before + as_json(dict(zip(_ROW_KEYS, (name, value) + row[2:] + (name in given,))))
        before = b","
    yield b"]"


def with_items(items: "Any", before: bytes, after: bytes) -> "Iterator[bytes]":
    """A course's items as a JSON list, between two other pieces of text."""
    yield before + b"["
    piece, comma = b"", b""
    for item in items:
        piece, comma = piece + comma + as_json(item), b","
        if len(piece) > _PIECE // 2:
            yield piece
            piece = b""
    yield piece + b"]" + after


def log(files: LogFiles) -> "Iterator[bytes]":
    found = []
    for kind in ("log", "fast"):
        for number in list(files.numbers[kind]):
            path = "log/%d.%s" % (number, kind)
            for piece in _pieces(path):
                if len(piece) >= HEADER_SIZE:
                    _, _, block, _, run, _ = struct.unpack_from(HEADER, piece)
                    # A slow file is opened after its first fast ones, but holds their settings.
                    found.append((run, block == FAST, number, path))
                break
            yield b""
    for file in sorted(found):
        yield from _pieces(file[-1])
