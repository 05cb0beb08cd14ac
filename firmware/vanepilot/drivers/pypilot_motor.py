"""pypilot's motor controller, on a UART. Frames are a code, a 16-bit value and a CRC."""

from machine import UART

from vanepilot.drivers.serial_motor import SerialMotor
from vanepilot.maths import limit

BAUD = 38400
_COMMAND, _DISENGAGE, _RESET, _MAX_CURRENT = 0xC7, 0x68, 0xE7, 0x1E
_CURRENT, _VOLTAGE, _RUDDER, _FLAGS = 0x1C, 0xB3, 0xA7, 0x8F
_SYNC, _OVERCURRENT = 0x0001, 0x0004
_FAULTS = (
    (0x0002, "is too hot"),
    (_OVERCURRENT, "cut out on overcurrent"),
    (0x0080, "has a bad supply"),
)
# Outside this range the controller itself takes its rudder sensor for unplugged.
_PLUGGED_IN = (2048, 64448)


def crc8(data: bytes) -> int:
    crc = 0xFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc << 1 ^ 0x31 if crc & 0x80 else crc << 1) & 0xFF
    return crc


def frame(code: int, value: int) -> bytes:
    body = bytes((code, value & 0xFF, value >> 8))
    return body + bytes((crc8(body),))


class PypilotMotor(SerialMotor):
    def __init__(self, uart: UART, most_amps: float) -> None:
        super().__init__(uart)
        self._current_limit = frame(_MAX_CURRENT, int(most_amps * 100))
        self._flags = 0
        self._good_frames = 0
        self._ticks = 0
        uart.write(b"\xff\xff\xff\xff")

    def drive(self, effort: float, on: bool, dt: float) -> None:
        if on and self._flags & _SYNC:
            # Above 2000 the controller would ignore the command but keep its last one alive.
            self._uart.write(frame(_COMMAND, 1000 - int(limit(effort, 1.0) * 1000)))
        else:
            self._uart.write(frame(_DISENGAGE, 0))
            if not on and self._flags & _OVERCURRENT:  # cleared only while nothing is asked of it
                self._uart.write(frame(_RESET, 0))
        self._ticks = (self._ticks + 1) % 10
        if not self._ticks:  # repeated, because a controller that restarts forgets it
            self._uart.write(self._current_limit)
        self._listen(dt)
        self._read_frames()

    def _read_frames(self) -> None:
        heard, at = self._heard[-24:], 0
        while len(heard) - at >= 4:
            if crc8(heard[at : at + 3]) != heard[at + 3]:
                self._good_frames = 0
                at += 1
                continue
            # With no start byte, one frame in 256 is good by chance. Three in a row are not.
            self._good_frames = min(self._good_frames + 1, 3)
            if self._good_frames == 3:
                self._take(heard[at], heard[at + 1] | heard[at + 2] << 8)
            at += 4
        self._heard = heard[at:]

    def _take(self, code: int, value: int) -> None:
        self._silent = 0.0
        if code == _CURRENT:
            self.amps = value / 100
        elif code == _VOLTAGE:
            self.volts = value / 100
        elif code == _RUDDER:
            plugged_in = _PLUGGED_IN[0] <= value <= _PLUGGED_IN[1]
            self.position = value / 32736 - 1.0 if plugged_in else None
        elif code == _FLAGS:
            self._flags = value
            self.fault = None
            for flag, meaning in _FAULTS:
                if value & flag:
                    self.fault = meaning
