"""What each alarm means. The manual, the cockpit and `ap.help` all read tables/alarms.jsonl.

Its rows run from the worst alarm to the least. Each has the name, a title, what it means, what the
pilot does, what the crew should do, and the lesser alarms that come of the same cause.
"""

import json

from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.rows import FOLDER

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_KEYS = ("name", "title", "meaning", "response", "advice", "explains")
_LONGEST_ROW = const(600)  # bytes


def explanations() -> "Iterator[dict[str, Any]]":
    start = 0
    while line := DISK.read(FOLDER + "alarms.jsonl", start, _LONGEST_ROW).split(b"\n")[0]:
        yield dict(zip(_KEYS, json.loads(line.decode())))
        start += len(line) + 1


def explanation(name: str) -> "dict[str, Any] | None":
    for row in explanations():
        if row["name"] == name:
            return row
    return None
