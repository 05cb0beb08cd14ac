"""Reads courses from GPX routes and QGC WPL missions, and writes GPX."""

import re
from collections.abc import Iterable
from math import isfinite
from pathlib import Path
from typing import Any

import gpxpy
from gpxpy import gpx

from vanepilot_tools import delimited, textfile
from vanepilot_tools.analysis.sample import Sample
from vanepilot_tools.course import Course, Position
from vanepilot_tools.errors import UserError

_SIDE = re.compile(r"(?:\bto\s+|\()(port|starboard|stbd)\b|^(port|starboard|stbd)$", re.IGNORECASE)
_FENCE = re.compile(r"\s*(geo)?fence\b", re.IGNORECASE)
_KEEP_OUT = re.compile(r"\s*keep[ _-]?out\b", re.IGNORECASE)
# MAVLink's commands.
_WAYPOINTS, _HOME, _JUMP = (16, 17, 18, 19), 20, 177
_MOST_STEPS = 500


def _position(lat: Any, lon: Any, where: str) -> Position:
    if not (isfinite(lat) and isfinite(lon) and abs(lat) <= 90 and abs(lon) <= 180):
        raise UserError(f"{where}: {lat:g}, {lon:g} is not a latitude and a longitude")
    return round(lat * 1e7), round(lon * 1e7)


def _side(point: Any) -> str | None:
    for text in filter(None, (point.type, point.comment, point.description, point.name)):
        if found := _SIDE.search(text.strip()):
            return "port" if (found[1] or found[2]).lower() == "port" else "starboard"
    return None


def _from_gpx(text: str, path: Path) -> Course:
    if "<!entity" in text.lower():
        raise UserError(f"{path} declares XML entities, which no course needs")
    try:
        # It is already decoded, whatever its first line says.
        document = gpxpy.parse(re.sub(r"^.*?(?=<gpx)", "", text, count=1, flags=re.DOTALL))
    except (gpx.GPXException, ValueError) as error:
        raise UserError(f"{path} is not readable GPX: {error}") from error

    def corners(route: Any) -> list[Position]:
        found = [_position(p.latitude, p.longitude, str(path)) for p in route.points]
        return found[:-1] if len(found) > 1 and found[0] == found[-1] else found

    fences = [route for route in document.routes if _FENCE.match(route.name or "")]
    areas = [route for route in document.routes if _KEEP_OUT.match(route.name or "")]
    others = [route for route in document.routes if route not in fences + areas]
    if len(fences) > 1 or len(others) > 1:
        raise UserError(
            f"{path} may have one route to sail, one named fence, and any named keep out"
        )
    points: Any = others[0].points if others else document.waypoints
    marks = [(*_position(p.latitude, p.longitude, str(path)), _side(p)) for p in points]
    return Course(marks, corners(fences[0]) if fences else [], list(map(corners, areas)))


def _from_mission(lines: list[str], first: int, path: Path) -> Course:
    items = []
    for number, line in enumerate(lines[first:], first + 1):
        if line.strip() and not line.lstrip().startswith("#"):
            cells = list(map(delimited.number, delimited.cells(line, delimited.separator(line))))
            if len(cells) < 10 or None in (cells[3], *cells[8:10]):
                raise UserError(f"{path}, line {number}: a mission's row has 12 numbers")
            items.append((number, [cell or 0.0 for cell in cells]))
    marks: list[Any] = []
    jumps: dict[int, float] = {}
    at = 1  # row 0 is home
    for _ in range(_MOST_STEPS):
        if at >= len(items):
            return Course(marks)
        (number, row), at = items[at], at + 1
        if row[3] == _JUMP:
            jumps[number] = jumps.get(number, row[5]) - 1
            at = at if jumps[number] == -1 else max(int(row[4]), 1)
        elif row[3] in (*_WAYPOINTS, _HOME):
            place = items[0][1] if row[3] == _HOME else row
            if any(place[8:10]):
                marks.append((*_position(place[8], place[9], f"{path}, line {number}"), None))
        elif row[3] < 100:  # any other NAV command moves her; DO commands are for other hardware
            raise UserError(
                f"{path}, line {number}: command {row[3]:g} is not one that she can sail"
            )
    raise UserError(f"{path} jumps back for ever: give the jump a number of laps")


def read_course(path: Path) -> Course:
    lines = textfile.document(path)
    header = [n for n, line in enumerate(lines[:20], 1) if line.strip().upper().startswith("QGC")]
    text = "\n".join(lines)
    if not header and "<gpx" not in text:
        raise UserError(f"{path} is neither GPX nor a QGC WPL mission")
    course = _from_mission(lines, header[0], path) if header else _from_gpx(text, path)
    return course.checked(str(path))


def _route(name: str, places: Iterable[Any]) -> gpx.GPXRoute:
    route = gpx.GPXRoute(name)
    for number, (lat, lon, *side) in enumerate(places, 1):
        comment = f"leave to {side[0]}" if side and side[0] else None
        route.points.append(
            gpx.GPXRoutePoint(lat / 1e7, lon / 1e7, name=str(number), comment=comment)
        )
    return route


def course_gpx(course: Course) -> str:
    document = gpx.GPX()
    document.creator = "vanepilot"
    document.routes.append(_route("course", course.marks))
    document.routes += [_route("fence", course.fence)] if course.fence else []
    document.routes += [_route("keep out", area) for area in course.keep_out]
    return str(document.to_xml())


def track_gpx(samples: Iterable[Sample]) -> str | None:
    """None if no sample has a position."""
    document, track, segment = gpx.GPX(), gpx.GPXTrack(), gpx.GPXTrackSegment()
    document.creator, document.tracks, track.segments = "vanepilot", [track], [segment]
    for sample in samples:
        if sample.lat is not None and sample.lon is not None:
            segment.points.append(gpx.GPXTrackPoint(sample.lat / 1e7, sample.lon / 1e7))
    return str(document.to_xml()) if segment.points else None
