"""The board's 20 Hz tick: sense, step, drive. Whatever goes wrong in it, the motors stop."""

import gc
import sys
from time import ticks_diff, ticks_ms, ticks_us

import machine

from vanepilot.board.installation import PERIOD_MS
from vanepilot.board.orders import BoardOrders
from vanepilot.memory import borrow
from vanepilot.table import release_rows

_PERIOD = PERIOD_MS / 1000
_WATCHDOG_MS = 1500
# Garbage is collected just after the motors are set, and before the heap can fill in mid-tick.
_COLLECT_EVERY = 8  # a tick leaves up to 7 kB, with a busy NMEA bus
_RELEASE_EVERY = 1200
# A late tick counts this much, and a prompt one takes one off. So one in five seconds is borne.
_LATENESS = 100
_PERSISTENT = 350
_MOST_STARVED = 4
_WRITE, _COLLECT, _NOTE = 1, 2, 3


class Board(BoardOrders):
    late_ticks = longest_tick_us = _lateness = _quiet_ticks = _uncollected = _starved = 0

    def start(self, timer: machine.Timer | None = None) -> "Board":
        """Take over boot.py's timer. From now on only a finished tick feeds the watchdog."""
        release_rows()
        gc.collect()
        gc.threshold(-1)
        # Kept, because an RP2040 stops a timer that nothing refers to.
        self.timer = timer or machine.Timer(0 if sys.platform == "esp32" else -1)
        self.timer.deinit()
        self._watchdog = machine.WDT(timeout=_WATCHDOG_MS)
        self._last_tick = ticks_ms()
        self.timer.init(mode=machine.Timer.PERIODIC, period=PERIOD_MS, callback=self.on_timer)
        return self

    def on_timer(self, _: object) -> None:
        started, now = ticks_us(), ticks_ms()
        elapsed = ticks_diff(now, self._last_tick)
        if 0 <= elapsed < PERIOD_MS // 2:  # one of several calls that queued up behind a delay
            return
        self._last_tick = now
        try:
            # A timer's jitter is rounded away, so that the pilot's filters keep their weights.
            self.tick(_PERIOD if abs(elapsed - PERIOD_MS) < 10 else elapsed / 1000)
        except KeyboardInterrupt:
            # Meant for whatever is running at the prompt. The next tick carries on as usual.
            self.interrupted = True
            self.hold_still()
        except MemoryError as error:
            self._starve(error)
        except Exception as error:
            self._give_up(error)
        # Not reached if even stopping the motors failed, and then the chip resets.
        self._watchdog.feed()
        ended = ticks_us()
        for pulses in self.inputs.counters:
            if pulses.tick_ended is not None:
                pulses.tick_ended = ended
        if self.paused:  # by a write to flash, for which the motors were held still
            self.paused -= 1
        elif not self.writing:
            self._keep_time(max(ticks_diff(ended, started), 1000 * (elapsed - PERIOD_MS)))

    def _give_up(self, error: Exception) -> None:
        self.motors.stop()
        self.pilot.standby()
        try:
            cause = borrow("vanepilot.board.explain").explained(error)
        except (MemoryError, OSError):
            cause = repr(error)
        self.pilot.log.sound("pilot_error", cause)
        self.panel.show(self.pilot)

    def _starve(self, error: MemoryError) -> None:
        """Something at the prompt has taken the memory, perhaps only for a moment."""
        release_rows()
        gc.collect()
        self._starved += 1
        if self._starved < _MOST_STARVED:
            self.hold_still()
        else:
            self._give_up(error)

    def _keep_time(self, microseconds: int) -> None:
        """A tick is late if it ran for a whole period, or had to wait for one."""
        self.longest_tick_us = max(self.longest_tick_us, microseconds)
        if microseconds > 1000 * PERIOD_MS:
            self.late_ticks += 1
            self._lateness = min(self._lateness + _LATENESS, 2 * _PERSISTENT)
            if self._lateness > _PERSISTENT:
                cause = "ticks are taking %d ms, and must fit in 50" % (microseconds // 1000)
                self.pilot.log.sound("tick_late", cause)
        elif self._lateness:
            self._lateness -= 1
            if not self._lateness:
                self.pilot.log.clear("tick_late")

    def tick(self, dt: float) -> None:
        pilot, readings, panel = self.pilot, self.readings, self.panel
        self.keep_up()
        chore = 0 if self.writing else self._next_chore()
        self.inputs.read(readings, dt, chore != 0)
        readings.stop = panel.stopped()
        self.motors.read_ends(readings)
        button = panel.pressed()
        if button:
            self.obey(button)
        self.motors.drive(pilot.step(readings, dt), dt, not self.writing)
        panel.show(pilot)
        if self.inputs.nmea and not chore:
            self.inputs.nmea.send(pilot.seen, dt)
        self.recorder.record(readings, 1 if dt == _PERIOD else max(round(dt / _PERIOD), 1))
        self._starved = 0
        if chore == _COLLECT:
            self._uncollected = 0
            gc.collect()
        elif chore == _WRITE and self.recorder.due():  # this tick may have begun a turn
            self.writing_flash(self.recorder.write)
        elif chore == _NOTE:
            self.writing_flash(self.resume.write)

    def _next_chore(self) -> int:
        """At most one slow job in a tick. It is done last, after the motors have been set."""
        self._quiet_ticks = (self._quiet_ticks + 1) % _RELEASE_EVERY
        if not self._quiet_ticks:
            release_rows()
        self._uncollected += 1
        if self.recorder.due():
            return _WRITE
        if self._uncollected >= _COLLECT_EVERY:
            return _COLLECT
        return _NOTE if self._uncollected == 2 and self.resume.due(self.recorder.busy()) else 0

    def timing(self) -> dict[str, float]:
        return {"late": self.late_ticks, "longest_ms": self.longest_tick_us / 1000}

    def change(self, values: dict[str, object]) -> None:
        self._quiet_ticks = 0  # the next tick will want the rows, and must not have to load them
        super().change(values)
