"""MAVLink's frames. Source: the MAVLink developer guide, and common.xml for each message.

A message is its number and a tuple of its fields, in the order that they have on the wire.
"""

import hashlib
import struct
from array import array

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

HEARTBEAT = const(0)
SYS_STATUS = const(1)
SET_MODE = const(11)
PARAM_REQUEST_READ = const(20)
PARAM_REQUEST_LIST = const(21)
PARAM_VALUE = const(22)
PARAM_SET = const(23)
GPS_RAW_INT = const(24)
ATTITUDE = const(30)
GLOBAL_POSITION_INT = const(33)
MISSION_ITEM = const(39)
MISSION_REQUEST = const(40)
MISSION_SET_CURRENT = const(41)
MISSION_CURRENT = const(42)
MISSION_REQUEST_LIST = const(43)
MISSION_COUNT = const(44)
MISSION_CLEAR_ALL = const(45)
MISSION_ITEM_REACHED = const(46)
MISSION_ACK = const(47)
MISSION_REQUEST_INT = const(51)
NAV_CONTROLLER_OUTPUT = const(62)
MISSION_ITEM_INT = const(73)
VFR_HUD = const(74)
COMMAND_INT = const(75)
COMMAND_LONG = const(76)
COMMAND_ACK = const(77)
SET_POSITION_TARGET_GLOBAL_INT = const(86)
AUTOPILOT_VERSION = const(148)
WIND = const(168)  # of ArduPilot's dialect, which is the one that Mission Planner shows
WIND_COV = const(231)
HOME_POSITION = const(242)
STATUSTEXT = const(253)
SETUP_SIGNING = const(256)

# For each message: the byte that ends its checksum, its fields, and which of them is the system
# that it is meant for.
MESSAGES = {
    HEARTBEAT: (50, "<IBBBBB", None),
    SYS_STATUS: (124, "<IIIHHhHHHHHHb", None),
    SET_MODE: (89, "<IBB", 1),
    PARAM_REQUEST_READ: (214, "<hBB16s", 1),
    PARAM_REQUEST_LIST: (159, "<BB", 0),
    PARAM_VALUE: (220, "<fHH16sB", None),
    PARAM_SET: (168, "<fBB16sB", 1),
    GPS_RAW_INT: (24, "<QiiiHHHHBB", None),
    ATTITUDE: (39, "<Iffffff", None),
    GLOBAL_POSITION_INT: (104, "<IiiiihhhH", None),
    MISSION_ITEM: (254, "<fffffffHHBBBBBB", 9),
    MISSION_REQUEST: (230, "<HBBB", 1),
    MISSION_SET_CURRENT: (28, "<HBB", 1),
    MISSION_CURRENT: (28, "<HHBB", None),
    MISSION_REQUEST_LIST: (132, "<BBB", 0),
    MISSION_COUNT: (221, "<HBBB", 1),
    MISSION_CLEAR_ALL: (232, "<BBB", 0),
    MISSION_ITEM_REACHED: (11, "<H", None),
    MISSION_ACK: (153, "<BBBB", 0),
    MISSION_REQUEST_INT: (196, "<HBBB", 1),
    NAV_CONTROLLER_OUTPUT: (183, "<fffffhhH", None),
    MISSION_ITEM_INT: (38, "<ffffiifHHBBBBBB", 9),
    VFR_HUD: (20, "<ffffhH", None),
    COMMAND_INT: (158, "<ffffiifHBBBBB", 8),
    COMMAND_LONG: (152, "<fffffffHBBB", 8),
    COMMAND_ACK: (143, "<HBBiBB", None),
    SET_POSITION_TARGET_GLOBAL_INT: (5, "<IiifffffffffHBBB", 13),
    AUTOPILOT_VERSION: (178, "<QQIIIIHH8s8s8s", None),
    WIND: (1, "<fff", None),
    WIND_COV: (105, "<Qffffffff", None),
    HOME_POSITION: (104, "<iiiffffffffff", None),
    STATUSTEXT: (83, "<B50sHB", None),
    SETUP_SIGNING: (71, "<QBB32s", 1),
}
AUTOPILOT = const(1)  # our component
_START = const(b"\xfd")
_START_OF_VERSION_1 = const(b"\xfe")  # which a ground station speaks until it has heard version 2
_HEADER = const(10)  # bytes
_OLD_HEADER = const(6)
_SIGNED = const(1)  # the only flag
_SIGNATURE = const(13)
_ROOM_TO_GROW = const(24)  # bytes of fields that a later MAVLink may add to a message


def _table() -> "array[int]":
    table = array("H")
    for byte in range(256):
        for _ in range(8):
            byte = byte >> 1 ^ (0x8408 if byte & 1 else 0)
        table.append(byte)
    return table


_TABLE = _table()


def _checksum(data: bytes, ending: int) -> bytes:
    """CRC-16/MCRF4XX."""
    crc, table = 0xFFFF, _TABLE
    for byte in data + bytes((ending,)):
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
    return struct.pack("<H", crc)


def signature(key: bytes, signed: bytes) -> bytes:
    return hashlib.sha256(key + signed).digest()[:6]


def encode(
    system: int, sequence: int, kind: int, fields: "Any", signing: tuple[bytes, int, int] | None
) -> bytes:
    """`signing` is the key, the link's number and the time."""
    ending, layout, _ = MESSAGES[kind]
    payload = struct.pack(layout, *fields).rstrip(b"\x00") or b"\x00"
    flags = _SIGNED if signing else 0
    frame = struct.pack("<BBBBBBHB", len(payload), flags, 0, sequence, system, AUTOPILOT, kind, 0)
    frame = _START + frame + payload + _checksum(frame + payload, ending)
    if signing:
        frame += struct.pack("<BQ", signing[1], signing[2])[:7]
        frame += signature(signing[0], frame)
    return frame


class Message:
    def __init__(self, kind: int, payload: bytes, sender: tuple[int, int], signed: bytes) -> None:
        """`signed` is the whole frame if it has a signature, and otherwise empty."""
        _, layout, target = MESSAGES[kind]
        self.kind = kind
        self.fields: tuple[Any, ...] = struct.unpack_from(
            layout, payload + bytes(struct.calcsize(layout))
        )
        self.sender = sender  # its system and its component
        self.signed = signed
        # The system and the component that it is meant for. Zero is any.
        self.target = (0, 0) if target is None else self.fields[target : target + 2]
        if kind == SET_MODE:
            self.target = self.target[0], 0


class Parser:
    """It moves along what has arrived. To cut each frame off would fill a board with garbage."""

    def __init__(self) -> None:
        self._data = b""
        self._at = 0  # the first byte that is not yet understood

    def waiting(self) -> int:
        """How many bytes have arrived and are not yet understood."""
        return len(self._data) - self._at

    def feed(self, data: bytes) -> None:
        self._data = self._data[self._at :] + data
        self._at = 0

    def give_up_a_frame(self) -> None:
        """The rest of it has not come, so its start may have been only noise."""
        self._at = min(self._at + 1, len(self._data))

    def _next_start(self) -> int:
        first = len(self._data)
        for start in (_START, _START_OF_VERSION_1):
            found = self._data.find(start, self._at, first)
            if found >= 0:
                first = found
        return first

    def take(self) -> "Message | bool":
        """The next message. Otherwise True if it has passed over something, or False if it waits.

        What cannot be checked costs only its first byte, since a good frame may begin inside it.
        """
        self._at = at = self._next_start()
        if self.waiting() < _OLD_HEADER + 3:
            return False
        head = self._data[at : at + _HEADER]
        if head[0] == _START[0]:
            header, flags, sender = _HEADER, head[2], (head[5], head[6])
            kind = int.from_bytes(head[7:], "little")
        else:
            header, flags, sender, kind = _OLD_HEADER, 0, (head[3], head[4]), head[5]
        known = MESSAGES.get(kind)
        if known and flags <= _SIGNED and head[1] <= struct.calcsize(known[1]) + _ROOM_TO_GROW:
            end = header + head[1]
            size = end + 2 + _SIGNATURE * flags
            if self.waiting() < size:
                return False
            frame = self._data[at : at + size]
            if frame[end : end + 2] == _checksum(frame[1:end], known[0]):
                self._at += size
                return Message(kind, frame[header:end], sender, frame if flags else b"")
        self._at += 1
        return True
