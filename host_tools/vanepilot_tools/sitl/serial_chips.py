"""Models of the UART devices, written from their protocols and not from our drivers."""

import binascii
import struct
from collections.abc import Callable


class Port:
    baud: int | None = None  # that the device talks at, if it has only one

    def __init__(self) -> None:
        self.to_board = bytearray()  # still to go down the wire
        self.from_board = bytearray()
        self.connected = True
        self.arrived = bytearray()
        self.byte_us = self._clock = 0.0
        self._room = 0
        self.board_baud: int | None = None

    def open(self, baud: int, bits: int, room: int, now: int) -> None:
        self.board_baud, self.byte_us, self._room, self._clock = baud, 1e6 * bits / baud, room, now

    def carry(self, now: int) -> None:
        """Bytes reach the board's buffer at the baud rate, and are lost if it is full.

        At the wrong rate they are nonsense.
        """
        count = int((now - self._clock) / self.byte_us)
        self._clock = now if count >= len(self.to_board) else self._clock + count * self.byte_us
        sent = self.to_board[:count]
        self.arrived += sent if self.baud in (None, self.board_baud) else b"\xf8" * len(sent)
        del self.to_board[:count], self.arrived[self._room :]

    def receive(self, data: bytes) -> None:
        self.from_board += data

    def wait(self, dt: float) -> None:
        """Let time pass."""


class Vesc(Port):
    baud = 115200

    def __init__(self, erpm: Callable[[], float]) -> None:
        super().__init__()
        self._erpm = erpm
        self.duty: float | None = None  # None while coasting
        self._quiet = 0.0

    def wait(self, dt: float) -> None:
        self._quiet += dt
        if self._quiet > 1.0:
            self.duty = None

    def receive(self, data: bytes) -> None:
        payload = data[2:-3]
        assert data == self.packet(payload)
        if payload[0] == 4:
            values = struct.pack(
                ">Bhhiiiihih", 4, 250, 250, 0, 150, 0, 0, 0, int(self._erpm()), 126
            )
            self.to_board += self.packet(values + bytes(45))
        else:
            value = struct.unpack(">i", payload[1:])[0]
            assert payload[0] == 5 or (payload[0], value) == (6, 0)
            self.duty, self._quiet = value / 1e5 if payload[0] == 5 else None, 0.0

    @staticmethod
    def packet(payload: bytes) -> bytes:
        return (
            bytes([2, len(payload)]) + payload + struct.pack(">HB", binascii.crc_hqx(payload, 0), 3)
        )


class PypilotController(Port):
    baud = 38400

    def __init__(self, position: Callable[[], float]) -> None:
        """`position` gives the rudder's sensor, from -0.5 to 0.5."""
        super().__init__()
        self._position = position
        self.command: int | None = None  # None while disengaged
        self.overcurrent = False
        self.switches = 0  # 0x20 stops it to port, and 0x40 to starboard
        self.stalls: Callable[[float], bool] = lambda effort: False
        self.amps_limit = 20.0
        self.clutch_hold, self.brakes = 192, False  # as motor.ino starts; the hold is out of 255
        self._good = self._turn = 0
        self._quiet = 0.0

    @property
    def effort(self) -> float:
        """Positive to starboard."""
        if self.command is None or self.overcurrent or 900 <= self.command <= 1100:
            return 0.0
        if self.switches & (0x20 if self.command > 1000 else 0x40):
            return 0.0
        return (1000 - self.command) / 1000

    def wait(self, dt: float) -> None:
        self._quiet += dt
        if self.effort and self.stalls(self.effort):
            self.overcurrent = True
        if self._quiet > 0.6:
            self.command = None

    @staticmethod
    def crc(data: bytes) -> int:
        remainder = int.from_bytes(data, "big") << 8 ^ 0xFF << 8 * len(data)
        while remainder.bit_length() > 8:
            remainder ^= 0x131 << remainder.bit_length() - 9
        return remainder

    def receive(self, data: bytes) -> None:
        self.from_board += data
        while len(self.from_board) >= 4:
            code, value, crc = struct.unpack("<BHB", self.from_board[:4])
            good = crc == self.crc(bytes(self.from_board[:3]))
            del self.from_board[: 4 if good else 1]
            self._good = self._good + 1 if good else 0
            if self._good >= 3:
                self._obey(code, value)
            if good and code in (0xC7, 0x68):
                self._report()

    def _obey(self, code: int, value: int) -> None:
        if code == 0xC7:
            assert value <= 2000
            self.command, self._quiet = value, 0.0
        elif code == 0x68:
            self.command = None
        elif code == 0xE7:
            self.overcurrent = False
        elif code == 0x1E:
            self.amps_limit = value / 100
        elif code == 0x36:
            self.clutch_hold, self.brakes = value & 0xFF, bool(value >> 8)

    def _report(self) -> None:
        flags = (self._good >= 3) | self.overcurrent << 2 | (self.command is not None) << 3
        flags |= self.switches
        self._turn += 1
        other = ((0x8F, flags), (0x1C, 120), (0xB3, 1260))[self._turn % 3]
        for code, value in ((0xA7, int((self._position() + 0.5) * 65472)), other):
            body = struct.pack("<BH", code, value)
            self.to_board += body + bytes([self.crc(body)])


def sbus_frame(channels: dict[int, float], failsafe: bool = False, footer: int = 0) -> bytes:
    """Sixteen channels of 11 bits, lowest bit first. `channels` maps their numbers to -1 to 1."""
    counts = [round(992 + 819.5 * channels.get(number, 0)) for number in range(1, 17)]
    packed = sum(count << 11 * index for index, count in enumerate(counts))
    return b"\x0f" + packed.to_bytes(22, "little") + bytes([0x0C * failsafe, footer])
