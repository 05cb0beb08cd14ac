"""Finds what the emulator needs, or says how to get it."""

import os
from importlib.util import find_spec
from pathlib import Path

from vanepilot_tools.errors import UserError


def stock_image() -> Path:
    name = os.environ.get("PICO_UF2", "")
    if not Path(name).is_file():
        raise UserError(
            (f"PICO_UF2 names {name}, which is not a file. " if name else "")
            + "The emulator needs MicroPython 1.24 or later for the Pico: download the .uf2 from "
            "https://micropython.org/download/RPI_PICO/ and set PICO_UF2 to its path"
        )
    with open(name, "rb") as image:
        if image.read(4) != b"UF2\n":
            raise UserError(f"PICO_UF2 names {name}, which is not a UF2 image")
    if not (find_spec("rp2040py") and find_spec("littlefs")):
        raise UserError("the emulator is not installed: pip install 'rp2040py[fs]==0.3.6'")
    return Path(name)
