"""Logs once a second, and keeps the last minute at full rate for when an alarm sounds.

That minute is too large for an RP2040's memory, so it too goes to flash, a block to a file. Files
in log/ are numbered in order: `.log` is a run of slow blocks and events, and `.fast` one block.
An empty `.alarm` file protects the fast blocks before it.
"""

import json
import os

from vanepilot.board.storage.log_format import FAST, RECORD_SIZE, SLOW, Block, event
from vanepilot.modes import STANDBY
from vanepilot.pilot import Pilot
from vanepilot.settings import Settings
from vanepilot.signals import Readings

_FAST_RECORDS = 127  # the most that fit one 4096-byte block of flash
_SLOW_RECORDS = 32
_MINUTE = 13  # fast files, allowing for those that an alarm cuts short
_ALARMS_KEPT = 3
_SEGMENTS = 4
_REST_TICKS = 1200  # after a write fails


class Recorder:
    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot
        self._slow = Block(SLOW, _SLOW_RECORDS * RECORD_SIZE)
        self._fast = Block(FAST, _FAST_RECORDS * RECORD_SIZE)
        self._files: dict[str, list[int]] = {"log": [], "fast": [], "alarm": []}
        self._number = 0
        try:
            for name in os.listdir("log"):
                number, _, kind = name.partition(".")
                if kind in self._files and number.isdigit():
                    self._files[kind].append(int(number))
                    self._number = max(self._number, int(number))
        except OSError:
            pass  # the folder is made with the first block
        for numbers in self._files.values():
            numbers.sort()
        self._run = self._number + 1
        self._segment: int | None = None  # bytes in the open `.log` file
        self._events: list[bytes] = []
        self._ticks = self._next_slow = self._resting_until = 0
        self._noted = pilot.log.raised
        self._alarmed = False
        self._settings: str | None = None
        self.trouble: str | None = None

    def configure(self, settings: Settings) -> None:
        self._level = settings["log.level"]
        self._segment_size = settings["log.size"] * 1024 // _SEGMENTS
        self._settings = json.dumps({"settings": settings.overrides()})

    def record(self, readings: Readings, ticks: int) -> None:
        """Only memory is touched here."""
        pilot = self._pilot
        self._ticks += ticks
        if self._level == "off":
            return
        sailing = pilot.mode != STANDBY or self._level == "always"
        if pilot.log.raised != self._noted:
            for _, name, cause in pilot.log.history[self._noted - pilot.log.raised :]:
                self._note(json.dumps({"alarm": name, "cause": cause}))
            self._noted, self._alarmed = pilot.log.raised, self._fast.used > 0
        if not sailing:
            return
        if self._settings:
            self._note(self._settings)
            self._settings = None
        if self._level != "slow" and not self._fast.full(self._ticks):
            self._fast.add(self._ticks, readings, pilot)
        if self._ticks >= self._next_slow and not self._slow.full(self._ticks):
            self._next_slow = self._ticks + 20
            self._slow.add(self._ticks, readings, pilot)

    def _note(self, text: str) -> None:
        if len(self._events) < 8:
            self._events.append(event(self._run, self._ticks, text))

    def due(self) -> bool:
        if self._pilot.mode == STANDBY and self._level != "always":
            return bool(self._fast.used or self._slow.used or self._events)
        return self._alarmed or self._fast.full(self._ticks) or self._slow.full(self._ticks)

    def write(self) -> None:
        """Write one block, or drop it if the disk will not have it."""
        fast = self._alarmed or self._fast.full(self._ticks) or not self._slow.full(self._ticks)
        fast = fast and self._fast.used > 0
        data = self._fast.seal(self._run) if fast else self._take_slow()
        alarmed, self._alarmed = self._alarmed, False
        if self._ticks < self._resting_until:
            return
        try:
            if self._number < self._run and "log" not in os.listdir():
                os.mkdir("log")
            if fast:
                self._write_fast(data, alarmed)
            else:
                self._append(data)
            self.trouble = None
        except OSError as error:
            self.trouble = "not recording, because the disk is full or faulty (%s)" % error
            self._resting_until, self._segment = self._ticks + _REST_TICKS, None
            self.make_room()

    def _take_slow(self) -> bytes:
        events, self._events = b"".join(self._events), []
        return events + bytes(self._slow.seal(self._run)) if self._slow.used else events

    def flush(self) -> None:
        while self._fast.used or self._slow.used or self._events:
            self.write()

    def _create(self, kind: str, data: bytes | memoryview) -> None:
        self._number += 1
        self._files[kind].append(self._number)
        with open("log/%d.%s" % (self._number, kind), "wb") as file:
            file.write(data)

    def _write_fast(self, data: bytes | memoryview, alarmed: bool) -> None:
        self._create("fast", data)
        fast, alarms = self._files["fast"], self._files["alarm"]
        # One failure often raises several alarms, and they can share one minute.
        if alarmed and not (alarms and len(fast) > 3 and alarms[-1] > fast[-4]):
            self._create("alarm", b"")
            if len(alarms) > _ALARMS_KEPT:
                self._remove("alarm", alarms[0])
        wanted = fast[-_MINUTE:]
        for alarm in alarms:
            wanted += [number for number in fast if number < alarm][-_MINUTE:]
            wanted += [number for number in fast if number > alarm][:3]
        for number in [number for number in fast if number not in wanted][:2]:
            self._remove("fast", number)

    def _append(self, data: bytes | memoryview) -> None:
        segments = self._files["log"]
        if self._segment is not None and self._segment + len(data) <= self._segment_size:
            with open("log/%d.log" % segments[-1], "ab") as file:
                file.write(data)
            self._segment += len(data)
            return
        # Short runs leave small files, so the oldest go by size and not by number.
        sizes = [_size("log/%d.log" % number) for number in segments]
        while segments and (sum(sizes) > (_SEGMENTS - 1) * self._segment_size or len(sizes) > 24):
            sizes.pop(0)
            self._remove("log", segments[0])
        self._create("log", data)
        self._segment = len(data)

    def _remove(self, kind: str, number: int) -> None:
        self._files[kind].remove(number)
        try:
            os.remove("log/%d.%s" % (number, kind))
        except OSError:
            pass  # it was never written, or the owner has removed it

    def make_room(self) -> bool:
        """Give up the oldest file. Returns False when there is none left."""
        found = [(numbers[0], kind) for kind, numbers in self._files.items() if numbers]
        if found:
            number, kind = min(found)
            self._remove(kind, number)
            self._segment = self._segment if self._files["log"] else None
        return bool(found)


def _size(path: str) -> int:
    try:
        return os.stat(path)[6]
    except OSError:
        return 0
