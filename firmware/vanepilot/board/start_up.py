"""Puts the installation together, or refuses one that will not fit. In memory only meanwhile."""

import gc
import json
import sys

from vanepilot.board.calibration import Calibration
from vanepilot.board.motors import Motors
from vanepilot.board.storage.recorder import Recorder
from vanepilot.board.storage.resume import Resume
from vanepilot.board.storage.store import Store
from vanepilot.board.wiring import Wiring
from vanepilot.memory import borrow, require_room, unload
from vanepilot.pilot import Pilot
from vanepilot.settings import Settings
from vanepilot.signals import Readings
from vanepilot.table import release_rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What an owner could give up, with the dearest first.
_OPTIONAL = (
    "nmea.rx", "imu.bus", "nmea.gps", "rotor.diameter", "search.goal", "rc.rx", "battery.bus",
    "tach.pin", "anemometer.pin",
)  # fmt: skip
_SHRINKS_BY = 6000  # bytes, with this module
_SLOWEST_RUDDER = 6.5  # seconds: it is reckoned between sentences, so there is no hurry
_PARTS = ("pilot", "outputs", "inputs", "panel", "motors", "recorder", "resume")


def install(board: "Any") -> None:
    settings, wiring, board.calibration = Settings(), Wiring(), Calibration()
    board.tables, board.stores = [settings, wiring, board.calibration], {}
    for name, table in zip(("settings", "wiring", "calibration"), board.tables):
        board.stores[name] = Store(name + ".cfg", table)
        release_rows()  # so that start-up needs little more memory than sailing does
    board.readings = Readings()
    loaded = list(sys.modules)
    try:
        _assemble(board, settings, wiring)
        require_room(_SHRINKS_BY)
    except MemoryError:
        pass
    else:
        _shrink(board)
        return
    # With no wiring she drives nothing, and the console is left for the owner to mend it with.
    for part in _PARTS:
        setattr(board, part, None)
    release_rows()
    settings.prepare = None
    unload(loaded)
    gc.collect()
    _assemble(board, Settings({"rig.kind": "none", "log.level": "off"}), Wiring())
    board.pilot.log.sound("out_of_memory", _advice(settings.given, wiring.given))


def _assemble(board: "Any", settings: Settings, wanted: Wiring) -> None:
    fitting = borrow("vanepilot.board.fitting")
    board.wiring, trouble, (board.outputs, board.inputs, board.panel) = fitting.fit(wanted)
    lacks, fitting = fitting.lacks(board.wiring), None
    release_rows()
    board.pilot = pilot = Pilot(settings, lacks)
    pilot.log.set("wiring_wrong", bool(trouble), trouble)
    if board.wiring.given.get("rudder.sensor") == "nmea":
        pilot.monitor.rudder.patience = _SLOWEST_RUDDER
    board.motors = Motors(board.outputs, pilot.log)
    board.take_up()
    for name, store in board.stores.items():
        pilot.log.set(name + "_damaged", bool(store.damage), store.damage or "")
    board.recorder, board.resume = Recorder(pilot), Resume(pilot)
    if "gps" in board.inputs.sources:
        board.recorder.track = board.inputs.sources["gps"].track
    board.keep_up()
    borrow("vanepilot.board.storage.restart").notice(board)
    release_rows()


def _shrink(board: "Any") -> None:
    """What only start-up needs is let go: the tables' dicts, and the code that built each part."""
    for name in ("wiring", "calibration"):
        store = board.stores[name]
        store.saved = store.table.held = json.dumps(store.table.given)
    if board.wiring.held:
        board.wiring.held = board.tables[1].held
    inputs = board.inputs
    parts = [board.motors, board.panel, board.resume, board.recorder, board.recorder.files, inputs]
    parts.append(board.recorder.track)
    parts += (
        [board.stores["wiring"], inputs.nmea] + board.panel.buttons + list(inputs.sources.values())
    )
    if inputs.nmea:
        parts += [inputs.nmea.talker, inputs.nmea.instruments, inputs.nmea.instruments.checker]
    for source in inputs.sources.values():
        parts += [getattr(source, name, None) for name in ("sensor", "pulses", "attitude")]
        device = getattr(getattr(source, "sensor", None), "device", None)
        parts += [device, device and device.bus]
    for output in board.outputs.values():
        parts += [output, output.motor]
    for part in parts:
        if part and "__init__" in type(part).__dict__:
            del type(part).__init__


def _advice(settings: "dict[str, Any]", wiring: "dict[str, Any]") -> str:
    names = [name for name in _OPTIONAL if name in wiring or settings.get(name, "off") != "off"]
    if settings.get("log.level") not in ("off", "slow"):
        names.append("log.level (slow needs less)")
    return "this configuration does not fit, so nothing is driven. Give up one of: %s" % (
        ", ".join(names) or "the sensors"
    )
