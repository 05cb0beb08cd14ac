"""Stores a course that is a long one or a mission, or that has MAVLink's own fence items.

A mission arrives in pieces, which are staged. The old course stays in force until the new one has
arrived whole and has been checked.
"""

from vanepilot.board.host import Host
from vanepilot.board.storage.mission_file import FILES, MissionFile, describe, pack, write
from vanepilot.constant import const
from vanepilot.guidance.areas import polygons
from vanepilot.guidance.chart import Chart
from vanepilot.guidance.items import MOST_ITEMS, check, item_for
from vanepilot.modes import Refused

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_MARKS_WITHOUT_A_FILE = const(100)
_PIECE = const(20)  # items
_KEPT = ("marks", "fence", "keep_out", "areas", "home", "home_item")
_FIELDS = const(10)
_WHOLE = {0: 0xFFFF, 1: 0xFF, 6: 900_000_000, 7: 1_800_000_000, 9: 0xFF}  # the most that each holds
_LARGEST_FLOAT = const(3e38)


def items_of(course: "dict[str, Any]") -> "Any":
    """Any stored course, as a sequence of items."""
    mission = course.get("mission")
    if mission:
        return MissionFile(mission) if "file" in mission else mission["items"]
    return [item_for(mark) for mark in course.get("marks", ())]


def piece(course: "dict[str, Any]", first: int) -> "list[Any]":
    items = items_of(course)
    return [items[at] for at in range(max(first, 1) - 1, min(first - 1 + _PIECE, len(items)))]


def _check_form(items: "Any") -> None:
    for item in items:
        sound = isinstance(item, (list, tuple)) and len(item) == _FIELDS
        if not (sound and all(_fits(place, value) for place, value in enumerate(item))):
            raise Refused("an item must be ten numbers, with a latitude and a longitude in range")


def _fits(place: int, value: "Any") -> bool:
    if place in _WHOLE:
        return (
            isinstance(value, int) and -_WHOLE[place] * (place in (6, 7)) <= value <= _WHOLE[place]
        )
    return value is None or (isinstance(value, (int, float)) and abs(value) < _LARGEST_FLOAT)


def spare_file(old: "dict[str, Any]") -> str:
    return FILES[(old.get("mission") or {}).get("file") == FILES[0]]


def stage(station: Host, old: "dict[str, Any]", first: int, items: "Any") -> None:
    _check_form(items)
    if not 1 <= first <= MOST_ITEMS + 1 - len(items):
        raise Refused("a course has 1 to %d marks or items" % MOST_ITEMS)
    if station.course is None:
        records = b"".join(pack(item) for item in items)
        station.storing(lambda: write(spare_file(old), first, records))
    else:
        station.stage(first, items)


def to_store(station: Host, old: "dict[str, Any]", given: "dict[str, Any]") -> "dict[str, Any]":
    """`given` has "count" if that many items have been staged, or else keeps its "mission"."""
    course = {name: given[name] for name in _KEPT if given.get(name)}
    count = given.get("count")
    if len(course.get("marks", ())) > _MARKS_WITHOUT_A_FILE:
        marks = course.pop("marks")
        count = len(marks)
        stage(station, old, 1, [item_for(mark) for mark in marks])
    if count and station.course is None:
        course["mission"] = describe(spare_file(old), count)
    elif count:
        course["mission"] = {"count": count, "items": station.staged[:count]}
    elif given.get("mission") and given["mission"] == old.get("mission"):
        course["mission"] = old["mission"]
    _check_form(course.get("areas", []) + ([course["home_item"]] if "home_item" in course else []))
    if "areas" in course:
        course["fence"], course["keep_out"] = polygons(course["areas"])
    for name in ("marks", "fence", "keep_out"):
        course.setdefault(name, [])
    return course


def check_whole(course: "dict[str, Any]", inside_its_fence: bool) -> None:
    """A ground station sends a mission and its fence apart, so at first they may not agree."""
    items = items_of(course)
    corners = course["fence"] + [corner for area in course["keep_out"] for corner in area]
    chart = Chart((), course["fence"], course["keep_out"], (corners + [(0, 0)])[0])
    if course.get("home"):
        chart.place(course["home"], "home")
    if len(items) or inside_its_fence:
        check(items, chart if inside_its_fence else None)
