"""An RC receiver's SBUS output, on a UART. Channel 1 is the rudder, 3 the sheet, 5 the switch."""

from machine import UART

from vanepilot.maths import limit

BAUD = 100_000
_LENGTH = 25
_HEADER = 0x0F
_FAILSAFE = 0x08
_CENTRE, _THROW = 992, 820


def _channel(frame: bytes, number: int) -> float:
    byte, bit = divmod(11 * (number - 1), 8)
    packed = frame[1 + byte] | frame[2 + byte] << 8 | frame[3 + byte] << 16
    return limit(((packed >> bit & 0x7FF) - _CENTRE) / _THROW, 1.0)


class Sbus:
    def __init__(self, uart: UART) -> None:
        self._uart = uart
        self._tail = b""

    def sticks(self) -> tuple[bool, float, float] | None:
        """The switch, the rudder stick and the sheet stick. None with no signal."""
        data = self._tail + (self._uart.read(512) or b"")
        self._tail = data[-2 * _LENGTH :] if len(data) > len(self._tail) else b""
        if not self._tail:
            return None
        # A frame has no checksum, so the newest counts only if another ends just before it.
        for start in range(len(data) - _LENGTH, max(len(data) - 2 * _LENGTH, _LENGTH - 1), -1):
            if (
                data[start] == data[start - _LENGTH] == _HEADER
                and not data[start - 1] | data[start + 24]
            ):
                frame = data[start : start + _LENGTH]
                if frame[23] & _FAILSAFE:
                    return None
                return _channel(frame, 5) > 0.3, _channel(frame, 1), _channel(frame, 3)
        return None
