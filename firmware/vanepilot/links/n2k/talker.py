"""Claims an address, answers requests, and tells the network what the pilot is doing."""

from binascii import crc32
from time import ticks_add, ticks_diff, ticks_ms

import machine

from vanepilot import __version__
from vanepilot.board.loop import Board
from vanepilot.constant import const
from vanepilot.protocols.n2k import messages
from vanepilot.protocols.n2k.frames import EVERYBODY, fast_frames, identifier_for
from vanepilot.protocols.n2k.messages import (
    ACKNOWLEDGEMENT,
    ADDRESS_CLAIM,
    HEADING_CONTROL,
    HEARTBEAT,
    HEARTBEAT_MS,
    PGN_LIST,
    PRODUCT,
    REQUEST,
)
from vanepilot.protocols.n2k.readings import DECODERS, RUDDER, WIND

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from vanepilot.drivers.mcp2518fd import Mcp2518fd
    from vanepilot.links.n2k.gateway import Gateway

_FIRST_ADDRESS = const(100)
_ADDRESSES = const(252)
_NO_ADDRESS = const(254)
_CLAIM_STANDS_MS = const(250)
_STARTS_AFTER_MS = const(1100)  # for the adapter to be ready
_PERIODS_MS = {RUDDER: 100, WIND: 100, HEADING_CONTROL: 250, HEARTBEAT: HEARTBEAT_MS}
_PRIORITIES = {RUDDER: 2, WIND: 2, HEADING_CONTROL: 2, HEARTBEAT: 7}
_USUAL_PRIORITY = const(6)
_LONG = (HEADING_CONTROL, PRODUCT, PGN_LIST)
_MOST_WAITING = const(48)  # frames
_MOST_REQUESTS = const(8)  # that wait for an answer
_FRAMES_AT_A_TIME = const(6)


class Talker:
    def __init__(self, board: Board, adapter: "Mcp2518fd | Gateway") -> None:
        self._status = board.status
        self._adapter = adapter
        self._serial = crc32(machine.unique_id())
        self._name = messages.name(self._serial)
        # What came from a bus is not sent back to one.
        self._own_vane = board.wiring["vane.sensor"] not in ("nmea", "none")
        self._own_rudder = board.wiring["rudder.sensor"] != "nmea"
        self.address = _FIRST_ADDRESS
        self._moves = 0
        self._waiting: list[tuple[int, bytes]] = []
        self._asked: list[tuple[int, int, int]] = []  # by whom, of whom, and for which PGN
        self._counts: dict[int, int] = {}
        self._due: dict[int, int] = {}
        self._claim(_STARTS_AFTER_MS)

    def _claim(self, after_ms: int) -> None:
        """Nothing else is sent until the claim has stood for a while."""
        self._waiting = []
        claimed = ticks_add(ticks_ms(), after_ms)
        stands = ticks_add(claimed, _CLAIM_STANDS_MS)
        later = tuple(_PERIODS_MS) + (REQUEST,) if self.address != _NO_ADDRESS else ()
        self._due = {pgn: stands for pgn in later}
        self._due[ADDRESS_CLAIM] = claimed

    def hear_a_claim(self, address: int, name: bytes) -> None:
        """The lower NAME keeps the address."""
        if address != self.address or name == self._name or address == _NO_ADDRESS:
            return
        if int.from_bytes(self._name, "little") < int.from_bytes(name, "little"):
            self._due[ADDRESS_CLAIM] = ticks_ms()
            return
        self._moves += 1
        self.address = (address + 1) % _ADDRESSES if self._moves < _ADDRESSES else _NO_ADDRESS
        self._claim(0)

    def hear_a_request(self, sender: int, destination: int, pgn: int) -> None:
        request = sender, destination, pgn
        if destination in (self.address, EVERYBODY) and request not in self._asked:
            self._asked = (self._asked + [request])[-_MOST_REQUESTS:]

    def work(self) -> bool:
        now = ticks_ms()
        if not self._waiting:
            for pgn in [pgn for pgn, at in self._due.items() if ticks_diff(now, at) >= 0]:
                due = self._due.pop(pgn)
                if pgn in _PERIODS_MS:
                    late = min(ticks_diff(now, due), _PERIODS_MS[pgn] // 2)
                    self._due[pgn] = ticks_add(now, _PERIODS_MS[pgn] - late)
                self._queue(pgn, self._message(pgn))
            if self._asked and REQUEST not in self._due:
                self._answer(*self._asked.pop(0))
        for _ in range(_FRAMES_AT_A_TIME):
            if not (self._waiting and self._adapter.send(*self._waiting[0])):
                return False
            self._waiting.pop(0)
        return True

    def _answer(self, sender: int, destination: int, pgn: int) -> None:
        sent = (ADDRESS_CLAIM, PRODUCT) + tuple(_PERIODS_MS)
        if self.address == _NO_ADDRESS and pgn != ADDRESS_CLAIM:
            return
        if pgn == PGN_LIST:
            self._queue(pgn, messages.pgn_list(False, sent), sender)
            self._queue(pgn, messages.pgn_list(True, tuple(DECODERS)), sender)
        elif pgn in sent:
            self._queue(pgn, self._message(pgn))
        elif destination != EVERYBODY:
            self._queue(ACKNOWLEDGEMENT, messages.refusal(pgn), sender)

    def _message(self, pgn: int) -> bytes | None:
        status, seen = self._status, self._status.seen
        if pgn == WIND:
            known = self._own_vane and seen.awa is not None
            return messages.wind(seen.awa or 0.0, seen.aws) if known else None
        if pgn == RUDDER:
            angle = seen.rudder if self._own_rudder else None
            return messages.rudder(angle, status.glance("rudder_wanted"))
        if pgn == HEADING_CONTROL:
            steering, guided = bool(status.target()[0]), status.ordered()[2]
            to_steer = status.glance("heading_to_steer")
            return messages.heading_control(steering, guided, to_steer, seen.heading)
        if pgn == HEARTBEAT:
            return messages.heartbeat(self._counts.get(pgn, 0))
        if pgn == PRODUCT:
            return messages.product(__version__, self._serial)
        return self._name if pgn == ADDRESS_CLAIM else messages.request(ADDRESS_CLAIM)

    def _queue(self, pgn: int, message: bytes | None, destination: int = EVERYBODY) -> None:
        if message and len(self._waiting) < _MOST_WAITING:
            count = self._counts.get(pgn, 0)
            self._counts[pgn] = count + 1 & 0xFFFF
            priority = _PRIORITIES.get(pgn, _USUAL_PRIORITY)
            identifier = identifier_for(priority, pgn, self.address, destination)
            frames = fast_frames(message, count) if pgn in _LONG else [message]
            self._waiting += [(identifier, frame) for frame in frames]
