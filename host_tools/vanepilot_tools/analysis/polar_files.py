"""Reads polars in the common layouts, told apart by their content, and writes them for routers."""

import csv
import re
from collections import Counter
from itertools import pairwise
from math import cos, radians
from pathlib import Path

from vanepilot_tools import delimited, textfile
from vanepilot_tools.analysis.polar import ANGLES, Point, Polar
from vanepilot_tools.errors import UserError

_STRONGEST, _FASTEST = 100.0, 150.0
_UNIT = re.compile(r"(?<=\d)\s*(°|deg|kn|kts?|knots)$|^tws\s*=?\s*(?=\d)", re.IGNORECASE)
_NO_DATA = ("", "-", "na", "n/a", "nan", "null")
# The names of rows that are not boat speeds at an angle.
_WINDS = re.compile(r"tws|wind ?(speed|vel)")
_TARGET = re.compile(r"vmg|beat|run|gybe|upwind|downwind|heel|leeway|awa|aws")
_ANGLE = re.compile(r"angle|twa|beat|run|gybe|upwind|downwind")
_OTHER = re.compile(r"vmg|speed|bsp|heel|leeway|awa|aws|app")

Row = tuple[int, list[str]]  # with its line number


class _Problem(Exception):
    """A line number, and what is wrong there."""


def _value(cell: str) -> float | None:
    return delimited.number(_UNIT.sub("", cell))


def _numbers(row: Row) -> list[float]:
    """Zero stands for no data, as it does in ORC's files."""
    found = []
    for cell in row[1]:
        value = 0.0 if cell.lower() in _NO_DATA else _value(cell)
        if value is None or value < 0:
            raise _Problem(row[0], f"'{cell[:30]}' is not a speed or an angle")
        found.append(value)
    return found


def _rows(path: Path) -> list[Row]:
    lines = [
        (number, line.strip("\r\n "))
        for number, line in enumerate(textfile.document(path), 1)
        if line.strip() and not line.lstrip(' \t"').startswith(("#", "!", "//"))
    ]
    # A title may have any punctuation, so the lines that begin with a number decide.
    marks = Counter(
        delimited.separator(line) for _, line in lines if line.lstrip('\t "')[:1].isdigit()
    )
    mark = marks.most_common(1)[0][0] if marks else " "
    return [(number, cells) for number, line in lines if (cells := delimited.cells(line, mark))]


def _is_data(cells: list[str]) -> bool:
    return (
        len(cells) > 1
        and _value(cells[0]) is not None
        and any(_value(c) is not None for c in cells[1:])
    )


def _grid(header: Row, body: list[Row]) -> list[tuple[int, Point]]:
    columns = _numbers((header[0], header[1][1:]))
    rows = [(row[0], _numbers(row)) for row in body]
    for number, values in rows:
        if len(values) > len(columns) + 1:
            raise _Problem(
                number,
                f"{len(values) - 1} speeds for {len(columns)} columns. Are its commas decimal?",
            )
    # Angles run further than winds do, which shows the way that the table lies.
    sideways = max(columns) > _STRONGEST and max(values[0] for _, values in rows) <= _STRONGEST
    return [
        (number, Point(values[0], column, speed) if sideways else Point(column, values[0], speed))
        for number, values in rows
        for column, speed in zip(columns, values[1:], strict=False)
    ]


def _expedition(body: list[Row]) -> list[tuple[int, Point]]:
    points = []
    for row in body:
        tws, *pairs = _numbers(row)
        angles = pairs[::2]
        if (
            len(pairs) % 2
            or len(angles) < 2
            or max(angles) < 90
            or any(b < a for a, b in pairwise(angles[1:]))
        ):
            raise _Problem(
                row[0],
                "with no twa/tws header above it, this should be a wind speed and then pairs of a "
                "rising angle and a speed",
            )
        points += [
            (row[0], Point(tws, twa, speed)) for twa, speed in zip(angles, pairs[1::2], strict=True)
        ]
    return points


def _checked(found: list[tuple[int, Point]]) -> list[Point]:
    points: dict[tuple[float, float], Point] = {}
    for number, point in found:
        if point.tws > _STRONGEST or point.twa > 180 or point.speed > _FASTEST:
            raise _Problem(
                number, f"{point.speed:g} kn at {point.twa:g}° in {point.tws:g} kn is out of range"
            )
        if min(point[:3]) >= 0.01:
            # ORC's beat and run rows may repeat an angle of the main table, rounded differently.
            earlier = points.setdefault(point[:2], point)
            if abs(earlier.speed - point.speed) > 0.1 * point.speed:
                raise _Problem(
                    number, f"a second, different speed for {point.twa:g}° in {point.tws:g} kn"
                )
    return list(points.values())


def _label(row: Row) -> str:
    """A row's name, if it has one in place of an angle."""
    cell = row[1][0].lower()
    return cell if _value(cell) is None and re.search(r"[a-zβγ]{2}", cell) else ""


def _is_numbers(row: Row) -> bool:
    return len(row[1]) > 1 and all(_value(cell) is not None for cell in row[1][1:])


def _header(path: Path, above: list[Row]) -> Row | None:
    """The row of wind speeds, among those above the table."""
    found = [row for row in above if _is_numbers(row) and not _TARGET.search(_label(row))]
    named = [row for row in found if _WINDS.search(_label(row))]
    if named or (found and all(map(_is_numbers, above[above.index(found[-1]) :]))):
        return (named or found)[-1]
    number, cells = above[-1] if above else (0, [""])
    unread = [cell for cell in cells[1:] if _value(cell) is None]
    if unread and 2 * len(unread) < len(cells) - 1 and cells[0].lower().startswith("tw"):
        raise UserError(
            f"{path}, line {number}: the header has '{unread[0][:30]}' where a wind speed should be"
        )
    return None


def _with_targets(header: Row, rows: list[Row]) -> list[tuple[int, Point]]:
    """A grid, and the best angles that its labelled rows give. Their numbers are never speeds."""
    body = [row for row in rows if not _label(row)]
    labelled = [row for row in rows if _label(row) and _is_numbers(row)]
    angles = [
        row for row in labelled if _ANGLE.search(_label(row)) and not _OTHER.search(_label(row))
    ]
    gains = [row for row in labelled if "vmg" in _label(row)]
    if angles and not gains:  # some keep the VMG in rows for 0 and 180 degrees
        ends = [row for row in body if _value(row[1][0]) in (0, 180)]
        if any(not _value(row[1][0]) and any(_numbers(row)) for row in ends):
            gains, body = ends, [row for row in body if row not in ends]
    points = _grid(header, body) if body else []
    winds = _numbers((header[0], header[1][1:]))
    for row in gains if angles else ():
        nearest = min(angles, key=lambda other: (abs(other[0] - row[0]), other[0]))
        values = (_numbers((each[0], each[1][1:])) for each in (nearest, row))
        for tws, twa, vmg in zip(winds, *values, strict=False):
            if abs(twa - 90) > 10:
                points.append((row[0], Point(tws, twa, vmg / abs(cos(radians(twa))))))
    return points


def read_polar(path: Path) -> Polar:
    rows = _rows(path)
    first = next((index for index, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    if first is None:
        raise UserError(f"{path} holds no rows of numbers, so it is not a polar")
    header = _header(path, rows[:first])
    start = rows.index(header) + 1 if header else first
    body = [row for row in rows[start:] if len(row[1]) > 1 and row[1] != (header and header[1])]
    try:
        points = _checked(_with_targets(header, body) if header else _expedition(body))
    except _Problem as problem:
        raise UserError(f"{path}, line {problem.args[0]}: {problem.args[1]}") from problem
    if not points:
        raise UserError(f"{path} holds no speeds")
    return Polar(points)


def write_grid(polar: Polar, path: Path, mark: str) -> None:
    """With tabs it is a .pol, and with semicolons a CSV, as OpenCPN and qtVlm read them."""
    best = (polar.best_vmg(tws, upwind) for tws in polar.curves for upwind in (True, False))
    rows = [["TWA\\TWS", *(f"{tws:g}" for tws in polar.curves)]]
    for twa in sorted({0, *ANGLES, *(round(point.twa + 0.49) for point in best if point)}):
        speeds = (
            polar.at(tws, twa).speed if twa >= polar.closest(tws) else 0 for tws in polar.curves
        )
        rows.append([str(twa), *(f"{speed:.2f}" for speed in speeds)])
    path.write_text("".join(mark.join(row) + "\n" for row in rows), encoding="ascii")


def write_points(polar: Polar, path: Path, origin: str) -> None:
    """A grid cannot say which points were filled, so this does. The rest are `origin`."""
    with path.open("w", newline="", encoding="ascii") as file:
        writer = csv.writer(file)
        writer.writerow(("tws_kn", "twa_deg", "speed_kn", "source", "heel_deg", "leeway_deg"))
        for point in (point for curve in polar.curves.values() for point in curve):
            angles = ("" if angle is None else round(angle, 1) for angle in point[4:])
            source = origin if point.measured else "filled"
            writer.writerow(
                (point.tws, round(point.twa, 1), round(point.speed, 2), source, *angles)
            )
