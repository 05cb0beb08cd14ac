"""Makes the board's own Wi-Fi network, or joins the boat's. It never scans, and looks up no name.

Sources: MicroPython's extmod/network_cyw43.c and ports/esp32/network_wlan.c.
"""

import sys
from time import ticks_diff, ticks_ms

import network  # type: ignore[import-not-found]  # a board with no radio has none

from vanepilot.board.loop import Board
from vanepilot.constant import const
from vanepilot.modes import STANDBY

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_SHORTEST_PASSWORD = const(8)  # WPA2's own rule
_ESP32_WPA2 = const(3)
_NO_POWER_SAVING = const(0)  # a dozing radio would hold up each answer
_LOOKS_EVERY_MS = const(1000)
_TRIES_FOR = const(30)  # looks, after which it asks to join again, or makes its own network


class Wifi:
    def __init__(self, board: Board, stored: "dict[str, Any]") -> None:
        """`stored` has the board's name and password, and any network to join with its own."""
        self._board = board
        self.name: str = stored["name"]
        self.password: str = stored["password"]
        if len(self.password) < _SHORTEST_PASSWORD:
            raise ValueError("its password is too short")
        self._to_join = stored.get("join"), stored.get("join_password")
        self.shared = bool(self._to_join[0])  # other people may be on the network
        self._looked = ticks_ms()
        self._waited = 0
        network.hostname(self.name)
        if self.shared:
            self._radio = network.WLAN(network.STA_IF)
            self._radio.active(True)
            self._radio.config(pm=getattr(self._radio, "PM_NONE", _NO_POWER_SAVING))
            self._join()
        else:
            self._make_a_network()
        self._say_where()

    def address(self) -> str:
        return str(self._radio.ifconfig()[0])

    def work(self) -> bool:
        if self.shared and ticks_diff(ticks_ms(), self._looked) >= _LOOKS_EVERY_MS:
            self._looked = ticks_ms()
            self._waited = 0 if self._radio.isconnected() else self._waited + 1
            if self._waited >= _TRIES_FOR:
                self._try_something_else()
            self._say_where()
        return False

    def _try_something_else(self) -> None:
        self._waited = 0
        if self._board.status.mode() != STANDBY or self._board.resume.pending:
            self._join()
            return
        # The owner must not be locked out. Starting a radio takes several ticks' time, though.
        self._board.hold_still()
        self._radio.active(False)
        self._make_a_network()
        self._board.excuse_ticks()
        self.shared = False

    def _join(self) -> None:
        try:
            self._radio.connect(*self._to_join)
        except OSError:
            pass  # an ESP32 that is still trying

    def _make_a_network(self) -> None:
        self._radio = radio = network.WLAN(network.AP_IF)
        if sys.platform == "esp32":  # it takes no password until it is on, and nothing listens yet
            radio.active(True)
            radio.config(ssid=self.name, key=self.password, security=_ESP32_WPA2)
        else:  # WPA2 is the default
            radio.config(ssid=self.name, key=self.password)
            radio.active(True)

    def _say_where(self) -> None:
        if self.shared and not self._radio.isconnected():
            text = "trying to join %s" % self._to_join[0]
        else:
            network_name = self._to_join[0] if self.shared else self.name
            text = "the cockpit is at http://%s on the network %s" % (self.address(), network_name)
        self._board.note("wifi", text)
