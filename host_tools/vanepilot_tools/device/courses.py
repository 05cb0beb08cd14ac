"""Copies a course to a board and back. A mission travels in pieces."""

from dataclasses import replace
from typing import Any
from zlib import crc32

from vanepilot.board.console.courses import VERSION
from vanepilot.board.storage import mission_file
from vanepilot.guidance.chart import MOST_MARKS
from vanepilot_tools.course import Course, Row
from vanepilot_tools.course_formats.mission import from_rows
from vanepilot_tools.device.link import Link, LinkLost
from vanepilot_tools.errors import UserError

_PIECE = 20  # items


def _beside_the_items(course: Course) -> dict[str, Any]:
    found = course.plain() | {"marks": [], "areas": course.areas}
    return found | ({"home": course.home(), "home_item": course.home_item} if course.home() else {})


def stored_in_memory(course: Course) -> dict[str, Any]:
    """As a simulated boat's console holds it."""
    if course.is_plain():
        return course.plain()
    mission = {"count": len(course.rows()), "items": course.rows()}
    return _beside_the_items(course) | {"version": VERSION, "mission": mission}


def stored_on_a_disk(course: Course) -> dict[str, Any]:
    """Each file's values, or its bytes."""
    if course.is_plain():
        return {"course.cfg": course.plain()}
    name, records = mission_file.FILES[0], b"".join(map(mission_file.pack, course.rows()))
    mission = {"file": name, "count": len(course.rows()), "checksum": crc32(records)}
    return {"course.cfg": stored_in_memory(course) | {"mission": mission}, name: records}


def push(link: Link, course: Course) -> list[str]:
    """Gives warnings, if the board can take only the marks."""
    if course.is_plain():
        link.ask("course", course.plain())
        return []
    rows = course.rows()
    try:
        link.ask("mission", 1, rows[:_PIECE])
    except LinkLost:
        raise
    except UserError as refusal:  # it is short of memory, or has an earlier release
        return _push_the_marks(link, course, refusal)
    for at in range(_PIECE, len(rows), _PIECE):
        link.ask("mission", at + 1, rows[at : at + _PIECE])
    link.ask("course", _beside_the_items(course) | {"count": len(rows)})
    return []


def _push_the_marks(link: Link, course: Course, refusal: UserError) -> list[str]:
    if len(course.marks) > MOST_MARKS:
        raise refusal
    link.ask("course", course.plain())
    lost = [
        f"item {stop.item}: it is sailed as an ordinary mark"
        for stop in course.stops
        if stop.hold or stop.gate
    ]
    return [f"only the marks and areas are stored, for one pass, because {refusal}", *lost]


def pull(link: Link) -> Course:
    stored = link.ask("course")
    if not stored:
        raise UserError("the board has no course: vanepilot course push FILE")
    marks = [(mark[0], mark[1], (*mark, None)[2]) for mark in stored["marks"]]
    fence = [(lat, lon) for lat, lon in stored["fence"]]
    course = Course(marks, fence, [[(lat, lon) for lat, lon in a] for a in stored["keep_out"]])
    if "version" not in stored:
        return course
    rows: list[Row] = []
    while more := link.ask("mission", len(rows) + 1):
        rows += more
    areas = replace(course, areas=stored.get("areas", [])).area_rows()
    return from_rows(rows, areas, stored.get("home_item")).course
