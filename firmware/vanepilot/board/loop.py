"""The board's 20 Hz tick: sense, step, drive. Whatever goes wrong in it, the motors stop."""

import gc
import sys
from time import sleep_ms, ticks_add, ticks_diff, ticks_ms, ticks_us

import machine

from vanepilot.board.calibration import PARTS, Calibration
from vanepilot.board.inputs import Inputs
from vanepilot.board.outputs import Output
from vanepilot.board.panel import ACCEPTED, REFUSED, Panel
from vanepilot.board.ports import Ports
from vanepilot.board.recorder import Recorder
from vanepilot.board.resume import Resume
from vanepilot.board.station import Station
from vanepilot.board.store import Store
from vanepilot.board.wiring import MOTORS, Wiring
from vanepilot.memory import borrow
from vanepilot.pilot import STANDBY, Pilot, Refused
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings
from vanepilot.table import Table, release_rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

PERIOD_MS = 50
_PERIOD = PERIOD_MS / 1000
_WATCHDOG_MS = 1500
# A calibration's request to turn a motor lapses unless it is renewed within this time.
_JOG_MS = 250
# Garbage is collected just after the motors are set, and before the heap can fill in mid-tick.
_COLLECT_EVERY = 20
_RELEASE_EVERY = 1200
_NUDGES = {"port1": -1, "port10": -10, "stbd1": 1, "stbd10": 10}
# Each motor, and the part whose calibration and alarms are its own.
_PART = {"helm": "rudder", "rig": "boom", "rotor": "rotor"}


def _upkeep() -> "Any":
    return borrow("vanepilot.board.upkeep")


class Board(Station):
    def __init__(self) -> None:
        settings, wiring, self.calibration = Settings(), Wiring(), Calibration()
        self.tables = [settings, wiring, self.calibration]
        names = ("settings", "wiring", "calibration")
        self.stores = {name: Store(name + ".cfg", table) for name, table in zip(names, self.tables)}
        self.pilot = Pilot(settings)
        self.readings = Readings()
        self.interrupted = False
        self.longest_tick_us = 0
        self.last_refusal = ""
        self._jog: tuple[Output, float, int] | None = None
        self._writing = False
        self._trusted = True
        self._revision = self._calibrated_at = -1

        problems = _upkeep().wiring_problems(wiring)
        if problems:
            self.pilot.log.sound("wiring_wrong", "; ".join(problems))
        # What is running now. Changes to the wiring table wait for a restart.
        self.wiring = Wiring({} if problems else wiring.overrides())
        try:
            self._connect()
        except (OSError, ValueError) as error:
            self.pilot.log.sound("wiring_wrong", "the chip refused it: %s" % error)
            self.wiring = Wiring()
            self._connect()
        self._report_damage()
        self.recorder = Recorder(self.pilot)
        self._resume = Resume(self.pilot)
        self._configure()
        self._chores = self._uncollected = 0

    def _connect(self) -> None:
        ports, wiring = Ports(self.wiring), self.wiring
        fitted = [name for name in MOTORS if wiring[name + ".output"] != "none"]
        self.outputs = {name: Output(name, wiring, ports) for name in fitted}
        self._helm, self._rig, self._rotor = (self.outputs.get(name) for name in MOTORS)
        self.inputs = Inputs(wiring, ports, self.outputs)
        self._panel = Panel(ports)
        one_switch = wiring["tach.pin"] is not None and wiring["tach.second_pin"] is None
        self.pilot.rotor.senses_direction = not one_switch

    def _report_damage(self) -> None:
        for name, store in self.stores.items():
            self.pilot.log.set(name + "_damaged", bool(store.damage), store.damage or "")
        # Defaults could describe another boat altogether, so nothing is driven by them.
        trusted = not self.stores["settings"].damage
        if trusted != self._trusted:
            self._trusted = trusted
            self._revision = self._calibrated_at = -1

    def _configure(self) -> None:
        settings, calibration, wiring = self.pilot.settings, self.calibration, self.wiring
        self._revision = settings.revision + calibration.revision
        for output in self.outputs.values():
            output.configure(settings)
        self.recorder.configure(settings)
        self._resume.allowed = settings["boat.resume"] == "on"
        if self._calibrated_at == calibration.revision:
            return
        # Slow, but the calibration changes only in standby.
        self._calibrated_at = calibration.revision
        self._done = [part for part in PARTS if calibration.done(part, wiring)]
        if wiring["vane.sensor"] in ("none", "nmea"):
            self._done.append("vane")
        self.inputs.configure(calibration, wiring)
        for name, output in self.outputs.items():
            output.direction = (
                calibration[name + ".direction"]
                if self._trusted and _PART[name] in self._done
                else 0
            )
        # A sensor that is wired but dead from the start is lost, not absent.
        for channel in self.pilot.monitor.channels:
            if channel.name in self.inputs.wired:
                channel.fitted = True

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
            self._hold_still()
        except Exception as error:
            self.stop_outputs()
            self.pilot.standby()
            self.pilot.log.sound("pilot_error", "%s: %s" % (type(error).__name__, error))
            self._panel.show(self.pilot)
        # Not reached if even stopping the motors failed, and then the chip resets.
        self._watchdog.feed()
        self.longest_tick_us = max(self.longest_tick_us, ticks_diff(ticks_us(), started))

    def tick(self, dt: float) -> None:
        pilot, readings = self.pilot, self.readings
        if self._revision != pilot.settings.revision + self.calibration.revision:
            self._configure()
        self.inputs.read(readings, dt)
        readings.stop = self._panel.stopped()
        if self._helm:
            readings.rudder_end = self._helm.end()
        if self._rig:
            readings.rig_end = self._rig.end()
        button = self._panel.pressed()
        if button:
            self._obey(button)
        self._drive(pilot.step(readings, dt), dt, moving=not self._writing)
        self._panel.show(pilot)
        if self.inputs.nmea:
            self.inputs.nmea.send(pilot.seen, dt)
        self.recorder.record(readings, 1 if dt == _PERIOD else max(round(dt / _PERIOD), 1))
        if not self._writing:
            self._do_a_chore()

    def _do_a_chore(self) -> None:
        """At most one slow job in a tick, and only after the motors have been set."""
        self._chores = count = (self._chores + 1) % _RELEASE_EVERY
        if not count:
            release_rows()
        self._uncollected += 1
        if self.recorder.due():
            self._writing_flash(self.recorder.write)
        elif self._uncollected >= _COLLECT_EVERY:
            self._uncollected = 0
            gc.collect()
        elif self._uncollected == 2 and self._resume.due(self):
            self._writing_flash(self._resume.write)

    def _writing_flash(self, write: "Callable[[], None]") -> None:
        self._writing = True
        try:
            self._hold_still()
            write()
        finally:
            self._writing = False
            self.inputs.resume()

    def _hold_still(self) -> None:
        """Writing to flash stops the processor, so nothing may be left moving meanwhile."""
        self._drive(self.pilot.guard.drives, 0.0, moving=False)

    def _drive(self, drives: Drives, dt: float, moving: bool) -> None:
        """With `moving` false the rudder and rig are held still. A rotor keeps its speed."""
        if self._helm:
            self._work(self._helm, drives.rudder if moving else 0.0, drives.rudder_on, dt)
        if self._rig:
            effort = drives.sheet if self._rig.winch else drives.rig
            self._work(self._rig, effort if moving else 0.0, drives.rig_on, dt)
        if self._rotor:
            self._work(self._rotor, drives.rotor, drives.rotor_on, dt)

    def _work(self, output: Output, effort: float, on: bool, dt: float) -> None:
        jog = self._jog
        if jog and jog[0] is output:
            lapsed = ticks_diff(jog[2], ticks_ms()) < 0 or self.interrupted
            if not (lapsed or self.readings.stop or output.end() or self.pilot.mode != STANDBY):
                output.drive_raw(jog[1], True, dt)
                return
            self._jog = None
        output.drive(effort, on, dt)
        fault = output.motor.fault
        if fault != output.reported:
            output.reported = fault
            self.pilot.log.set(_PART[output.name] + "_controller", bool(fault), "it %s" % fault)

    def stop_outputs(self) -> None:
        self._jog = None
        for output in self.outputs.values():
            output.cut()
        for output in self.outputs.values():
            output.drive(0.0, False, 0.0)

    def jog(self, name: str, effort: float) -> None:
        """For calibration: turn one motor in its own sense, for a moment."""
        self._jog = (self.outputs[name], effort, ticks_add(ticks_ms(), _JOG_MS))

    def end_jog(self) -> None:
        self._jog = None

    def _obey(self, button: str) -> None:
        try:
            if button in _NUDGES:
                self.order("turn", _NUDGES[button])
            elif button == "tack":
                self.order("tack" if abs(self.pilot.wind.awa) <= 90.0 else "gybe")
            else:
                self.order(button)
            self._panel.chirp, self.last_refusal = ACCEPTED, ""
        except Refused as refusal:
            self._panel.chirp, self.last_refusal = REFUSED, str(refusal)

    def order(self, verb: str, *arguments: "Any") -> None:
        if self._revision != self.pilot.settings.revision + self.calibration.revision:
            self._configure()
        if verb == "standby":
            self.pilot.log.acknowledge()
            self.interrupted = self.interrupted or self._jog is not None
        elif verb not in ("feather", "turn", "tack", "gybe"):
            why = self._unready(steering=verb != "cruise")
            if why:
                raise Refused("cannot %s: %s" % (verb, why))
            self.pilot.log.clear("pilot_error")
        super().order(verb, *arguments)
        self._resume.pending = None
        self.pilot.log.clear("restarted")

    def _unready(self, steering: bool) -> str | None:
        for store in self.stores.values():
            if store.damage:
                return store.damage + ". Put the values back, then ap.save()"
        if not self.outputs:
            return "no motor is wired. Install a profile with: vanepilot flash --profile NAME"
        if steering and not self._helm:
            return "helm.output is none"
        for part in self.uncalibrated():
            if part in ("vane", "boom", "rotor") or (part == "rudder" and steering):
                return "the %s is not calibrated. Run ap.calibrate('%s')" % (part, part)
        return None

    def uncalibrated(self) -> list[str]:
        """The fitted parts that have yet to be calibrated."""
        pilot, sources = self.pilot, self.inputs.sources
        fitted = (
            ("vane", True),
            ("rudder", self._helm),
            ("boom", pilot.trim.fitted and (self._rig or "boom" in sources)),
            ("rotor", self._rotor and pilot.rotor.fitted),
            ("imu", "imu" in sources),
            ("compass", "imu" in sources),
        )
        return [part for part, there in fitted if there and part not in self._done]

    def permit_change(self, table: Table, proposed: Table) -> None:
        super().permit_change(table, proposed)
        _upkeep().permit_change(self, table, proposed)

    def notes(self) -> dict[str, str]:
        from vanepilot.board.notes import notes  # loaded only once somebody asks

        return notes(self)

    def unsaved(self) -> list[str]:
        return [name for store in self.stores.values() for name in store.unsaved()]

    def save(self) -> str:
        _upkeep().save(self)
        return "on the board"

    def write(self, name: str, only: tuple[str, ...] | None = None) -> None:
        while True:
            try:
                self._writing_flash(lambda: self.stores[name].save(only))
                break
            except OSError:
                if not self.recorder.make_room():  # settings matter more than any log
                    raise
        self._report_damage()

    def flush_log(self) -> None:
        self._writing_flash(self.recorder.flush)

    def sleep(self, seconds: float) -> None:
        for _ in range(max(round(seconds * 1000 / PERIOD_MS), 1)):
            sleep_ms(PERIOD_MS)
            if self.interrupted:
                self.interrupted, self._jog = False, None
                raise KeyboardInterrupt

    def calibrate(self, part: str | None) -> None:
        self.interrupted = False
        borrow("vanepilot.board.guided").calibrate(self, part)

    def restart(self) -> None:
        if self.pilot.mode != STANDBY:
            raise Refused("cannot restart: go to standby first")
        self.stop_outputs()
        machine.soft_reset()
