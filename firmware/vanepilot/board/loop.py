"""The board's 20 Hz tick: sense, step, drive. Whatever goes wrong in it, the motors stop."""

import gc
import io
import sys
from time import ticks_diff, ticks_ms, ticks_us

import machine

from vanepilot.board.installation import PERIOD_MS
from vanepilot.board.orders import BoardOrders
from vanepilot.table import release_rows

_PERIOD = PERIOD_MS / 1000
_WATCHDOG_MS = 1500
# Garbage is collected just after the motors are set, and before the heap can fill in mid-tick.
_COLLECT_EVERY = 20
_RELEASE_EVERY = 1200


def _explained(error: Exception) -> str:
    """The error, with the file and line that raised it."""
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[arg-type]
    places = [line for line in text.getvalue().split("\n") if line.startswith("  File ")]
    where = places[-1][7:].split(", in ")[0].replace('"', "") if places else "an unknown place"
    return "%s: %s, at %s" % (type(error).__name__, error, where)


class Board(BoardOrders):
    longest_tick_us = _quiet_ticks = _uncollected = 0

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
        except Exception as error:
            self.motors.stop()
            self.pilot.standby()
            self.pilot.log.sound("pilot_error", _explained(error))
            self.panel.show(self.pilot)
        # Not reached if even stopping the motors failed, and then the chip resets.
        self._watchdog.feed()
        self.longest_tick_us = max(self.longest_tick_us, ticks_diff(ticks_us(), started))

    def tick(self, dt: float) -> None:
        pilot, readings, panel = self.pilot, self.readings, self.panel
        self.keep_up()
        self.inputs.read(readings, dt)
        readings.stop = panel.stopped()
        self.motors.read_ends(readings)
        button = panel.pressed()
        if button:
            self.obey(button)
        self.motors.drive(pilot.step(readings, dt), dt, not self.writing)
        panel.show(pilot)
        if self.inputs.nmea:
            self.inputs.nmea.send(pilot.seen, dt)
        self.recorder.record(readings, 1 if dt == _PERIOD else max(round(dt / _PERIOD), 1))
        if not self.writing:
            self._do_a_chore()

    def _do_a_chore(self) -> None:
        """At most one slow job in a tick, and only after the motors have been set."""
        self._quiet_ticks = (self._quiet_ticks + 1) % _RELEASE_EVERY
        if not self._quiet_ticks:
            release_rows()
        self._uncollected += 1
        if self.recorder.due():
            self.writing_flash(self.recorder.write)
        elif self._uncollected >= _COLLECT_EVERY:
            self._uncollected = 0
            gc.collect()
        elif self._uncollected == 2 and self.resume.due(self):
            self.writing_flash(self.resume.write)

    def change(self, values: dict[str, object]) -> None:
        self._quiet_ticks = 0  # the next tick will want the rows, and must not have to load them
        super().change(values)
