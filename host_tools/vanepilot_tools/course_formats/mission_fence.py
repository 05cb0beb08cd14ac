"""The fence and the areas to keep out of, from a mission's rows."""

from vanepilot.guidance.areas import (
    FENCE_CIRCLE,
    FENCE_CORNER,
    KEEP_OUT_CIRCLE,
    KEEP_OUT_CORNER,
    circle,
)
from vanepilot_tools.course import Course, Position
from vanepilot_tools.course_formats.course_file import CourseFile, area, only_fence
from vanepilot_tools.course_formats.mission_item import Item
from vanepilot_tools.errors import UserError

COMMANDS = (FENCE_CORNER, KEEP_OUT_CORNER, FENCE_CIRCLE, KEEP_OUT_CIRCLE)
_LARGEST_RADIUS = 1e6  # metres


def _circle(item: Item) -> list[Position]:
    radius = item.params[0]
    if not 0 < radius < _LARGEST_RADIUS:
        raise UserError(f"{item.where}: a circle's radius must be 0 to 1000 km, not {radius:g} m")
    return circle(item.place(), radius, item.command == FENCE_CIRCLE)


def _polygon(items: list[Item]) -> list[Item]:
    """The rows of the first polygon. Each of them says how many there are."""
    first = items[0]
    count = first.params[0]
    rows = items[: max(int(count), 0)]
    alike = all((row.command, row.params[0]) == (first.command, count) for row in rows)
    if not rows or len(rows) != count or not alike:
        raise UserError(
            f"{first.where}: this area is said to have {count:g} corners, and its rows do not agree"
        )
    return rows


def read_areas(items: list[Item]) -> CourseFile:
    fences, keep_out, warnings = [], [], []
    while items:
        first = items[0]
        if first.command in (FENCE_CIRCLE, KEEP_OUT_CIRCLE):
            rows, corners = [first], _circle(first)
            side = "inside" if first.command == FENCE_CIRCLE else "outside"
            warnings.append(
                f"{first.where}: the pilot keeps to {len(corners)} sides, {side} the circle"
            )
        else:
            rows = _polygon(items)
            corners = [row.place() for row in rows]
        if first.command in (FENCE_CORNER, FENCE_CIRCLE):
            fences.append((first.where, area(corners, first.where)))
        else:
            keep_out.append(area(corners, first.where))
        items = items[len(rows) :]
    return CourseFile(Course([], only_fence(fences), keep_out), warnings)
