"""Precompiles the firmware into a copy of the board's file system."""

import shutil
import subprocess
from pathlib import Path

import mpy_cross

import vanepilot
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
    written = []
    sources = {
        path.relative_to(package.parent).as_posix(): path.read_text(encoding="utf-8")
        for path in sorted(package.rglob("*.py"))
    }
    sources, rows = (sources, {}) if debug else move_rows(sources)
    plain = {path: (path, source) for path, source in sources.items()}
    modules, moved = (plain, {}) if debug else slim_package(sources)
    for path, (place, source) in modules.items():
        name = Path(place)
        target = folder / name.with_suffix(".mpy")
        target.parent.mkdir(parents=True, exist_ok=True)
        arguments = ("-s", path, "-o", str(target), "-")
        compiler = mpy_cross.run(
            *arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
        complaint = compiler.communicate(source)[1]
        if compiler.returncode:
            raise UserError(f"mpy-cross could not compile {path}: {complaint.strip()}")
        written.append(name.with_suffix(".mpy"))
    for path, data in rows.items():
        (folder / path).write_bytes(data)
        written.append(Path(path))
    for start_up in ("boot.py", "main.py"):  # MicroPython runs these two only as source
        text = (START_UP / start_up).read_text(encoding="utf-8")
        for old, new in moved.items():
            text = text.replace(f"from {old} import", f"from {new} import")
        (folder / start_up).write_bytes(text.encode())
        written.append(Path(start_up))
    return written
