"""Reads the TOML files that owners write: boats, scenarios and wiring profiles."""

import re
import tomllib
from pathlib import Path
from typing import Any

from vanepilot_tools.errors import UserError
from vanepilot_tools.textfile import document

FORMAT_VERSION = 1
# The parser's time and memory grow as the square of each.
MOST_KEY_PARTS = 8
DEEPEST_NESTING = 8

_DECIMAL_COMMA = re.compile(r"^([^#=\"']+=\s*[-+]?\d+),(\d+)\s*;?(\s*(?:#.*)?)$")
_BOOLEAN = re.compile(r"^([^#=\"']+=\s*)(true|false)\b", re.IGNORECASE)
_NOT_A_TITLE = re.compile(
    r"[a-z_]+\.[a-z_0-9.]*[a-z_]\d*\s*[:\s]\s*(\S+|[\"'].*)|\w+\s*:\s*[-+]?[\d.,]+", re.IGNORECASE
)
_TEXT = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"(?:\\.|[^"\\\n])*"?|\'[^\'\n]*\'?|#[^\n]*',
    re.DOTALL,
)


def _check_depth(path: Path, text: str) -> None:
    bare = _TEXT.sub(lambda found: "\n" * found[0].count("\n"), text)
    depth = 0
    for number, line in enumerate(bare.split("\n"), 1):
        if any(piece.count(".") >= MOST_KEY_PARTS for piece in re.split(r"[=,]", line)):
            raise UserError(f"{path}, line {number}: a name has more than {MOST_KEY_PARTS} parts")
        for bracket in re.findall(r"[][{}]", line):
            depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
            if depth > DEEPEST_NESTING:
                raise UserError(f"{path}, line {number}: nested more than {DEEPEST_NESTING} deep")


def tidy(path: Path, lines: list[str]) -> str:
    """Forgive a title line, decimal commas and TRUE. Line numbers stay as they are."""
    tidied = []
    started = False
    for number, line in enumerate(lines, 1):
        text = line.replace("\xa0", " ").strip()
        if not started and text and not text.startswith("#"):
            started = True
            if "=" not in text and not text.startswith("["):
                if _NOT_A_TITLE.fullmatch(text.partition("#")[0].strip()[:200]):
                    raise UserError(f"{path}, line {number}: write '{text[:40]}' as name = value")
                text = "# " + text
        if comma := _DECIMAL_COMMA.match(text):
            if len(comma[2]) == 3 and not re.search(r"=\s*[-+]?0$", comma[1]):
                raise UserError(
                    f"{path}, line {number}: the comma in '{text}' could mark decimals or "
                    "thousands. Write a point, or leave the comma out"
                )
            text = f"{comma[1]}.{comma[2]}{comma[3]}"
        tidied.append(_BOOLEAN.sub(lambda match: match[1] + match[2].lower(), text))
    whole = "\n".join(tidied)
    _check_depth(path, whole)
    return whole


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
    if str(version).strip() not in (f"{FORMAT_VERSION}", f"{FORMAT_VERSION}.0"):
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
