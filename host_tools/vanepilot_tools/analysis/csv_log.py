"""Logs as CSV: written for a spreadsheet, and read back from however it saved them."""

import csv
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

from vanepilot.maths import KNOT
from vanepilot_tools import delimited
from vanepilot_tools.analysis.sample import Sample
from vanepilot_tools.errors import UserError

_IN_KNOTS = ("aws", "boat_speed", "sog")
_WORDS = ("mode", "reference")
_PLAIN = (*_WORDS, "rotor_rpm", "volts", "amps", "rudder_drive", "rig_drive", "rotor_drive")
_UNITS = dict.fromkeys(_IN_KNOTS, "_kn") | dict.fromkeys(_PLAIN, "")
_UNITS |= {"time": "_s", "yaw_rate": "_deg_s", "roll_rate": "_deg_s"}
COLUMNS = {name + _UNITS.get(name, "_deg"): name for name in Sample._fields}


def exported(samples: Iterable[Sample], file: TextIO) -> Iterator[Sample]:
    """Passes the samples on, writing each as it goes."""
    writer = csv.writer(file)
    writer.writerow(COLUMNS)
    scales = [1 / KNOT if name in _IN_KNOTS else 1.0 for name in Sample._fields]
    for sample in samples:
        writer.writerow(
            ""
            if value is None
            else delimited.as_text(value)
            if isinstance(value, str)
            else round(value * scale, 3)
            for value, scale in zip(sample, scales, strict=True)
        )
        yield sample


def is_header(line: str) -> bool:
    return "time_s" in line.lower() and "awa_deg" in line.lower()


class CsvLog:
    kind = "csv"
    clock = "logger"

    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._lines, self._name = lines, name
        self.skipped: dict[str, int] = {}
        self.events: list[tuple[float, str]] = []
        self.settings: dict[str, Any] = {}

    def __iter__(self) -> Iterator[Sample]:
        names: list[str | None] = []
        mark = ","
        for number, line in enumerate(self._lines, 1):
            if is_header(line):
                mark = delimited.separator(line)
                names = [COLUMNS.get(cell.lower()) for cell in delimited.cells(line, mark)]
            elif names and (row := delimited.cells(line, mark)):
                if len(row) > len(names):
                    raise UserError(f"{self._name}, line {number}: more cells than the header has")
                values = self._values(names, row)
                if values and "time" in values:
                    yield Sample(**values)
                else:
                    self.skipped["bad_field"] = self.skipped.get("bad_field", 0) + 1

    def _values(self, names: list[str | None], row: list[str]) -> dict[str, Any] | None:
        values: dict[str, Any] = {}
        for name, cell in zip(names, row, strict=False):
            if name in _WORDS and cell:
                values[name] = cell.lower()
            elif name and cell.lower() not in ("", "na", "n/a", "nan", "null", "-"):
                value = delimited.number(cell)
                if value is None or abs(value) > 1e12:
                    return None
                values[name] = value * KNOT if name in _IN_KNOTS else value
        return values
