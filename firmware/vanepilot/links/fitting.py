"""Builds the links that this board is set up for. One that cannot start leaves a note."""

import sys

from vanepilot.board.console import Console
from vanepilot.board.loop import Board
from vanepilot.board.storage.checked_file import exists, read
from vanepilot.constant import const
from vanepilot.memory import free_bytes, load, unload

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from vanepilot.links.link import Link

_WIFI_FILE = const("wifi.cfg")
# Bytes for each link: for its code, its buffers and their garbage.
_ROOM = {"wifi": 110_000, "mavlink": 80_000, "ais": 50_000, "n2k": 50_000}
_MENDS = {"wifi": "vanepilot wifi --new-password", "mavlink": "vanepilot signing"}


def fit(board: Board, console: Console) -> "list[Link]":
    wiring = board.wiring
    on_wifi = _tried(board, "wifi", _wifi, board, console) if exists(_WIFI_FILE) else []
    wifi, tcp = (on_wifi[0], on_wifi[-1]) if on_wifi else (None, None)
    links = _tried(board, "ais", _ais, board) if wiring["nmea.ais"] == "on" else []
    lookout = links[0] if links else None
    if wiring["n2k.adapter"] != "none":
        links += _tried(board, "n2k", _n2k, board, wifi, tcp, lookout)
    if wiring["mavlink.rx"] is not None or (tcp and wiring["mavlink.wifi"] == "on"):
        links += _tried(board, "mavlink", _mavlink, board, tcp)
    if tcp:
        _serve_plotters(board, tcp, lookout)
    if links or on_wifi:
        _load_ahead()
    return links + on_wifi


def _tried(
    board: Board, name: str, start: "Callable[..., list[Any]]", *parts: "Any"
) -> "list[Any]":
    loaded = list(sys.modules)
    try:
        if free_bytes() < _ROOM[name]:
            raise MemoryError
        return start(*parts)
    except MemoryError:
        why = "there is too little memory left. It fits a Pico 2 W, or an ESP32 with PSRAM"
    except (ValueError, KeyError) as error:
        mend = ". Make its file again with: " + _MENDS[name] if name in _MENDS else ""
        why = "it is set up wrongly (%s)%s" % (error, mend)
    except (ImportError, OSError) as error:
        why = str(error)
    unload(loaded)
    board.note(name, "it has not started, because " + why)
    return []


def _ais(board: Board) -> "Any":
    return [load("vanepilot.links.lookout").Lookout(board)]


def _n2k(*parts: "Any") -> "Any":
    return load("vanepilot.links.n2k.fitting").fit(*parts)


def _mavlink(*parts: "Any") -> "Any":
    return load("vanepilot.links.mavlink.fitting").fit(*parts)


def _serve_plotters(board: Board, tcp: "Any", lookout: "Any") -> None:
    if board.wiring["wifi.nmea"] == "on":
        nmea = load("vanepilot.links.plotter")
        tcp.listen(nmea.PORT, lambda connection: nmea.Plotter(board, connection, lookout))
    if board.wiring["wifi.pypilot"] == "on":
        pypilot = load("vanepilot.links.pypilot")
        tcp.listen(pypilot.PORT, lambda connection: pypilot.Pypilot(board, connection))


def _load_ahead() -> None:
    """An import cannot give way to the tick, and only one small module fits between two ticks.

    These are large, or are imported by others that an order loads.
    """
    load("vanepilot.link_telemetry")
    load("vanepilot.board.notices")
    load("vanepilot.board.storage.replacing")
    load("vanepilot.checking")


def _wifi(board: Board, console: Console) -> "list[Link]":
    """The first of these is the radio, and the last is the one for TCP."""
    stored = read(_WIFI_FILE)
    if stored.get("off"):
        return []
    wifi = load("vanepilot.links.wifi").Wifi(board, stored)
    tcp = load("vanepilot.links.tcp").Tcp()
    site = load("vanepilot.links.web.site").Site(board, console, wifi)
    site.listen_on(tcp)
    return [wifi, site, tcp]
