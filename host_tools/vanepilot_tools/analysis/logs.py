"""Opens any kind of log, by its content."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol

from vanepilot.board.storage.log_format import MAGIC
from vanepilot_tools import textfile
from vanepilot_tools.analysis.csv_log import CsvLog, is_header
from vanepilot_tools.analysis.nmea_log import NmeaLog
from vanepilot_tools.analysis.pilot_log import PilotLog
from vanepilot_tools.analysis.sample import Sample


class Log(Protocol):
    """Can be read once. Its other attributes fill as it is read."""

    kind: str
    clock: str
    skipped: dict[str, int]
    events: list[tuple[float, str]]
    settings: dict[str, Any]

    def __iter__(self) -> Iterator[Sample]: ...


def open_log(path: Path, progress: textfile.Progress | None = None, full_rate: bool = False) -> Log:
    source = textfile.chunks(path, progress)
    first = next(source, b"")
    chunks = chain([first], source)
    if MAGIC in first[:8192]:
        return PilotLog(chunks, full_rate)
    lines = textfile.split_lines(chunks, path)
    opening = list(islice(lines, 20))
    if any(map(is_header, opening)):
        return CsvLog(chain(opening, lines), str(path))
    return NmeaLog(chain(opening, lines))


def describe_skipped(log: Log) -> str:
    return ", ".join(f"{count} {cause}" for cause, count in sorted(log.skipped.items())) or "none"
