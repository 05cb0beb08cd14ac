"""Reads and writes QGroundControl's .plan, which is a mission, a fence and rally points in JSON."""

import json
from collections.abc import Iterator
from math import isfinite
from typing import Any

from vanepilot.guidance.areas import (
    FENCE_CIRCLE,
    FENCE_CORNER,
    FENCE_RETURN,
    KEEP_OUT_CIRCLE,
    KEEP_OUT_CORNER,
    RALLY_POINT,
)
from vanepilot.guidance.items import WAYPOINT
from vanepilot_tools.course import Course
from vanepilot_tools.course_formats.course_file import CourseFile
from vanepilot_tools.course_formats.mission import read_mission
from vanepilot_tools.course_formats.mission_item import Item, items_of
from vanepilot_tools.errors import UserError

_FENCE_KEYS = {"version", "polygons", "circles", "polygon", "breachReturn"}
_ARDUPILOT, _SURFACE_BOAT = 3, 11


def _number(value: Any) -> float | None:
    """A plan writes null for a parameter that is not set."""
    return float(value) if value is not None and isfinite(float(value)) else None


def _at(where: str, command: int, place: Any, size: float | None = 0.0) -> Item:
    item = Item(where, command, (size, 0.0, 0.0, 0.0), float(place[0]), float(place[1]))
    return item._replace(altitude=_number(place[2]) if len(place) > 2 else 0.0)


def _steps(entry: Any, where: str) -> Iterator[Item]:
    if entry["type"] == "SimpleItem":
        params = entry.get("params") or [entry[f"param{n}"] for n in (1, 2, 3, 4)]
        place = entry.get("coordinate") or params[4:7]  # older plans keep it apart
        lat, lon = (None if degrees is None else float(degrees) for degrees in place[:2])
        yield Item(
            where,
            int(entry["command"]),
            tuple(_number(params[index]) for index in range(4)),
            lat,
            lon,
            number=int(entry["doJumpId"]) if "doJumpId" in entry else None,
            frame=int(entry.get("frame", 0)),
            continues=bool(entry.get("autoContinue", True)),
            altitude=_number(place[2]) if len(place) > 2 else 0.0,
            name=str(entry.get("name", "")),
        )
    elif inner := entry.get("TransectStyleComplexItem", {}).get("Items"):  # a survey's own steps
        for number, each in enumerate(inner, 1):
            yield from _steps(each, f"{where}.{number}")
    else:
        kind = entry.get("complexItemType", entry["type"])
        raise UserError(f"{where}: the file does not list the waypoints of this {kind}")


def _areas(fence: Any) -> Iterator[Item]:
    if unknown := sorted(key for key in fence.keys() - _FENCE_KEYS if fence[key]):
        raise UserError(f"its fence has parts that cannot be read: {', '.join(unknown)}")
    older = [{"polygon": fence["polygon"], "inclusion": True}] if fence.get("polygon") else []
    for number, each in enumerate(older + fence.get("polygons", []), 1):
        where, corners = f"polygon {number}", each["polygon"]
        if not corners:
            raise UserError(f"{where} has no corners")
        command = FENCE_CORNER if each["inclusion"] else KEEP_OUT_CORNER
        yield from (_at(where, command, corner, float(len(corners))) for corner in corners)
    for number, each in enumerate(fence.get("circles", []), 1):
        command = FENCE_CIRCLE if each["inclusion"] else KEEP_OUT_CIRCLE
        circle = each["circle"]
        yield _at(f"circle {number}", command, circle["center"], _number(circle["radius"]))
    if fence.get("breachReturn"):
        yield _at("breachReturn", FENCE_RETURN, fence["breachReturn"])


def read_plan(text: str) -> CourseFile:
    try:
        plan = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise UserError(f"it is not readable JSON: {error}") from error
    if plan.get("fileType") != "Plan":
        raise UserError('it is JSON, but not a QGroundControl plan, whose fileType is "Plan"')
    part = "the mission"
    try:
        mission, items = plan["mission"], list[Item]()
        start = mission.get("plannedHomePosition")
        home = _at("the home position", WAYPOINT, start)._replace(frame=0) if start else None
        for number, entry in enumerate(mission["items"], 1):
            part = f"item {number}"
            items += _steps(entry, part)
        part = "the fence"
        items += _areas(plan.get("geoFence") or {})
        part = "the rally points"
        for number, place in enumerate((plan.get("rallyPoints") or {}).get("points", []), 1):
            items.append(_at(f"rally point {number}", RALLY_POINT, place))
    except UserError:
        raise
    except KeyError as error:
        raise UserError(f"{part} cannot be read, because {error} is missing") from error
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError) as error:
        raise UserError(f"{part} cannot be read: a value is missing or is no number") from error
    return read_mission(items, home)


def _place(item: Item) -> list[float | None]:
    return [item.lat, item.lon, item.altitude]


def _written_fence(areas: list[Item]) -> dict[str, Any]:
    fence: dict[str, Any] = {"version": 2, "polygons": [], "circles": []}
    corners: list[Any] = []
    for item in areas:
        shape = {"version": 1, "inclusion": item.command in (FENCE_CORNER, FENCE_CIRCLE)}
        if item.command in (FENCE_CIRCLE, KEEP_OUT_CIRCLE):
            circle = {"center": _place(item)[:2], "radius": item.params[0]}
            fence["circles"].append(shape | {"circle": circle})
        elif item.command == FENCE_RETURN:
            fence["breachReturn"] = _place(item)
        elif item.command != RALLY_POINT:
            corners.append(_place(item)[:2])
            if len(corners) == item.params[0]:
                fence["polygons"].append(shape | {"polygon": corners})
                corners = []
    return fence


def write_plan(course: Course) -> str:
    """A home of 0, 0 is none. A mark's name is in a key of our own."""
    items, areas, home = items_of(course)
    mission = {"version": 2, "firmwareType": _ARDUPILOT, "vehicleType": _SURFACE_BOAT}
    entries = [
        {"type": "SimpleItem", "command": item.command, "doJumpId": item.number}
        | {"frame": item.frame, "params": [*item.given, *_place(item)]}
        | {"autoContinue": item.continues}
        | ({"name": item.name} if item.name else {})
        for item in items
    ]
    start = _place(home) if home else [0, 0, 0]
    rally = [_place(item) for item in areas if item.command == RALLY_POINT]
    plan = {
        "fileType": "Plan",
        "version": 1,
        "groundStation": "vanepilot",
        "mission": mission | {"plannedHomePosition": start, "items": entries},
        "geoFence": _written_fence(areas),
        "rallyPoints": {"version": 2, "points": rally},
    }
    return json.dumps(plan, indent=2) + "\n"
