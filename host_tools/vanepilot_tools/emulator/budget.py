"""The heap that each shipped profile holds, engaged, on the emulated RP2040."""

from functools import partial
from pathlib import Path
from typing import Any

from vanepilot_tools import tomlfile
from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.emulator.aboard import Aboard
from vanepilot_tools.shipped_files import PROFILES
from vanepilot_tools.sim.scenario import load_scenario
from vanepilot_tools.textfile import Progress

BUDGET_KB = 155.0  # an ESP32 with no PSRAM has 165, and a tick's garbage needs the rest
_MEAN_STEP = """
step, steps = ap.pilot.step, []
def timed(readings, dt):
    started = time.ticks_us()
    drives = step(readings, dt)
    steps.append(time.ticks_diff(time.ticks_us(), started))
    return drives
ap.pilot.step = timed
while len(steps) < 48:
    nap(50)
del ap.pilot.step
print(sum(steps[16:48]) / 32000)
"""


def _held(image: Path, firmware: Path | None, profile: str) -> dict[str, Any]:
    aboard = Aboard(image, firmware, profile)
    aboard.engage()
    held = aboard.pico.heap_kb()[0]
    row = {"profile": profile, "heap_held_kb": held, "spare_kb": BUDGET_KB - held}
    if aboard.wiring["nmea.gps"] == "on":
        row["navigation"] = _cost_of_a_course(aboard)
    return row


def _cost_of_a_course(aboard: Aboard) -> dict[str, float]:
    """The triangle scenario's marks and fence, on top of what she holds when engaged."""
    course, pico = load_scenario("triangle").course, aboard.pico
    assert course
    before = float(pico.execute(_MEAN_STEP))
    timing = pico.heap_kb()[0]
    pico.execute(f"ap.pilot.sail_course({course.marks}, {course.fence})")
    after = float(pico.execute(_MEAN_STEP))
    return {"more_heap_kb": pico.heap_kb()[0] - timing, "more_step_ms": after - before}


def heap_by_profile(image: Path, firmware: Path | None, progress: Progress) -> list[dict[str, Any]]:
    return run_all(partial(_held, image, firmware), tomlfile.shipped(PROFILES), progress)
