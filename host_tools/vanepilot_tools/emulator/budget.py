"""The heap that each shipped profile holds, engaged, on the emulated RP2040."""

from functools import partial
from pathlib import Path
from typing import Any

from vanepilot_tools import tomlfile
from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.emulator.aboard import Aboard
from vanepilot_tools.shipped_files import PROFILES
from vanepilot_tools.textfile import Progress

BUDGET_KB = 155.0  # an ESP32 with no PSRAM has 165, and a tick's garbage needs the rest


def _held(image: Path, firmware: Path | None, profile: str) -> dict[str, Any]:
    aboard = Aboard(image, firmware, profile)
    aboard.engage()
    held = aboard.pico.heap_kb()[0]
    return {"profile": profile, "heap_held_kb": held, "spare_kb": BUDGET_KB - held}


def heap_by_profile(image: Path, firmware: Path | None, progress: Progress) -> list[dict[str, Any]]:
    return run_all(partial(_held, image, firmware), tomlfile.shipped(PROFILES), progress)
