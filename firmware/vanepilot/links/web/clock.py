"""Stamps each picture of the boat, so that an order can say which one it was given on."""

import os
from binascii import crc32
from time import ticks_diff, ticks_ms

from vanepilot.constant import const
from vanepilot.links.web.rules import LATE, NUMBER, REPEATED, STALE_ORDER, STOPPING
from vanepilot.status import Status

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_TURNS_OVER = const(5_000_000)  # hundredths of a second. A board's float can still tell each apart
_MOST_ORDERS = const(48)  # while any of them is fresh


class Clock:
    def __init__(self, status: Status) -> None:
        self._status = status
        # It starts anywhere, so that an order from before a restart is a late one.
        self._now = crc32(os.urandom(4)) % (_TURNS_OVER // 2)
        self._ticks = ticks_ms()
        self._mode = status.mode()
        self._mode_lasted = 0.0  # seconds
        self._obeyed: dict[int, float] = {}  # each fresh order's stamp, by the order's checksum

    def advance(self) -> None:
        hundredths = ticks_diff(ticks_ms(), self._ticks) // 10
        self._ticks = (self._ticks + 10 * hundredths) % (1 << 30)
        self._now = (self._now + hundredths) % _TURNS_OVER
        mode = self._status.mode()
        self._mode_lasted = self._mode_lasted + hundredths / 100 if mode == self._mode else 0.0
        self._mode = mode

    def stamp(self) -> float:
        return self._now / 100

    def age(self, stamp: "Any") -> float:
        """In seconds. Anything that is not one of its stamps is very old."""
        if not (isinstance(stamp, NUMBER) and 0 <= stamp <= _TURNS_OVER // 100):
            return _TURNS_OVER / 100
        return (self._now - round(100 * stamp)) % _TURNS_OVER / 100

    def admit(self, verb: str, stamp: "Any", body: bytes) -> None:
        """Raise ValueError if this order is late, or has come before."""
        age = self.age(stamp)
        if verb in STOPPING and (stamp is None or age < self._mode_lasted):
            return  # nothing has changed since it was given, so it can undo nobody's later order
        if age >= STALE_ORDER:
            raise ValueError(LATE)
        obeyed = {key: at for key, at in self._obeyed.items() if self.age(at) < STALE_ORDER}
        self._obeyed = obeyed
        if crc32(body) in obeyed:
            raise ValueError(REPEATED)
        if len(obeyed) >= _MOST_ORDERS and verb not in STOPPING:
            raise ValueError("orders are coming too fast, so that one was not carried out")
        if len(obeyed) < 2 * _MOST_ORDERS:
            obeyed[crc32(body)] = stamp
