"""AS5600 magnetic angle sensor, on I2C."""

from vanepilot.drivers.bus import Bus, Device

_ADDRESS = 0x36
_STATUS = 0x0B
_RAW_ANGLE = 0x0C
_DETECTED, _WEAK, _STRONG = 0x20, 0x10, 0x08


class AS5600:
    def __init__(self, bus: Bus, channel: int | None) -> None:
        self._device = Device(bus, channel, _ADDRESS)
        self._status = bytearray(1)
        self._angle = bytearray(2)
        self.note = ""

    def degrees(self) -> float | None:
        self._device.read(_STATUS, self._status)
        status = self._status[0]
        if not status & _DETECTED:
            self.note = "no magnet"
            return None
        self.note = (
            "magnet too far" if status & _WEAK else "magnet too near" if status & _STRONG else ""
        )
        self._device.read(_RAW_ANGLE, self._angle)
        return ((self._angle[0] & 0x0F) << 8 | self._angle[1]) * 0.087890625  # 360 / 4096
