"""Reads the TOML files that owners write: boats, scenarios and wiring profiles."""

import re
import tomllib
from pathlib import Path
from typing import Any

from vanepilot_tools.errors import UserError
from vanepilot_tools.textfile import document

FORMAT_VERSION = 1

_DECIMAL_COMMA = re.compile(r"^([^#=\"']+=\s*[-+]?\d+),(\d+)\s*;?(\s*(?:#.*)?)$")
_BOOLEAN = re.compile(r"^([^#=\"']+=\s*)(true|false)\b", re.IGNORECASE)


def tidy(path: Path, lines: list[str]) -> str:
    """Forgive a title line, decimal commas and TRUE. Line numbers stay as they are."""
    tidied = []
    started = False
    for number, line in enumerate(lines, 1):
        text = line.replace("\xa0", " ").strip()
        if not started and text and not text.startswith("#"):
            started = True
            if "=" not in text and not text.startswith("["):
                text = "# " + text
        if comma := _DECIMAL_COMMA.match(text):
            if len(comma[2]) == 3 and not re.search(r"=\s*[-+]?0$", comma[1]):
                raise UserError(
                    f"{path}, line {number}: the comma in '{text}' could mark decimals or "
                    "thousands. Write a point, or leave the comma out"
                )
            text = f"{comma[1]}.{comma[2]}{comma[3]}"
        tidied.append(_BOOLEAN.sub(lambda match: match[1] + match[2].lower(), text))
    return "\n".join(tidied)


def _flatten(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in table.items():
        name = prefix + key.strip().lower()
        if isinstance(value, dict):
            found = _flatten(value, name + ".")
        elif isinstance(value, list):
            found = {name: [_flatten(item) if isinstance(item, dict) else item for item in value]}
        else:
            found = {name: value}
        if twice := flat.keys() & found.keys():
            raise ValueError(f"{min(twice)} is given twice")
        flat.update(found)
    return flat


def read(path: Path) -> dict[str, Any]:
    """The file's values under flat, lower-case, dotted names, less its version."""
    text = tidy(path, document(path))
    try:
        values = _flatten(tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        raise UserError(f"{path}: {error}") from error
    if not values:
        raise UserError(f"{path} holds no settings")
    version = values.pop("version", FORMAT_VERSION)
    if version != FORMAT_VERSION:
        raise UserError(
            f"{path} has version = {version!r}, and this vanepilot reads version {FORMAT_VERSION}"
        )
    return values


def shipped(folder: Path) -> list[str]:
    """Names of the ready-made files in `folder`."""
    return sorted(path.stem for path in folder.glob("*.toml"))


def locate(name: str, folder: Path, what: str) -> Path:
    """`name` as a ready-made file in `folder`, or else as a path."""
    if name.lower() in shipped(folder):
        return folder / f"{name.lower()}.toml"
    if not Path(name).exists():
        raise UserError(f"no {what} '{name}': give a file, or one of {', '.join(shipped(folder))}")
    return Path(name)
