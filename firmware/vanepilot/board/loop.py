"""The board's 20 Hz tick: sense, step, drive. Whatever goes wrong in it, the motors stop."""

import gc
import sys
from time import ticks_diff, ticks_ms, ticks_us

import machine
import micropython

from vanepilot.board.installation import PERIOD_MS
from vanepilot.board.orders import BoardOrders
from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.memory import borrow
from vanepilot.modes import STANDBY
from vanepilot.table import release_rows

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

__all__ = ("Board",)

_PERIOD = PERIOD_MS / 1000
_MISSED_MS = const(75)  # since the last tick, after which no motor is left running
_WATCHDOG_MS = const(1500)
# Garbage is collected just after the motors are set, and before the heap can fill in mid-tick.
_TICKS_GARBAGE = const(7000)  # bytes at most, with a busy NMEA bus
# A tick runs on top of whatever the prompt is doing, and needs 3.5 kB of a Pico's 8 kB of stack.
# MicroPython notices an overflow too late, after it has written over the top of the heap.
_DEEPEST_ON_A_PICO = const(4400)
_DEEPER_TO_STOP = const(2700)  # bytes more, since stopping the motors needs far less than a tick
_COLLECTION_MARGIN_MS = const(3)  # for rounding, and because one collection may outlast the last
_LONGEST_COLLECTION_IN_A_TICK_MS = const(31)  # a tick's own work needs the rest of its period
_MOST_OVERDUE = const(2)  # ticks for which a collection may wait for one with time to spare
_KEPT_WHOLE = const(16_000)  # bytes, for the prompt
_GAUGE_EVERY = const(2)  # seconds
# Ticks between collections. A tick that collects has no other chore, and leaves the bus unread.
_FEWEST_TICKS = const(2)
_MOST_TICKS = const(8)
# A late tick counts this much, and a prompt one takes one off. So one in five seconds is borne.
_LATENESS = const(100)
_PERSISTENT = const(350)
_MOST_STARVED = const(4)
_WRITE = const(1)
_COLLECT = const(2)
_NOTE = const(3)
_CONFIGURE = const(4)
_GAUGE = const(5)
_OBEY = const(6)


class Board(BoardOrders):
    def __init__(self) -> None:
        super().__init__()
        self.late_ticks = 0
        self.longest_tick_us = 0
        self.longest_collection_us = 0
        self._collection_ms = 0  # how long the last one took
        # With much code loaded, a collection and a tick's own work do not fit in one period.
        # The collection then follows the tick, and delays the next one by a few milliseconds.
        self._collects_between_ticks = False
        self._lateness = 0
        self._uncollected = 0  # ticks since garbage was collected
        self._collect_every = _MOST_TICKS
        self._gauged_at = 0
        self.deepest_stack = _DEEPEST_ON_A_PICO if sys.platform == "rp2" else None
        self._postponed = False
        self._held = False  # a tick has had to wait, and the motors are already stopped for it
        self._serve_links: Callable[[], None] | None = None
        self._links_garbage = 0
        self._starved = 0  # ticks in a row that have run out of memory

    def start(self, timer: machine.Timer | None = None) -> "Board":
        """Take over boot.py's timer. From now on only a finished tick feeds the watchdog."""
        self.load_the_navigator()
        self._collect()
        self._gauge_the_heap()
        gc.threshold(-1)
        # Kept, because an RP2040 stops a timer that nothing refers to.
        self.timer = timer or machine.Timer(0 if sys.platform == "esp32" else -1)
        self.timer.deinit()
        self._watchdog = machine.WDT(timeout=_WATCHDOG_MS)
        self._last_tick = ticks_ms()
        self.timer.init(mode=machine.Timer.PERIODIC, period=PERIOD_MS, callback=self.on_timer)
        return self

    def after_each_tick(self, serve_links: "Callable[[], None]", garbage: int) -> None:
        """The links leave at most this many bytes of `garbage` each time."""
        self._serve_links = serve_links
        self._collects_between_ticks = True
        self._links_garbage = garbage

    def since_the_tick(self) -> int:
        """Milliseconds since the last one began."""
        return ticks_diff(ticks_ms(), self._last_tick)

    def on_timer(self, _: object) -> None:
        started = ticks_us()
        now = ticks_ms()
        elapsed = ticks_diff(now, self._last_tick)
        if 0 <= elapsed < PERIOD_MS // 2:  # one of several calls that queued up behind a delay
            return
        if self.deepest_stack and micropython.stack_use() > self.deepest_stack:
            self._postpone(elapsed)
            return
        changing = self.pilot.revision != self.pilot.settings.revision
        if DISK.crowded or (DISK.users and (self.cramped or changing)):
            # A tick now would scatter small objects over the heap, and a file needs a large gap.
            # To take up new settings, it would also need more of the stack than is left.
            self._wait()
            return
        self._last_tick = now
        self._held = False
        self.ticking = True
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
        self.ticking = False
        # Not reached if even stopping the motors failed, and then the chip resets.
        self._watchdog.feed()
        ended = ticks_us()
        for pulses in self.inputs.counters:
            pulses.note_end_of_tick(ended)
        if self.paused:  # by a write to flash, for which the motors were held still
            self.paused -= 1
        elif not self.writing:
            self._keep_time(max(ticks_diff(ended, started), 1000 * (elapsed - PERIOD_MS)))
        if self._collects_between_ticks and self._uncollected >= self._collect_every:
            self._collect()
        elif self._serve_links:
            self._serve_links()

    def _wait(self) -> None:
        """Let this tick go by. If none runs, the watchdog resets the chip."""
        if not self._held:  # at once, since the next chance is a whole period away
            self._held = True
            self.hold_still()
            self.excuse_ticks()

    def _postpone(self, waited_ms: int) -> None:
        """Try again at the next chance."""
        room = micropython.stack_use() < (self.deepest_stack or 0) + _DEEPER_TO_STOP
        if room and waited_ms > _MISSED_MS and not self._held:
            self._held = True
            self.motors.halt()
            self.excuse_ticks()
        if not self._postponed:
            self._postponed = True
            micropython.schedule(self._try_again, None)

    def _try_again(self, _: object) -> None:
        self._postponed = False
        self.on_timer(None)

    def _give_up(self, error: Exception) -> None:
        self.motors.stop()
        self.pilot.standby()
        try:
            cause = repr(error) if DISK.users else borrow("vanepilot.board.blame").explained(error)
        except (MemoryError, OSError):
            cause = repr(error)
        self.status.alarms.sound("pilot_error", cause)
        self.panel.show(self.status)

    def _starve(self, error: MemoryError) -> None:
        """Something at the prompt has taken the memory, perhaps only for a moment."""
        release_rows(keep=self.pilot.settings.file)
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
                self.status.alarms.sound("tick_late", cause)
        elif self._lateness:
            self._lateness -= 1
            if not self._lateness:
                self.status.alarms.clear("tick_late")

    def tick(self, dt: float) -> None:
        readings, panel = self.readings, self.panel
        chore = _CONFIGURE if self.keep_up() else self._next_chore()
        self.inbox.take()
        self.inputs.read(readings, dt, hurried=self._is_hurried(chore))
        readings.stop = panel.stopped()
        self.motors.read_ends(readings)
        button = panel.pressed()
        if button:
            self.obey(button)
        self.motors.drive(self.pilot.step(readings, dt), dt, moving=not self.writing)
        panel.show(self.status)
        if self.inputs.nmea and not chore:
            self.inputs.nmea.send(self.status.seen, dt)
        self.recorder.update(self.pilot.faced, 1 if dt == _PERIOD else max(round(dt / _PERIOD), 1))
        self._starved = 0
        if chore == _COLLECT and not self._collects_between_ticks and self._has_time_to_collect():
            self._collect()
        elif chore == _WRITE and self.recorder.due():  # this tick may have begun a turn
            self.writing_flash(self.recorder.write)
        elif chore == _GAUGE:
            self._gauge_the_heap()
        elif chore == _NOTE:
            self.writing_flash(self.resume.write)
            if self.status.mode() == STANDBY:  # as it will be before the power is switched off
                self.keep_what_is_learnt()

    def _is_hurried(self, chore: int) -> bool:
        """Whether this tick must leave the instruments' messages for the next."""
        if self._collects_between_ticks and chore in (0, _COLLECT):
            # The slow tick is the one after a collection: it searches a heap full of small holes.
            return self._uncollected == 1
        return chore != 0

    def _has_time_to_collect(self) -> bool:
        """Whether this tick can collect garbage and still end in time, or else must."""
        if self.cramped:  # one more tick's garbage would split up the last large gap
            return True
        overdue = self._uncollected >= self._collect_every + _MOST_OVERDUE
        needed = self._collection_ms + _COLLECTION_MARGIN_MS
        return overdue or self.since_the_tick() + needed <= PERIOD_MS

    def _collect(self) -> None:
        started = ticks_us()
        gc.collect()
        taken = ticks_diff(ticks_us(), started)
        self.longest_collection_us = max(self.longest_collection_us, taken)
        self._collection_ms = taken // 1000
        self._uncollected = 0
        if self._collection_ms > _LONGEST_COLLECTION_IN_A_TICK_MS:
            self._collects_between_ticks = True

    def _gauge_the_heap(self) -> None:
        """What is left of a tick's garbage splits up free memory, so it must not reach it all."""
        spare = gc.mem_free() - _KEPT_WHOLE  # type: ignore[attr-defined]
        # The links have no turn after the tick that ends in a collection.
        ticks = (spare + self._links_garbage) // (_TICKS_GARBAGE + self._links_garbage)
        self._collect_every = min(max(ticks, _FEWEST_TICKS), _MOST_TICKS)
        self._gauged_at = self.status.alarms.seconds

    def _next_chore(self) -> int:
        """At most one slow job in a tick. It is done last, after the motors have been set."""
        self._uncollected += 1
        if self.inbox.orders:
            return _OBEY
        disk_is_free = not (DISK.users or self.writing)
        if self.recorder.due() and disk_is_free:
            return _WRITE
        if self._uncollected >= self._collect_every:
            return _COLLECT
        if self._uncollected > 1:
            return 0
        if disk_is_free and self.resume.due(self.recorder.busy()):
            return _NOTE
        return _GAUGE if self.status.alarms.seconds >= self._gauged_at + _GAUGE_EVERY else 0

    def timing(self) -> dict[str, float]:
        return {
            "late": self.late_ticks,
            "longest_ms": self.longest_tick_us / 1000,
            "longest_collection_ms": self.longest_collection_us / 1000,
        }
