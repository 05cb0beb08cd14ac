"""Precompiles the firmware into a copy of the board's file system."""

import shutil
import subprocess
import tempfile
from functools import lru_cache
from pathlib import Path

import mpy_cross

import vanepilot
from vanepilot_tools.device.flatten import traceback_name
from vanepilot_tools.device.rows_on_flash import move_rows
from vanepilot_tools.device.slim import slim_package
from vanepilot_tools.errors import UserError
from vanepilot_tools.shipped_files import START_UP


def build_firmware(folder: Path, debug: bool = False) -> list[Path]:
    """Returns the files written, relative to `folder`. `debug` keeps every name and folder."""
    package = Path(vanepilot.__file__).parent
    stale = folder / package.name
    if any(stale.rglob("*.py")) or ((folder / "main.py").exists() and not stale.exists()):
        raise UserError(f"{folder} holds files that a build did not make: choose another folder")
    shutil.rmtree(stale, ignore_errors=True)
    sources = tuple(
        (path.relative_to(package.parent).as_posix(), path.read_text(encoding="utf-8"))
        for path in sorted(package.rglob("*.py"))
    )
    files, moved = _compiled(sources, debug)
    start_up = {name: _start_up(name, moved) for name in ("boot.py", "main.py")}
    for name, data in (files | start_up).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return [Path(name) for name in files | start_up]


@lru_cache(maxsize=2)
def _compiled(
    texts: tuple[tuple[str, str], ...], debug: bool
) -> tuple[dict[str, bytes], dict[str, str]]:
    """Each file by its path on the board, and the modules' new names. It takes some seconds."""
    sources, rows = (dict(texts), {}) if debug else move_rows(dict(texts))
    plain = {path: (path, source) for path, source in sources.items()}
    modules, moved = (plain, {}) if debug else slim_package(sources)
    files = {
        place.removesuffix(".py") + ".mpy": _compile(path, source)
        for path, (place, source) in modules.items()
    }
    return files | rows, moved


def _compile(path: str, source: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "module.mpy")
        arguments = ("-s", traceback_name(path), "-o", str(target), "-")
        compiler = mpy_cross.run(
            *arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
        complaint = compiler.communicate(source)[1]
        if compiler.returncode:
            raise UserError(f"mpy-cross could not compile {path}: {complaint.strip()}")
        return target.read_bytes()


def _start_up(name: str, moved: dict[str, str]) -> bytes:
    """MicroPython runs boot.py and main.py only as source."""
    text = (START_UP / name).read_text(encoding="utf-8")
    for old, new in moved.items():
        text = text.replace(f"from {old} import", f"from {new} import")
    return text.encode()
