"""Keeps the course in course.cfg, and sails it."""

from vanepilot.board.host import Host
from vanepilot.board.storage.checked_file import exists, read
from vanepilot.board.storage.replacing import use_draft, write_draft
from vanepilot.constant import const
from vanepilot.memory import borrow
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PATH = const("course.cfg")


def stored(station: Host) -> "dict[str, Any]":
    if station.course is not None:
        return dict(station.course)
    try:
        return read(PATH) if exists(PATH) else {}
    except ValueError as error:
        raise Refused("%s cannot be used: %s. Push the course again" % (PATH, error))


def check(course: "dict[str, Any]") -> None:
    try:
        marks, fence, keep_out = course["marks"], course["fence"], course["keep_out"]
        borrow("vanepilot.guidance.chart").Chart(marks, fence, keep_out)
    except (KeyError, TypeError):
        raise Refused("a course has a list of marks, a fence, and a list of areas to keep out of")


def store(station: Host, course: "dict[str, Any]", *order: "Any") -> None:
    """Give the `order`, if there is one, and store the course; or else do neither.

    Otherwise a reset could resume a course that the boat was not sailing.
    """
    check(course)
    on_a_board = station.course is None
    if on_a_board:
        damaged = _is_damaged(station)
        station.storing(lambda: write_draft(PATH, course, keep_old=damaged))
    if order:
        station.order(*order)
    if on_a_board:
        station.storing(lambda: use_draft(PATH))
    else:
        station.keep_course(course)
    station.note_a_new_course()


def _is_damaged(station: Host) -> bool:
    try:
        stored(station)
    except Refused:
        return True
    return False


def exchange(station: Host, course: "dict[str, Any] | None") -> "dict[str, Any]":
    if course is not None:
        if station.status.mark() is not None:
            raise Refused("the pilot is sailing the stored course: go to standby, or engage, first")
        store(station, {name: course.get(name) or [] for name in ("marks", "fence", "keep_out")})
        station.order("drop_course")
    return stored(station)


def sail(station: Host, marks: "Any", first: int, resuming: bool = False) -> None:
    """New marks keep the stored fence. They are stored too, so that a reset resumes them."""
    course = stored(station)
    if marks is None and not course:
        raise Refused("no course is stored: give the marks, or use vanepilot course push")
    fence = course.get("fence", [])
    keep_out = course.get("keep_out", [])
    if marks is None:
        station.order("sail_course", course["marks"], fence, keep_out, first, resuming)
    else:
        course = {"marks": marks, "fence": fence, "keep_out": keep_out}
        store(station, course, "sail_course", marks, fence, keep_out, first)


def stay(station: Host) -> None:
    course = stored(station)
    station.order("hold_station", course.get("fence"), course.get("keep_out"))
