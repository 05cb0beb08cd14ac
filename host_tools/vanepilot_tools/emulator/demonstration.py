"""Sails the simulated catamaran from an emulated Pico, and measures the firmware as it runs."""

import json
import tempfile
from pathlib import Path
from statistics import fmean
from typing import Any

from vanepilot.board.store import encode
from vanepilot.board.wiring import Wiring
from vanepilot.signals import Drives
from vanepilot_tools.boatfile import load_profile
from vanepilot_tools.device.build import build_firmware
from vanepilot_tools.emulator.mounting import DIRECTIONS, Mounting
from vanepilot_tools.emulator.pico import Pico
from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.voyage import TICK, Voyage
from vanepilot_tools.textfile import Progress

LABELS = (
    ("alarms", "Alarms", "{}"),
    ("rudder_before", "Rudder PWM, steady wind", "{:+.2f} on average"),
    ("rudder_after", "Rudder PWM, wind 25° aft", "{:+.2f} on average"),
    ("rig_after", "Rig PWM, wind 25° aft", "{:+.2f} on average"),
    ("pins_high_before_reset", "Drive pins high, sailing", "{}"),
    ("pins_high_after_reset", "  after a soft reset", "{}"),
    ("heap_free_kb", "Heap free", "{:.1f} kB"),
    ("step_mean_ms", "Pilot.step, mean", "{:.1f} ms"),
    ("tick_mean_ms", "Whole tick, mean", "{:.1f} ms"),
    ("tick_worst_ms", "  worst, collecting garbage", "{:.1f} ms"),
    ("tick_writing_ms", "  worst, writing the log", "{:.1f} ms"),
)
# Times the real timer's ticks where they run, garbage collection and I2C transfers included.
_STOPWATCH = """
import json
board, ticks, steps, writes = ap.station, [], [], []
step, on_timer, after_writing = board.pilot.step, board.on_timer, board.inputs.resume
def timed_step(readings, dt):
    started = time.ticks_us()
    drives = step(readings, dt)
    steps.append(time.ticks_diff(time.ticks_us(), started))
    return drives
def timed_tick(timer):
    started = time.ticks_us()
    on_timer(timer)
    ticks.append(time.ticks_diff(time.ticks_us(), started))
def wrote():
    writes.append(len(ticks))
    after_writing()
board.pilot.step, board.inputs.resume = timed_step, wrote
board.timer.init(period=50, callback=timed_tick)
while len(ticks) < %d:
    nap(50)
board.timer.init(period=50, callback=on_timer)
print(json.dumps([steps, ticks, writes]))
"""


def _files(folder: Path | None) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        if folder is None:
            folder = Path(scratch)
            build_firmware(folder)
        found = [path for path in folder.rglob("*") if path.is_file()]
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


class _Sailing:
    """The Pico profile, wired to the simulated boat."""

    def __init__(self, image: Path, firmware: Path | None) -> None:
        # Every PWM edge costs the emulator time, and nothing here depends on the frequency.
        self.wiring = wiring = Wiring({**load_profile("pico"), "board.pwm_hz": 200})
        self.voyage = Voyage(load_boat(), Scenario(awa=60))
        mounting = Mounting(wiring, self.voyage.vessel, self.voyage.sensors)
        stored = {
            "settings.cfg": encode(self.voyage.pilot.settings.overrides()),
            "wiring.cfg": encode(wiring.overrides()),
            "calibration.cfg": encode(mounting.calibration()),
        }
        self.pico = pico = Pico(image, _files(firmware) | stored)
        for number, bus in mounting.buses.items():
            pico.connect(number, bus, 1000 * wiring["board.i2c"])
        for name, pin in wiring.pins().items():
            if name.startswith(("panel.", "rig.end")) and name not in ("panel.led", "panel.buzzer"):
                pico.chip.gpio[pin].set_input_value(
                    name.startswith("panel.") and name != "panel.stop"
                )
        self.efforts: list[tuple[float, float]] = []
        self._cup_turns, self._cup_level = 0.0, False
        pico.every(TICK, self._move)
        pico.every(0.005, self._spin_cups)

    def _effort(self, motor: str) -> float:
        enable, backwards, duty = (
            self.pico.level(self.wiring[f"{motor}.{pin}"]) for pin in ("enable", "dir", "pwm")
        )
        return enable * duty * (-1 if backwards else 1) * DIRECTIONS[motor] + 0.0

    def _move(self) -> None:
        drives = Drives()
        drives.rudder_on = drives.rig_on = True
        drives.rudder, drives.rig = self._effort("helm"), self._effort("rig")
        self.efforts.append((drives.rudder, drives.rig))
        self.voyage.vessel.step(drives, TICK)
        self.voyage.sensors.read(TICK)

    def _spin_cups(self) -> None:
        self._cup_turns += self.voyage.vessel.aws / self.wiring["anemometer.factor"] * 0.005
        level = self._cup_turns % 1 < 0.5
        if level != self._cup_level:  # rp2040py takes every write for an edge
            self._cup_level = level
            self.pico.chip.gpio[self.wiring["anemometer.pin"]].set_input_value(level)

    def mean_efforts(self, seconds: float) -> tuple[float, float]:
        """Of the rudder and the rig, over the next few seconds."""
        self.efforts.clear()
        self.pico.run(seconds)
        rudder, rig = zip(*self.efforts, strict=True)
        return fmean(rudder), fmean(rig)

    def pins_high(self) -> int:
        pins = self.wiring.pins()
        return sum(
            self.pico.level(pins[n]) > 0 for n in pins if n.endswith(("pwm", "dir", "enable"))
        )


def demonstrate(
    image: Path, firmware: Path | None, ticks: int, progress: Progress
) -> dict[str, Any]:
    sailing = _Sailing(image, firmware)
    pico = sailing.pico
    pico.wait_for_prompt()
    pico.run(0.5)
    progress(0.2)
    pico.execute("ap.engage()")
    pico.run(0.7)
    figures: dict[str, Any] = {"emulated": True, "rudder_before": sailing.mean_efforts(0.5)[0]}
    figures["heap_free_kb"] = (
        int(pico.execute("import gc; gc.collect(); print(gc.mem_free())")) / 1000
    )
    progress(0.3)
    steps, times, writes = json.loads(pico.execute(_STOPWATCH % ticks))
    figures["step_mean_ms"] = fmean(steps) / 1e3
    figures["tick_mean_ms"] = sum(times) / len(steps) / 1e3
    figures["tick_worst_ms"] = max(t for index, t in enumerate(times) if index not in writes) / 1e3
    figures["tick_writing_ms"] = max((times[index] / 1e3 for index in writes), default=None)
    progress(0.8)

    sailing.voyage.weather.change(None, 25.0, 0.2)
    figures["rudder_after"], figures["rig_after"] = sailing.mean_efforts(1.0)
    figures["alarms"] = pico.execute("print(', '.join(ap.pilot.alarms))") or "none"
    figures["pins_high_before_reset"] = sailing.pins_high()
    # As mpremote does it: in the raw REPL, so that only boot.py runs.
    pico.type(b"\x04", b"CTRL-B to exit\r\n>")
    figures["pins_high_after_reset"] = sailing.pins_high()
    return figures
