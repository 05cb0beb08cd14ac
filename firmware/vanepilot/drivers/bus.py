"""One device on an I2C bus, perhaps behind a TCA9548A switch."""

from machine import I2C, Pin, SoftI2C

_SWITCH_ADDRESS = 0x70
# The default is 50 ms, a whole tick for each device on a hung bus.
_TIMEOUT_US = 5000
_HARDWARE_BUSES = 2


class Bus:
    def __init__(self, number: int, sda: int, scl: int, hertz: int) -> None:
        self.i2c: I2C | SoftI2C
        if number < _HARDWARE_BUSES:
            self.i2c = I2C(number, sda=Pin(sda), scl=Pin(scl), freq=hertz, timeout=_TIMEOUT_US)  # type: ignore[call-overload]
        else:
            self.i2c = SoftI2C(sda=Pin(sda), scl=Pin(scl), freq=hertz, timeout=_TIMEOUT_US)
        self._open: int | None = None
        self._mask = bytearray(1)

    def select(self, channel: int) -> None:
        if channel != self._open:
            self._open = None
            self._mask[0] = 1 << channel
            self.i2c.writeto(_SWITCH_ADDRESS, self._mask)
            self._open = channel

    def forget(self) -> None:
        """After an error the switch may have lost power, and its channel with it."""
        self._open = None


class Device:
    def __init__(self, bus: Bus, channel: int | None, address: int) -> None:
        self._bus, self._channel, self._address = bus, channel, address

    def read(self, register: int, into: bytearray) -> None:
        try:
            if self._channel is not None:
                self._bus.select(self._channel)
            self._bus.i2c.readfrom_mem_into(self._address, register, into)
        except OSError:
            self._bus.forget()
            raise

    def write(self, register: int, data: bytes) -> None:
        if self._channel is not None:
            self._bus.select(self._channel)
        self._bus.i2c.writeto_mem(self._address, register, data)

    def expect(self, register: int, identity: bytes) -> None:
        found = bytearray(len(identity))
        self.read(register, found)
        if found != identity:
            raise OSError("another kind of chip answers at 0x%02x" % self._address)
