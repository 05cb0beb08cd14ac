"""Precompiles the firmware into a copy of the board's file system."""

import shutil
import subprocess
from pathlib import Path

import mpy_cross

import vanepilot
from vanepilot_tools.errors import UserError
from vanepilot_tools.shipped_files import START_UP


def build_firmware(folder: Path) -> list[Path]:
    """Returns the files written, relative to `folder`."""
    package = Path(vanepilot.__file__).parent
    stale = folder / package.name
    if any(stale.rglob("*.py")) or ((folder / "main.py").exists() and not stale.exists()):
        raise UserError(f"{folder} holds files that a build did not make: choose another folder")
    shutil.rmtree(stale, ignore_errors=True)
    written = []
    for source in sorted(package.rglob("*.py")):
        name = source.relative_to(package.parent)
        target = folder / name.with_suffix(".mpy")
        target.parent.mkdir(parents=True, exist_ok=True)
        arguments = ("-s", name.as_posix(), "-o", str(target), str(source))
        compiler = mpy_cross.run(*arguments, stderr=subprocess.PIPE, text=True)
        complaint = compiler.communicate()[1]
        if compiler.returncode:
            raise UserError(f"mpy-cross could not compile {name}: {complaint.strip()}")
        written.append(name.with_suffix(".mpy"))
    for start_up in ("boot.py", "main.py"):  # MicroPython runs these two only as source
        shutil.copyfile(START_UP / start_up, folder / start_up)
        written.append(Path(start_up))
    return written
