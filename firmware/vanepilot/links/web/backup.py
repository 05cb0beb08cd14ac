"""Everything that an owner has stored, as one piece of JSON. It holds no password."""

from vanepilot.board.loop import Board
from vanepilot.board.storage.checked_file import exists, read, write
from vanepilot.board.storage.replacing import use_draft, write_draft
from vanepilot.constant import const
from vanepilot.links.web.downloads import with_items
from vanepilot.links.web.http import as_json
from vanepilot.memory import borrow
from vanepilot.modes import STANDBY, Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_FORMAT = const("vanepilot backup")
_VERSION = const(1)
_LEARNT = const("learnt.cfg")


def backup(board: Board) -> "bytes | Iterator[bytes]":
    """The values that are in use, whether or not they have been saved."""
    found: dict[str, Any] = {"format": _FORMAT, "version": _VERSION}
    for table in board.tables:
        if board.stores[table.file].damage:
            raise Refused("no backup was made, because %s" % board.stores[table.file].damage)
        found[table.file] = table.overrides()
    found["course"] = borrow("vanepilot.board.console.courses").stored(board)
    try:
        found["learnt"] = read(_LEARNT) if exists(_LEARNT) else {}
    except ValueError:
        found["learnt"] = {}  # it is soon learnt again
    if not found["course"].get("mission"):
        return as_json(found)
    items = borrow("vanepilot.board.console.courses").items_of(board, found["course"])
    return with_items(items, as_json(found)[:-1] + b',"items":', b"}")


def restore(board: Board, saved: "dict[str, Any]") -> None:
    """Store all of it or, if any part is wrong, none. The board must then be restarted."""
    if board.status.mode() != STANDBY:
        raise Refused("cannot restore: go to standby first")
    if saved.get("format") != _FORMAT:
        raise Refused("that is not a backup from the cockpit")
    if saved.get("version") != _VERSION:
        raise Refused("that backup is from a later release: flash that release first")
    files = {table.file + ".cfg": _checked(type(table), saved) for table in board.tables}
    course = _part(saved, "course")
    courses = borrow("vanepilot.board.console.courses")
    if saved.get("items"):  # or else the page has staged them, since they may be many
        courses.mission(board, 1, saved["items"])
    if isinstance(course.get("mission"), dict):
        course["count"] = course.pop("mission").get("count")
    files["course.cfg"] = course and courses.prepared(board, course, whole="version" not in course)
    learnt = _part(saved, "learnt")

    def store() -> None:
        for path, values in files.items():
            old = board.stores.get(path.partition(".")[0])
            write_draft(path, values, keep_old=bool(old and old.damage))
        for path in files:  # only now, when a full disk can no longer leave half of it done
            use_draft(path)
        write(_LEARNT, learnt)

    board.storing(store)


def _part(saved: "dict[str, Any]", name: str) -> "dict[str, Any]":
    part = saved.get(name)
    if not isinstance(part, dict):
        raise Refused("that backup has no %s" % name)
    return part


def _checked(kind: "Any", saved: "dict[str, Any]") -> "dict[str, Any]":
    table = kind(_part(saved, kind.file))
    if kind.file == "wiring":
        model = borrow("vanepilot.board.models").this_model()
        problems = borrow("vanepilot.board.wiring.pin_rules").problems(table, model)
        if problems:
            raise Refused("nothing was restored, because " + "; ".join(problems))
    values: dict[str, Any] = table.overrides()
    return values
