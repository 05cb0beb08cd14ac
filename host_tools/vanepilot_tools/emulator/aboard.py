"""An emulated Pico, wired by a profile to a simulated boat."""

import tempfile
from pathlib import Path
from statistics import fmean

from vanepilot.board.storage.checked_file import encode
from vanepilot.board.wiring import Wiring
from vanepilot.signals import Drives
from vanepilot_tools.boatfile import load_profile
from vanepilot_tools.device.build import build_firmware
from vanepilot_tools.emulator.instrument_bus import saturated
from vanepilot_tools.emulator.mounting import BOATS, DIRECTIONS, Mounting
from vanepilot_tools.emulator.pico import Pico
from vanepilot_tools.emulator.spi_chips import As5048a
from vanepilot_tools.emulator.transplant import on_a_pico
from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.voyage import TICK, Voyage


def _files(folder: Path | None) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        if folder is None:
            folder = Path(scratch)
            build_firmware(folder)
        found = [path for path in folder.rglob("*") if path.is_file()]
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


class Aboard:
    def __init__(self, image: Path, firmware: Path | None, profile: str, baud: int = 4800) -> None:
        # Every PWM edge costs the emulator time, and nothing here depends on the frequency.
        changes = {"board.pwm_hz": 200, "nmea.baud": baud}
        self.wiring = wiring = Wiring(on_a_pico(load_profile(profile)) | changes)
        self.voyage = Voyage(load_boat(BOATS[profile]), Scenario(awa=60))
        self._mounting = mounting = Mounting(wiring, self.voyage.vessel, self.voyage.sensors)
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
        if wiring["vane.sensor"] == "as5048a":
            pico.connect_spi(wiring["spi.number"], As5048a(lambda: mounting.shaft("vane")))
        self.efforts: list[tuple[float, float]] = []
        self._cup_turns, self._cup_level = 0.0, False
        self._sense()
        if wiring["anemometer.pin"] is not None:
            pico.every(0.005, self._spin_cups)

    def cast_off(self) -> None:
        """From now on the boat moves. Her rudder and rig must be on `pwm_dir` outputs."""
        self.pico.every(TICK, self._move)

    def engage(self, moving: bool = False) -> None:
        self.pico.wait_for_prompt()
        if moving:
            self.cast_off()
        if self.wiring["nmea.rx"] is not None:
            port = self.wiring["nmea.uart"], self.wiring["nmea.baud"]
            self.pico.connect_uart(*port, saturated(self.voyage.vessel))
        self.pico.run(0.5)
        self.pico.execute("ap.cruise()" if self.wiring["helm.output"] == "none" else "ap.engage()")
        self.pico.run(0.7)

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
        self._sense()

    def _sense(self) -> None:
        self.voyage.sensors.read(TICK)
        if self.wiring["vane.sensor"] == "pot":
            self.pico.set_volts(self.wiring["vane.pin"], self._mounting.wiper_volts("vane"))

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
