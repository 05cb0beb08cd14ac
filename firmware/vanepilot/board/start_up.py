"""Puts the installation together, or refuses one that will not fit."""

import gc
import sys

from vanepilot.board.calibration import Calibration
from vanepilot.board.motors import Motors
from vanepilot.board.storage.checked_file import exists
from vanepilot.board.storage.recorder import Recorder
from vanepilot.board.storage.resume import Resume
from vanepilot.board.storage.store import Store
from vanepilot.board.wiring import Wiring
from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.memory import borrow, free_bytes, require_room, unload
from vanepilot.pilot import Pilot
from vanepilot.settings import Settings
from vanepilot.table import release_rows

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from vanepilot.board.motors import Output
    from vanepilot.board.panel import Panel
    from vanepilot.board.sensors.inputs import Inputs
    from vanepilot.table import Table

# What an owner could give up, with the dearest first.
_OPTIONAL = (
    "boat.layout", "nmea.rx", "imu.bus", "nmea.gps", "rotor.diameter", "search.goal", "rc.rx",
    "battery.bus", "tach.pin", "anemometer.pin",
)  # fmt: skip
# With fewer bytes free than this before its parts are built, a board does without some comforts.
# An ESP32 with no PSRAM has fewer, and a Pico W has more.
_CRAMPED = const(90_000)
_FOR_A_COURSE = const(35_000)  # bytes more, without which a boat with a GPS does without some


class Stored:
    """The three tables, as they are on the disk."""

    def __init__(self) -> None:
        self.free = free_bytes()
        self.settings = Settings()
        self.wiring = Wiring()
        self.calibration = Calibration()
        self.tables: list[Table] = [self.settings, self.wiring, self.calibration]
        self.stores: dict[str, Store] = {}
        for table in self.tables:
            self.stores[table.file] = Store(table.file + ".cfg", table)


class Parts:
    """The pilot, and everything that this wiring connects to it."""

    outputs: "dict[str, Output]"
    inputs: "Inputs"
    panel: "Panel"

    def __init__(self, settings: Settings, wanted: Wiring, stored: Stored) -> None:
        fitted = borrow("vanepilot.board.fitting").fit(wanted)
        self.wiring: Wiring = fitted[0]
        trouble, (self.outputs, self.inputs, self.panel) = fitted[1:]
        track = getattr(self.inputs.sources.get("gps"), "track", None)
        buses = borrow("vanepilot.board.wiring.buses")
        self.has_links = exists("wifi.cfg") or buses.needs_links(self.wiring)
        self.cramped = stored.free < _CRAMPED
        self.short = short = stored.free < _CRAMPED + (_FOR_A_COURSE if track else 0)
        self.lacks = _lacks(settings, self.wiring, short)
        release_rows(keep=settings.file)  # memory is fullest from here on
        self.pilot = Pilot(settings, self.lacks)
        status = self.pilot.status
        status.alarms.set("wiring_wrong", bool(trouble), trouble)
        for name, store in stored.stores.items():
            status.alarms.set(name + "_damaged", bool(store.damage), store.damage or "")
        self.motors = Motors(self.outputs, status.alarms)
        self.recorder = Recorder(status, short, track)
        self.resume = Resume(status)


def install(stored: Stored, adopt: "Callable[[Parts], None]", abandon: "Callable[[], None]") -> str:
    """Build the parts and have the board `adopt` them. If they do not fit, it returns why."""
    loaded = list(sys.modules)
    try:
        _install_whole(stored, adopt)
        return ""
    except MemoryError:
        pass
    # With no wiring the board drives nothing, and the owner has the console to mend it with.
    abandon()
    stored.settings.prepare_with(None)
    unload(loaded)
    gc.collect()
    adopt(Parts(Settings({"rig.kind": "none", "log.level": "off"}), Wiring(), stored))
    return _advice(stored.settings.given, stored.wiring.given)


def _install_whole(stored: Stored, adopt: "Callable[[Parts], None]") -> None:
    parts = Parts(stored.settings, stored.wiring, stored)
    adopt(parts)
    for store in stored.stores.values():
        store.pack()
    if parts.wiring.given:
        parts.wiring.share(stored.wiring)
    if parts.short:
        DISK.keep_room()
    require_room()


def _lacks(settings: Settings, wiring: Wiring, short: bool) -> tuple[str, ...]:
    """What the pilot need not be ready for. A board is `short` if a course would cramp it."""
    # "log" stands for the meter, which such a board does without unless the search needs it.
    no_meter = short and settings["search.goal"] == "off"
    hears = borrow("vanepilot.board.wiring.buses").hears_instruments(wiring)
    absent = {
        "rc": wiring["rc.rx"] is None,
        "helm": wiring["helm.output"] == "none",
        "log": no_meter or not (hears or wiring["paddle.pin"] is not None),
        # A wired vane has little lag to learn, and nothing can be learnt without an IMU.
        "lag": wiring["imu.bus"] is None or (short and wiring["vane.sensor"] != "nmea"),
        # With a gyro the helm is safe on a boat that it does not know.
        "handling": short and wiring["imu.bus"] is not None,
        "calm": short,
        "wind_bus": wiring["vane.sensor"] != "nmea",
        "rotor_direction": wiring["tach.pin"] is not None and wiring["tach.second_pin"] is None,
    }
    return tuple(name for name in absent if absent[name])


def _advice(settings: "dict[str, Any]", wiring: "dict[str, Any]") -> str:
    names = [name for name in _OPTIONAL if name in wiring or settings.get(name, "off") != "off"]
    if settings.get("log.level") not in ("off", "slow"):
        names.append("log.level (slow needs less)")
    models = borrow("vanepilot.board.models")
    on_a_pico = models.is_pico(models.this_model() or wiring.get("board.chip", "rp2040"))
    return (
        "this configuration does not fit in memory, so nothing is driven. It fits %s. "
        "To stay on this board, try vanepilot flash --small, or give up one of: %s"
    ) % (
        "a Pico 2 W" if on_a_pico else "an ESP32 with PSRAM, or a Pico 2 W",
        ", ".join(names) or "the sensors",
    )
