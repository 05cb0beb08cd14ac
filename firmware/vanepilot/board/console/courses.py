"""Keeps the course in course.cfg, and sails it."""

from vanepilot.board.host import Host
from vanepilot.board.storage.checked_file import exists, read
from vanepilot.board.storage.replacing import use_draft, write_draft
from vanepilot.constant import const
from vanepilot.memory import borrow, load
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PATH = const("course.cfg")
VERSION = const(2)  # version 1 has only marks, a fence and areas to keep out of


def stored(station: Host) -> "dict[str, Any]":
    if station.course is not None:
        return dict(station.course)
    try:
        course = read(PATH) if exists(PATH) else {}
        if course.get("version", 1) > VERSION:
            raise ValueError("it is in a later release's format")
        return course
    except ValueError as error:
        raise Refused("%s cannot be used: %s. Push the course again" % (PATH, error))


def _missions(station: Host) -> "Any":
    if station.short:
        raise Refused("this board has memory for 24 plain marks. A mission fits a Pico 2 W")
    # One at a time, since a tick can run between two imports and not during one.
    load("vanepilot.guidance.chart")
    load("vanepilot.guidance.items")
    load("vanepilot.guidance.areas")
    load("vanepilot.board.storage.mission_file")
    return borrow("vanepilot.board.console.missions")


def prepared(station: Host, given: "dict[str, Any]", whole: bool = True) -> "dict[str, Any]":
    """The course as it will be stored, or Refused. Unless `whole`, it may lie outside its fence."""
    try:
        course = {name: given.get(name) or [] for name in ("marks", "fence", "keep_out")}
        charts = borrow("vanepilot.guidance.chart")
        is_plain = course["marks"] and not any(given.get(name) for name in ("areas", "count"))
        if whole and is_plain and charts.fits_one_chart(course["marks"]):
            charts.Chart(course["marks"], course["fence"], course["keep_out"])
            return course
        missions = _missions(station)
        course = missions.to_store(station, stored_if_sound(station), given)
        course["version"] = VERSION
        missions.check_whole(course, whole)
        return course
    except (KeyError, TypeError, IndexError):
        raise Refused("a course has a list of marks, a fence, and a list of areas to keep out of")


def stored_if_sound(station: Host) -> "dict[str, Any]":
    return {} if _is_damaged(station) else stored(station)


def items_of(station: Host, course: "dict[str, Any]") -> "Any":
    return _missions(station).items_of(course)


def mission(station: Host, first: int, items: "Any") -> "Any":
    """Gives some items of the stored course from the `first`, or stages some of a new one."""
    if items is None:
        return _missions(station).piece(stored(station), first)
    return _missions(station).stage(station, stored_if_sound(station), first, items)


def store(station: Host, course: "dict[str, Any]", *order: "Any") -> None:
    """Give the `order`, if there is one, and store the course; or else do neither.

    Otherwise a reset could resume a course that the boat was not sailing.
    """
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
        store(station, prepared(station, course))
        station.order("drop_course")
    return stored(station)


def sail(station: Host, marks: "Any", first: int, resuming: bool = False) -> None:
    """New marks keep the stored fence. They are stored too, so that a reset resumes them."""
    course = stored(station)
    if marks is None and not course:
        raise Refused("no course is stored: give the marks, or use vanepilot course push")
    fence = course.get("fence", [])
    keep_out = course.get("keep_out", [])
    if marks is None and course.get("mission"):
        items = items_of(station, course)
        if station.course is None:
            items.verify()
        station.order("sail_mission", items, fence, keep_out, first, resuming, course.get("home"))
    elif marks is None:
        station.order("sail_course", course["marks"], fence, keep_out, first, resuming)
    else:
        areas = {"fence": fence, "keep_out": keep_out, "areas": course.get("areas")}
        course = prepared(station, dict(areas, marks=marks))
        store(station, course, "sail_course", marks, fence, keep_out, first)


def stay(station: Host) -> None:
    course = stored(station)
    station.order("hold_station", course.get("fence"), course.get("keep_out"))
