"""Reads and writes QGC WPL, the plain-text mission of Mission Planner and MAVProxy."""

import re

from vanepilot.guidance.areas import FENCE_RETURN
from vanepilot.guidance.items import RETURN_HOME, WAYPOINT
from vanepilot_tools import delimited
from vanepilot_tools.course import Course
from vanepilot_tools.course_formats.course_file import CourseFile
from vanepilot_tools.course_formats.mission import read_mission
from vanepilot_tools.course_formats.mission_item import Item, items_of
from vanepilot_tools.errors import UserError

_HEADER = re.compile(r"\W*QGC\W+WPL\W*(\d*)", re.IGNORECASE)
_HAS_HOME_ROW = {"110": True, "120": False}
_COLUMNS = (
    "index", "current", "frame", "command", "parameter 1", "parameter 2", "parameter 3",
    "parameter 4", "latitude", "longitude", "altitude", "continue",
)  # fmt: skip
_OPTIONAL_COLUMNS = 2  # a boat needs neither of the last two


def is_header(line: str) -> bool:
    return bool(_HEADER.match(line))


def _item(cells: list[str], where: str) -> Item:
    if not len(_COLUMNS) - _OPTIONAL_COLUMNS <= len(cells) <= len(_COLUMNS):
        raise UserError(f"{where}: a mission's row has {len(_COLUMNS)} numbers, not {len(cells)}")
    row = {name: delimited.number(cell) for name, cell in zip(_COLUMNS, cells, strict=False)}
    for name, cell in zip(_COLUMNS, cells, strict=False):
        unset = cell.lower() in ("", "nan") and name != "command"
        if row[name] is None and not unset:
            raise UserError(f"{where}: the {name} must be a number, not '{cell[:20]}'")
    return Item(
        where,
        int(row["command"] or 0),
        tuple(row[name] for name in _COLUMNS if name.startswith("parameter")),
        row["latitude"],
        row["longitude"],
        None if row["index"] is None else int(row["index"]),
        int(row["frame"] or 0),
        row.get("continue") != 0,
        row.get("altitude", 0.0),
    )


def read_wpl(lines: list[str]) -> CourseFile:
    items, version, warnings, name = [], None, [], ""
    for number, line in enumerate(lines, 1):
        where = f"line {number}"
        uncommented, _, comment = line.partition("#")
        cells = delimited.cells(uncommented, delimited.separator(uncommented))
        if not cells:
            name = comment.strip(' \t,;"') or name  # as in MAVProxy, it names the next row
            continue
        if version is not None:
            items.append(_item(cells, where)._replace(name=name))
        elif header := _HEADER.match(line):
            version = header[1]
            if version not in _HAS_HOME_ROW:
                raise UserError(f"{where}: QGC WPL 110 and 120 can be read, but not '{version}'")
        else:
            warnings.append(f"{where} is before the QGC WPL heading, and is passed over")
        name = ""
    home = None
    # A file that holds only a fence has no home row, whatever its version.
    if _HAS_HOME_ROW.get(version or "") and items and items[0].command < FENCE_RETURN:
        home = items.pop(0)
        if home.is_placed and all(item.command != RETURN_HOME for item in items):
            warnings.append(f"{home.where}: the first row is the home position, and is not a mark")
    mission = read_mission(items, home)
    return CourseFile(mission.course, warnings + mission.warnings)


def write_wpl(course: Course) -> str:
    """Version 110. The rows of the areas follow the mission's, and a home of 0, 0 is none."""
    mission, areas, home = items_of(course)
    lines = ["QGC WPL 110"]
    for index, item in enumerate([home or Item("", WAYPOINT, frame=0), *mission, *areas]):
        lines += ["# " + " ".join(item.name.split())] * bool(item.name)
        *given, altitude = (
            "nan" if v is None else f"{v:.7g}" for v in (*item.given, item.altitude)
        )
        place = f"{item.lat or 0.0:.7f}", f"{item.lon or 0.0:.7f}"
        cells = (index, int(not index), item.frame, item.command, *given, *place, altitude)
        lines.append("\t".join(map(str, (*cells, int(item.continues)))))
    return "\n".join(lines) + "\n"
