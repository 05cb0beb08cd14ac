"""A boat file as the board sees it: settings, and optionally its wiring and calibration."""

import os
import shutil
from pathlib import Path
from typing import Any

import tomlkit

from vanepilot.board.calibration import Calibration
from vanepilot.board.wiring import Wiring
from vanepilot.board.wiring.pin_rules import problems
from vanepilot_tools import textfile, tomlfile
from vanepilot_tools.errors import UserError
from vanepilot_tools.shipped_files import PROFILES
from vanepilot_tools.sim.boat import BOARD_ONLY, PRESETS, load_boat

Values = dict[str, Any]
PREFIXES = ("", *BOARD_ONLY)  # of the board's three tables, in a boat file


def load_profile(name: str) -> Values:
    """A wiring profile by name or path, checked against its chip."""
    path = tomlfile.locate(name, PROFILES, "wiring profile")
    values = tomlfile.read(path)
    try:
        wiring = Wiring(values)
    except ValueError as error:
        raise UserError(f"{path}: {error}") from error
    if found := problems(wiring):
        raise UserError(f"{path}: {'; '.join(found)}")
    return wiring.overrides()


def load_tables(name: str) -> list[Values]:
    """The settings, wiring and calibration in a boat file."""
    tables = [load_boat(name).settings().overrides()]
    values = tomlfile.read(tomlfile.locate(name, PRESETS, "boat"))
    for prefix, kind in zip(BOARD_ONLY, (Wiring, Calibration), strict=True):
        share = {key.removeprefix(prefix): values[key] for key in values if key.startswith(prefix)}
        try:
            tables.append(kind(share).overrides())
        except ValueError as error:
            raise UserError(f"{name}, under [{prefix[:-1]}]: {error}") from error
    return tables


def same(one: Any, other: Any) -> bool:
    """A board keeps only about seven digits."""
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= 2e-6 * max(abs(one), abs(other))
    return bool(one == other)


def _put(table: Any, name: str, value: Any) -> None:
    """Set or, for None, remove a dotted name, under whatever case the file spells it in."""
    keys = {key.lower(): key for key in table}
    first, _, rest = name.partition(".")
    if name in keys or not rest:
        if value is None:
            del table[keys[name]]
        else:
            table[keys.get(name, name)] = value
        return
    if first not in keys:
        table[first] = tomlkit.table(is_super_table="." in rest)
    _put(table[keys.get(first, first)], rest, value)


def save_tables(path: Path, tables: list[Values]) -> None:
    """Make the file hold these values. Its comments and its [sim] part stay as they are."""
    old: list[Values] = [{}, {}, {}]
    page = tomlkit.parse(f"version = {tomlfile.FORMAT_VERSION}\n")
    if path.exists():
        old = load_tables(str(path.resolve()))
        page = tomlkit.parse(tomlfile.tidy(path, textfile.document(path)) + "\n")
        shutil.copy(path, path.with_name(path.name + ".bak"))
    for prefix, before, after in zip(PREFIXES, old, tables, strict=False):
        for name in sorted(before.keys() | after.keys()):
            value = after.get(name)
            if not same(before.get(name), value):
                tidy = float(f"{value:.7g}") if isinstance(value, float) else value
                _put(page, prefix + name, tidy)
    draft = path.with_name(path.name + ".new")
    draft.write_text(tomlkit.dumps(page), encoding="utf-8")
    os.replace(draft, path)
