"""Moves the tables' units, ranges and help to a file, so a board holds only names and defaults.

The settings' rows would otherwise take 30 kB whenever one is read, which an ESP32 has not to spare.
"""

import ast
import json
from importlib import import_module
from itertools import accumulate

from vanepilot.board.calibration import Calibration
from vanepilot.board.wiring import Wiring
from vanepilot.settings import Settings

TABLES = (Settings, Wiring, Calibration)
# Names come from one string, because a board keeps each short string of a module for ever.
_READER = """
import json
from vanepilot import __path__
_names, _starts, _opened = {names!r}, {starts!r}, []
_defaults = dict(zip(_names.split(), {defaults!r}))
_defaults.update(_worked_out)
def _row(name):
    if not _opened:
        _opened.append(open(__path__ + {file!r}, "rb"))
    number = _names.count(" ", 0, _names.find(" " + name + " "))
    _opened[0].seek(_starts[number])
    unit, allowed, text = json.loads(_opened[0].read(_starts[number + 1] - _starts[number]))
    return name, _defaults[name], unit, tuple(allowed), text
def __getattr__(name):
    if name != "ROWS":
        raise AttributeError(name)
    return tuple(map(_row, _names.split()))
INDEX = _defaults, _row
"""


def _bound(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.ImportFrom):
        return [alias.name for alias in statement.names]
    if isinstance(statement, ast.Assign):
        return [ast.unparse(target) for target in statement.targets]
    return [statement.name] if isinstance(statement, ast.FunctionDef) else []


def _without_rows(source: str, worked_out: list[str]) -> str:
    """Only the defaults that are functions, and what they call, each on its own true line."""
    body, original = ast.parse(source).body, source.splitlines()
    rows = next(statement for statement in body if _bound(statement) == ["ROWS"])
    lines, wanted = [""] * len(original), {"PIN"}  # which is public
    for row in ast.walk(rows):
        if isinstance(row, ast.Tuple) and getattr(row.elts[0], "value", None) in worked_out:
            lines[row.elts[1].lineno - 1] += f"{ast.unparse(ast.Tuple(row.elts[:2]))},"
            wanted |= {node.id for node in ast.walk(row.elts[1]) if isinstance(node, ast.Name)}
    lines[rows.lineno - 1] = "_worked_out = (" + lines[rows.lineno - 1]
    lines[-1] += ")"
    for statement in reversed(body):
        if wanted.intersection(_bound(statement)):
            span = slice(statement.lineno - 1, statement.end_lineno)
            lines[span] = original[span]
            wanted |= {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    return "\n".join(lines)


def move_rows(sources: dict[str, str]) -> tuple[dict[str, str], dict[str, bytes]]:
    """The sources with each table's module replaced, and the files that those modules read."""
    sources, files = dict(sources), {}
    for table in TABLES:
        rows, file = import_module(table.rows_module).ROWS, f"/{table.__name__.lower()}.rows"
        details = [json.dumps(row[2:]).encode() + b"\n" for row in rows]
        files["vanepilot" + file] = b"".join(details)
        path = table.rows_module.replace(".", "/") + ".py"
        kept = _without_rows(sources[path], [row[0] for row in rows if callable(row[1])])
        sources[path] = kept + _READER.format(
            names=" ".join(["", *(row[0] for row in rows), ""]),
            starts=tuple(accumulate(map(len, details), initial=0)),
            defaults=tuple(None if callable(row[1]) else row[1] for row in rows),
            file=file,
        )
    return sources, files
