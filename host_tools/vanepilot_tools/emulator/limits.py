"""Checks that each board does its job, in its memory and its time, on an emulator."""

import json
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.device.link import CLAIM_THE_DISK
from vanepilot_tools.emulator import phones
from vanepilot_tools.emulator.aboard import Aboard, firmware_files
from vanepilot_tools.emulator.image import PICO, PICO_2, PICO_2_W, PICO_W, Image
from vanepilot_tools.emulator.pico import Pico
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.scenario import load_scenario
from vanepilot_tools.textfile import Progress

ESP32_KB = 165.0  # free, with no PSRAM
LEAST_LEFT_KB = 10.0
LEAST_LEFT_WITH_PHONES_KB = 100.0
LONGEST_STEP_MS = 10.0
SHOWN = ("board", "profile", "build", "heap_held_kb", "spare_kb", "step_mean_ms", "late_ticks")
_TIME_THE_STEP = """
def mean_step(step=ap.pilot.step):
    sums = [0, 0]
    def timed(readings, dt):
        started = time.ticks_us()
        drives = step(readings, dt)
        sums[0] += time.ticks_diff(time.ticks_us(), started)
        sums[1] += 1
        return drives
    ap.pilot.step = timed
    while sums[1] < 32:
        nap(50)
    del ap.pilot.step
    return sums[0] / sums[1] / 1000
print(mean_step())
del mean_step
"""
# Memory is fullest when an order has loaded its code, and opens a file or prints. An owner's board
# does not carry this watcher, so it is loaded before the heap is cut to size.
_WATCH_THE_HEAP = """
import builtins, gc, micropython, sys
least = [gc.mem_free() + gc.mem_alloc(), 0, False]
def weighed(call):
    def weigh(*arguments):
        result = call(*arguments)
        if len(sys.modules) != least[1] or len(arguments) < 3:  # most imports load nothing
            least[1] = len(sys.modules)
            if not least[2]:
                least[2] = True
                micropython.schedule(note, None)
        return result
    return weigh
def note(_):
    gc.collect()
    least[0] = min(least[0], gc.mem_free())
    least[2] = False
watched = tuple(map(weighed, (print, open, __import__)))
"""
# An emulator's memory starts as zeros. An RP2040's stack has 8 kB, from this address up.
_UNTOUCHED_STACK = """
import machine
print(next(n for n in range(0, 8192, 4) if machine.mem32[0x20040000 + n]))
"""
_COUNT_LATE = "print(ap.station.late_ticks)"
_FLOODED_FOR = 3.0  # seconds
_START_WATCHING = "builtins.print, builtins.open, builtins.__import__ = watched"
_ORDERS = ("ap.status()", "ap.set('rig.aoa', %d)", "ap.save()", "ap.flush_log()")
# A link may read a mission at any moment, so the prompt takes its turn at the disk.
_READ_BACK = f"""{CLAIM_THE_DISK}
import os
ap.standby()
nap(1200)
saved = _disk.use(lambda: '"rig.aoa": 24' in open("settings.cfg").read())
print(saved, len(_disk.use(lambda: os.listdir("log"))) > 0)
"""


@dataclass(frozen=True)
class Case:
    board: str
    image: Image
    profile: str
    as_written: bool  # as `vanepilot flash` would choose
    free_kb: float | None = None
    serves_phones: bool = False


CASES = (
    Case("Pico 2 W", PICO_2_W, "pico-2-w-racer", as_written=True, serves_phones=True),
    Case("Pico 2 W", PICO_2_W, "pico-2-w-n2k", as_written=True),
    Case("Pico 2 W", PICO_2_W, "pico-2-w-mavlink", as_written=True),
    Case("Pico 2 W", PICO_2_W, "pico-2-w-proa", as_written=True),
    Case("Pico 2", PICO_2, "pico-2", as_written=True),
    Case("Pico", PICO, "pico-racer", as_written=False),
    Case("Pico", PICO, "pico", as_written=False),
    Case("Pico W", PICO_W, "pico-racer", as_written=False),
    Case("Pico W", PICO_W, "pico-w", as_written=False),
    Case("ESP32, on a Pico", PICO, "esp32", as_written=False, free_kb=ESP32_KB),
    Case("ESP32, on a Pico", PICO, "esp32-rotor", as_written=False, free_kb=ESP32_KB),
)


def _sail_a_course(pico: Pico) -> dict[str, float]:
    """Gives what the triangle scenario's marks and fence cost, beyond being engaged."""
    course = load_scenario("triangle").course
    assert course
    step, heap = float(pico.execute(_TIME_THE_STEP)), pico.heap_kb()[0]
    pico.execute("ap.standby()")
    pico.execute(f"ap.course({course.plain()})")
    pico.run(2.0)  # for a fix, since a write to flash loses what the GPS says meanwhile
    pico.execute("ap.sail_course()")
    return {
        "more_step_ms": float(pico.execute(_TIME_THE_STEP)) - step,
        "more_heap_kb": pico.heap_kb()[0] - heap,
    }


def _do_the_job(aboard: Aboard, case: Case, row: dict[str, Any]) -> None:
    pico, fail = aboard.pico, row["failures"].append
    aboard.engage(moving=aboard.wiring["helm.enable"] is not None)
    if aboard.wiring["nmea.gps"] == "on":
        row["navigation"] = _sail_a_course(pico)
    row["step_mean_ms"] = float(pico.execute(_TIME_THE_STEP))
    if aboard.can_chip or aboard.wiring["mavlink.rx"] is not None:
        before = int(pico.execute(_COUNT_LATE))
        pico.run(_FLOODED_FOR)
        row["late_ticks_from_the_link"] = int(pico.execute(_COUNT_LATE)) - before
        lost = aboard.can_chip.fifos[1].lost if aboard.can_chip else []
        notes = pico.execute("print(*ap.state()['notes'].values())")
        if lost or "has not started" in notes or "it failed" in notes:
            fail(f"{len(lost)} readings of the wind were lost. {notes}")
    if case.serves_phones:
        rates = [float(rate) for rate in pico.execute(phones.VISIT).split()]
        free_kb = pico.heap_kb()[1]
        row["phones"] = {"updates_a_second": rates, "spare_kb": free_kb}
        row["phones"]["late_ticks"] = int(pico.execute(_COUNT_LATE))
        if free_kb < LEAST_LEFT_WITH_PHONES_KB:
            fail(f"only {free_kb:.0f} kB were left with three phones")
        if refused := pico.execute(phones.GIVE_ORDERS):
            fail(f"a phone's order was refused: {refused}")
    for order in _ORDERS:
        pico.execute(order.replace("%d", "24"))
    if "Mode: engaged" not in pico.execute("ap.status()"):
        fail("the pilot did not stay engaged")
    if "pilot_error" in pico.execute("ap.alarms()"):
        fail("a tick failed")
    ticks = json.loads(pico.execute("import json; print(json.dumps(ap.state()['ticks']))"))
    row |= {"late_ticks": ticks["late"], "longest_tick_ms": ticks["longest_ms"]}
    row["longest_collection_ms"] = ticks["longest_collection_ms"]
    held, row["spare_kb"] = pico.heap_kb()
    ballast = float(pico.execute("print(len(globals().get('ballast', '')))"))
    row["heap_held_kb"] = held - ballast / 1000
    if case.free_kb:  # its time says nothing of an ESP32's
        row["spare_kb"] = _least_free_kb(pico)
        if row["spare_kb"] < LEAST_LEFT_KB:
            fail(f"only {row['spare_kb']:.1f} kB were left at the worst moment")
    elif row["late_ticks"] or row["step_mean_ms"] >= LONGEST_STEP_MS:
        fail(f"a tick was late, or Pilot.step averages over {LONGEST_STEP_MS:g} ms")
    if case.image in (PICO, PICO_W) and not case.free_kb:
        row["stack_left_bytes"] = int(pico.execute(_UNTOUCHED_STACK))
        if not row["stack_left_bytes"]:
            fail("the stack overflowed")
    if pico.execute(_READ_BACK) != "True True":
        fail("the setting or the log is not on the disk")


def _least_free_kb(pico: Pico) -> float:
    """It gives the same orders again, since weighing them would have made them easier."""
    pico.execute(_START_WATCHING)
    for order in _ORDERS:
        pico.execute(order.replace("%d", "24.5"))
    return int(pico.execute("print(least[0])")) / 1000


def _try(builds: dict[bool, dict[str, bytes]], case: Case) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(SHOWN) | {"board": case.board, "profile": case.profile}
    row |= {"build": "as written" if case.as_written else "small", "failures": []}
    free_heap = round(1000 * case.free_kb) if case.free_kb else None
    files, instrument = builds[case.as_written], _WATCH_THE_HEAP if free_heap else ""
    if case.serves_phones:
        files, instrument = files | phones.FILES, phones.STAND_INS
    aboard = Aboard(case.image, files, case.profile, free_heap=free_heap, instrument=instrument)
    try:
        _do_the_job(aboard, case, row)
    except UserError as error:
        row["failures"].append(str(error))
    finally:
        aboard.pico.chip.close()
    return row


def check_boards(
    small_build: Path | None, progress: Progress
) -> tuple[list[dict[str, Any]], list[str]]:
    """A row for each case that was tried, and why any others were not."""
    builds = {False: firmware_files(small_build), True: firmware_files(None, as_written=True)}
    cases = [case for case in CASES if case.image.is_named()]
    untried = {f"{c.board}, because {c.image.variable} is not set" for c in CASES if c not in cases}
    for case in cases:
        case.image.path()  # for a plain message before the long wait
    psram = "ESP32 and ESP32-S3 with PSRAM, because there is no emulator of them"
    return run_all(partial(_try, builds), cases, progress), [*sorted(untried), psram]
