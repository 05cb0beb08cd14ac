"""One row of a MAVLink mission."""

from typing import NamedTuple

from vanepilot.guidance.items import LOCAL_FRAMES, RELATIVE_ALTITUDE
from vanepilot_tools.course import Course, Position, Row
from vanepilot_tools.course_formats.course_file import position
from vanepilot_tools.errors import UserError

_LARGEST = 3e38  # that a 32-bit float holds


class Item(NamedTuple):
    where: str  # for messages
    command: int
    given: tuple[float | None, ...] = (0.0, 0.0, 0.0, 0.0)  # its parameters. None is "not set"
    lat: float | None = None
    lon: float | None = None
    number: int | None = None  # what a jump calls it
    frame: int = RELATIVE_ALTITUDE
    continues: bool = True
    altitude: float | None = 0.0
    name: str = ""

    @classmethod
    def from_row(cls, row: Row, number: int | None, where: str) -> "Item":
        """A board holds 32-bit floats, so the digits that it did not have are dropped."""
        *given, altitude = (v if v is None else float(f"{v:.7g}") for v in (*row[2:6], row[8]))
        place = row[6] / 1e7, row[7] / 1e7
        return cls(where, row[0], tuple(given), *place, number, row[1], bool(row[9]), altitude)

    def row(self) -> Row:
        numbers = (*self.given, self.altitude)
        fits = 0 <= self.command <= 0xFFFF and 0 <= self.frame <= 0xFF
        if not fits or any(abs(number or 0.0) > _LARGEST for number in numbers):
            raise UserError(f"{self.where}: one of its numbers is out of range")
        place = position(self.lat or 0.0, self.lon or 0.0, self.where)
        return [self.command, self.frame, *self.given, *place, self.altitude, int(self.continues)]

    @property
    def params(self) -> tuple[float, ...]:
        return tuple(value or 0.0 for value in self.given)

    @property
    def is_placed(self) -> bool:
        """A mission writes 0, 0 for "wherever the vehicle is"."""
        return bool(self.lat or self.lon)

    def place(self) -> Position:
        if self.frame in LOCAL_FRAMES:
            raise UserError(f"{self.where}: frame {self.frame} gives metres, not degrees")
        return position(self.lat if self.is_placed else None, self.lon, self.where)


def items_of(course: Course) -> tuple[list[Item], list[Item], Item | None]:
    """For a writer: the mission, the rows of its areas, and its home."""
    mission = [
        Item.from_row(row, number, f"item {number}")._replace(name=course.names.get(number, ""))
        for number, row in enumerate(course.rows(), 1)
    ]
    areas = [Item.from_row(row, None, "the fence") for row in course.area_rows()]
    return mission, areas, Item.from_row(course.home_item, 0, "home") if course.home_item else None
