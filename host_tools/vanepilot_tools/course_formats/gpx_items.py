"""How a mission's items ride in GPX, which has no words of its own for most of them.

A person may write "hold 5 min" or "gate" in a mark's comment. Whatever else a mission holds goes in
elements of our own, which other programs pass over.
"""

import json
import re
from typing import Any
from xml.etree.ElementTree import Element

from gpxpy import gpx

from vanepilot.guidance.areas import items_for
from vanepilot.guidance.items import (
    GATE_END,
    LOITER_FOR_EVER,
    LOITER_TIME,
    PLACES,
    WAYPOINT,
    is_placed,
    item_for,
)
from vanepilot_tools.course import Course, Position, Row
from vanepilot_tools.course_formats import mission_fence
from vanepilot_tools.course_formats.mission_item import Item
from vanepilot_tools.errors import UserError

_NAMESPACE = "urn:vanepilot:mission:1"
_HOLD = re.compile(r"\bhold (?:for )?(?:(\d+(?:[.,]\d+)?) ?(s|sec|min|h)[a-z]*|(ever))\b", re.I)
_GATE = re.compile(r"^\s*(gate|(start|finish) line)\s*$", re.I)
_SECONDS = {"s": 1, "sec": 1, "min": 60, "h": 3600}
_SIDES = (None, "port", "starboard")
_FIELDS = 10


def carried(holder: Any, where: str, tag: str = "item") -> list[Item]:
    """Those in our own elements."""
    elements = [each for each in holder.extensions if each.tag == f"{{{_NAMESPACE}}}{tag}"]
    try:
        rows = [json.loads(each.text or "") for each in elements]
        if any(len(row) != _FIELDS or {type(row[0]), type(row[1])} != {int} for row in rows):
            raise ValueError
        return [Item.from_row(row, None, where) for row in rows]
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise UserError(f"{where}: its vanepilot:{tag} must be a list of ten numbers") from error


def _from_words(mark: Any, comment: str) -> Row:
    row = list(item_for(mark))
    if _GATE.match(comment):
        row[0] = GATE_END
    elif hold := _HOLD.search(comment):
        row[0] = LOITER_FOR_EVER if hold[3] else LOITER_TIME
        row[2] = 0.0 if hold[3] else float(hold[1].replace(",", ".")) * _SECONDS[hold[2].lower()]
    return row


def _words(row: Row) -> str:
    if row[0] == GATE_END:
        return "gate"
    if row[0] == LOITER_FOR_EVER:
        return "hold for ever"
    if row[0] in (WAYPOINT, LOITER_TIME) and (row[2] or 0) > 0:
        return f"hold {row[2]:.7g} s"
    way = (row[4] or 0) if row[0] == WAYPOINT else 0
    return f"leave to {'starboard' if way > 0 else 'port'}" if way else ""


def items_at(point: Any, mark: Any, where: str) -> list[Item]:
    """A mark's own item, and any that follow it. An editor may have moved or reworded the mark."""
    said = _from_words(mark, point.comment or "")
    own = (carried(point, where, "mark") or [Item.from_row(said, None, where)])[0]
    if _words(own.row()) != _words(said):
        own = Item.from_row(said, None, where)
    own = own._replace(lat=mark[0] / 1e7, lon=mark[1] / 1e7, name=(point.name or "").strip())
    return [own, *carried(point, where)]


def numbered(items: list[Item]) -> list[Item]:
    """A name that is only the item's number is no name."""
    return [
        item._replace(number=number, name="" if item.name == str(number) else item.name)
        for number, item in enumerate(items, 1)
    ]


def surroundings(
    document: gpx.GPX, fence: list[Position], keep_out: list[list[Position]]
) -> tuple[list[Item], Item | None]:
    """The areas and the home. The carried areas count only while the outlines are unchanged."""
    exact = carried(document, "the fence", "area")
    drawn = mission_fence.read_areas([i for i in exact if i.command in mission_fence.COMMANDS])
    if (drawn.course.fence, drawn.course.keep_out) != (fence, keep_out):
        exact = [Item.from_row(list(row), None, "an area") for row in items_for(fence, keep_out)]
    return exact, next(iter(carried(document, "home", "home")), None)


def _element(tag: str, row: Row) -> Element:
    element = Element(f"{{{_NAMESPACE}}}{tag}")
    element.text = json.dumps(row)
    return element


def _outline(name: str, corners: list[Position]) -> gpx.GPXRoute:
    route = gpx.GPXRoute(name)
    route.points = [gpx.GPXRoutePoint(lat / 1e7, lon / 1e7) for lat, lon in corners]
    return route


def _route(course: Course) -> gpx.GPXRoute:
    route = gpx.GPXRoute("course")
    holder: Any = route
    for number, row in enumerate(course.rows(), 1):
        if row[0] in PLACES and is_placed(row):
            name, words = course.names.get(number, str(number)), _words(row) or None
            holder = gpx.GPXRoutePoint(row[6] / 1e7, row[7] / 1e7, name=name, comment=words)
            route.points.append(holder)
            is_ordinary = any(row == list(item_for((*row[6:8], side))) for side in _SIDES)
            holder.extensions += [] if is_ordinary else [_element("mark", row)]
        else:
            holder.extensions.append(_element("item", row))
    return route


def write_gpx(course: Course) -> str:
    document = gpx.GPX()
    document.creator = "vanepilot"
    document.nsmap["vanepilot"] = _NAMESPACE
    document.routes += [_route(course)] if course.rows() else []
    document.routes += [_outline("fence", course.fence)] if course.fence else []
    document.routes += [_outline("keep out", area) for area in course.keep_out]
    if course.area_rows() != Course([], course.fence, course.keep_out).area_rows():
        document.extensions += [_element("area", row) for row in course.areas]
    document.extensions += [_element("home", course.home_item)] if course.home_item else []
    return str(document.to_xml())
