"""The firmware under real MicroPython, on a pseudo-terminal, wired to the simulated boat."""

import json
import os
import select
import shutil
import threading
import time
import tty

from support.paths import micropython
from support.seas import FLAT
from vanepilot.board.storage.checked_file import encode
from vanepilot.board.wiring import Wiring
from vanepilot_tools.boatfile import load_profile
from vanepilot_tools.emulator.mounting import BOATS
from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.voyage import Voyage
from vanepilot_tools.sim.weather import Sea
from vanepilot_tools.sitl.process import BoardProcess
from vanepilot_tools.sitl.wired_boat import WiredBoat


class VirtualBoard(BoardProcess):
    """Its time stands still at the prompt, except in `run` or while `free` is set."""

    def __init__(self, disk, firmware, profile="pico", stored=("settings", "wiring", "calibration"),
                 wiring=None, settings=None, awa=60, sea=FLAT, files=None):  # fmt: skip
        micropython()
        self.wiring = Wiring({**load_profile(profile), **(wiring or {})})
        boat = load_boat(BOATS[profile]).changed(settings or {})
        super().__init__(
            WiredBoat(self.wiring, Voyage(boat, Scenario(awa=awa, sea=Sea(sea)))), disk
        )
        self.vessel = self.boat.vessel
        if firmware:
            shutil.copytree(firmware, disk)
        disk.mkdir(exist_ok=True)
        tables = {
            "settings": boat.settings().overrides(),
            "wiring": self.wiring.overrides(),
            "calibration": self.boat.calibration(),
        }
        for name, data in ({f"{n}.cfg": encode(tables[n]) for n in stored} | (files or {})).items():
            (disk / name).write_bytes(data)

        self.free = False
        self._until = 0
        self._arrived, self._waiting = threading.Event(), threading.Event()
        board_end, self._terminal = os.openpty()
        tty.setraw(self._terminal)
        self.port = os.ttyname(self._terminal)
        self.power_up(board_end, board_end)
        os.close(board_end)
        self.greeting = self.read(">>> ")
        self.run(1.0)

    def idle(self):
        self._waiting.set()
        if self.boat.now < self._until:
            return True
        if self._until:
            self._until = 0
            self._arrived.set()
        return self.free and time.sleep(0.003) is None

    def close(self):
        self.unplug()
        os.close(self._terminal)
        if self.failure:
            raise self.failure

    def run(self, seconds):
        self._arrived.clear()
        self._until = self.boat.now + int(seconds * 1e6)
        deadline = time.monotonic() + 120
        while not self._arrived.wait(0.2):
            assert time.monotonic() < deadline and not self.ended.is_set(), self.failure

    def cast_off(self):
        self.boat.moored = False

    def press(self, button, seconds=0.2):
        self.boat.switched.add("panel." + button)
        self.run(seconds)
        self.boat.switched.remove("panel." + button)
        self.run(0.2)

    def send(self, keys):
        os.write(self._terminal, keys.encode())

    def read(self, *endings):
        printed = b""
        while not printed.endswith(tuple(ending.encode() for ending in endings)):
            assert select.select([self._terminal], [], [], 30)[0], printed
            printed += os.read(self._terminal, 1)
        return printed.decode()

    def type(self, line):
        """Enter a line at the prompt, and return what it prints."""
        # A command that has just left may still be owed a prompt. The board's first wait for a key
        # may have begun before that command's last one, but its second cannot have.
        for _ in range(2):
            self._waiting.clear()
            self._waiting.wait(2)
        while select.select([self._terminal], [], [], 0.01)[0]:
            os.read(self._terminal, 4096)
        self.send(line + "\r")
        return self.read(">>> ").removesuffix(">>> ").strip()

    def state(self):
        return json.loads(self.type("ap.request('[\"state\"]')"))["result"]

    def powered(self):
        """The motors that have power."""
        return {motor for motor in ("helm", "rig", "rotor") if self.boat.effort(motor)[1]}
