"""Opens the buses and serial ports that a wiring profile names."""

import machine
from machine import Pin

from vanepilot.board.wiring import Wiring
from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.drivers.bus import Bus

# Bytes of a serial port's buffers.
_SENT_BY_A_LINK = const(512)
_SENT_BY_A_TALKER = const(128)
_SMALLEST_ON_A_PICO = const(32)
_SMALLEST_ON_AN_ESP32 = const(256)  # ESP-IDF refuses 128 or less, and keeps them outside our heap
_HEARD_FROM_N2K = const(2048)
_HEARD_FAST = const(512)
_HEARD_SLOWLY = const(256)
_SLOW_BAUD = const(9600)


class Ports:
    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self._on_a_pico = not (wiring["board.chip"] or "").startswith("esp32")
        self._buses: dict[int, Bus] = {}
        self._spi: machine.SPI | None = None

    def i2c(self, part: str) -> "tuple[Bus, int | None]":
        """The bus that `part` is on, and its channel."""
        wiring = self._wiring
        number = wiring[part + ".bus"]
        if number not in self._buses:
            from vanepilot.drivers.bus import Bus

            sda = wiring["i2c%d.sda" % number]
            scl = wiring["i2c%d.scl" % number]
            # An ESP32's controller ignores a short timeout up to MicroPython 1.28, and rounds it
            # down to nothing after that. Only its software bus gives up in time.
            controller = number if number < 2 and self._on_a_pico else None
            reset = wiring["i2c%d.reset" % number]
            self._buses[number] = Bus(controller, sda, scl, 1000 * wiring["board.i2c"], reset)
        return self._buses[number], wiring[part + ".channel"]

    def spi(self, hertz: int = 500_000, phase: int = 1) -> machine.SPI:
        if self._spi is None:
            sck, mosi, miso = (Pin(self._wiring["spi." + line]) for line in ("sck", "mosi", "miso"))
            number = self._wiring["spi.number"]
            self._spi = machine.SPI(
                number, hertz, polarity=0, phase=phase, sck=sck, mosi=mosi, miso=miso
            )
        return self._spi

    def uart(self, part: str, baud: int, talks: bool = True, **framing: "Any") -> machine.UART:
        tx = Pin(self._wiring[part + ".tx"])
        rx = Pin(self._wiring[part + ".rx"])
        if part in ("mavlink", "n2k"):
            sending = _SENT_BY_A_LINK
        elif self._on_a_pico:
            sending = _SENT_BY_A_TALKER if talks else _SMALLEST_ON_A_PICO
        else:
            sending = _SMALLEST_ON_AN_ESP32
        heard = _HEARD_FAST if baud > _SLOW_BAUD else _HEARD_SLOWLY
        # Even with no timeout, an RP2040 follows the stream if asked for more than `any()` bytes.
        return machine.UART(
            self._wiring[part + ".uart"],
            baud,
            tx=tx,
            rx=rx,
            timeout=0,
            rxbuf=_HEARD_FROM_N2K if part == "n2k" else heard,
            txbuf=sending,
            **framing,
        )

    def is_wired(self, name: str) -> bool:
        return self._wiring[name] is not None

    def switch(self, name: str) -> Pin | None:
        """An input that something pulls to ground."""
        pin = self._wiring[name]
        return None if pin is None else Pin(pin, Pin.IN, Pin.PULL_UP)

    def output(self, name: str) -> Pin | None:
        pin = self._wiring[name]
        return None if pin is None else Pin(pin, Pin.OUT, value=0)
