"""Builds the links that this board is set up for. One that cannot start leaves a note."""

import sys

from vanepilot.board.console import Console
from vanepilot.board.loop import Board
from vanepilot.board.storage.checked_file import exists, read
from vanepilot.constant import const
from vanepilot.memory import free_bytes, load, unload

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.links.link import Link

_WIFI_FILE = const("wifi.cfg")
_ROOM_FOR_WIFI = const(110_000)  # bytes: its code, its buffers, and room for their garbage


def fit(board: Board, console: Console) -> "list[Link]":
    links: list[Link] = []
    if exists(_WIFI_FILE):
        loaded = list(sys.modules)
        try:
            links += _wifi(board, console)
        except (ImportError, MemoryError, OSError, ValueError, KeyError) as error:
            unload(loaded)
            advice = "Set it up again with: vanepilot wifi --new-password"
            board.note("wifi", "it has not started (%s). %s" % (error, advice))
    if links:
        _load_ahead("gps" in board.inputs.sources)
    return links


def _load_ahead(has_a_gps: bool) -> None:
    """An import cannot give way to the tick, so what a phone asks for under way is loaded now."""
    load("vanepilot.telemetry")
    load("vanepilot.board.notices")
    load("vanepilot.checking")
    load("vanepilot.board.changes")
    if has_a_gps:
        load("vanepilot.plans")
        load("vanepilot.guidance.passage")
        load("vanepilot.guidance.picture")
        load("vanepilot.board.console.courses")


def _wifi(board: Board, console: Console) -> "list[Link]":
    stored = read(_WIFI_FILE)
    if stored.get("off"):
        return []
    if free_bytes() < _ROOM_FOR_WIFI:
        raise MemoryError("it needs a Pico 2 W, or an ESP32 with PSRAM")
    wifi = load("vanepilot.links.wifi").Wifi(board, stored)
    tcp = load("vanepilot.links.tcp").Tcp()
    site = load("vanepilot.links.web.site").Site(board, console, wifi)
    site.listen_on(tcp)
    return [wifi, site, tcp]
