"""An emulated Pico running stock MicroPython, stepped by the caller so that runs repeat."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from littlefs import LittleFS, UserContext
from rp2040py.boards import BoardSpec
from rp2040py.device.base_device import BaseDevice
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.peripherals.i2c import RPI2C

from vanepilot_tools.emulator.i2c_chips import Chip, I2cBus
from vanepilot_tools.emulator.spi_chips import As5048a
from vanepilot_tools.errors import UserError

_BLOCK, _BLOCKS = 4096, 352  # the file system fills the end of a 2 MB flash
_DISK_START = 2 * 1024 * 1024 - _BLOCK * _BLOCKS
_PWM_FUNCTION = 4
_FIRST_ANALOGUE = 26
_ADDRESSED_BITS = 9  # a byte and its acknowledgement
# An idle MicroPython spins, and that costs the emulator as much as real work. This sleeps instead.
_NAP = """
import micropython, time
@micropython.asm_thumb
def wait_for_interrupt():
    wfi()
def nap(milliseconds):
    end = time.ticks_add(time.ticks_ms(), milliseconds)
    while time.ticks_diff(end, time.ticks_ms()) > 0:
        wait_for_interrupt()
"""
# Scheduled, so that no tick can fall between collecting and counting, and add its garbage.
_HEAP = """
import gc, micropython
micropython.schedule(lambda _: gc.collect() or print(gc.mem_alloc(), gc.mem_free()), None)
nap(1)
"""


def _disk(files: Mapping[str, bytes]) -> bytes:
    memory = UserContext(buffsize=_BLOCK * _BLOCKS)
    disk = LittleFS(
        memory, block_size=_BLOCK, block_count=_BLOCKS, prog_size=256, disk_version=0x20000
    )
    for name, data in files.items():
        disk.makedirs(name.rpartition("/")[0], exist_ok=True)
        with disk.open(name, "wb") as file:
            file.write(data)
    disk.unmount()
    return bytes(memory.buffer)


class _I2cWires:
    """Joins one of the chip's I2C controllers to modelled chips. Each byte takes its real time."""

    def __init__(self, pico: "Pico", controller: RPI2C, bus: I2cBus, hertz: float) -> None:
        self._controller, self._bus = controller, bus
        self._chip: Chip | None = None
        self._written = bytearray()
        self._byte_nanos = _ADDRESSED_BITS * 1e9 / hertz
        self._finish: Callable[[], None] = lambda: None
        self._alarm = pico.clock.create_alarm(lambda: self._finish())
        controller.on_connect = lambda address, _: self._connect(address)
        controller.on_write_byte = self._write
        controller.on_read_byte = lambda _: self._read()
        controller.on_stop = self._stop

    def _after_a_byte(self, finish: Callable[[], None]) -> None:
        self._finish = finish
        self._alarm.schedule(self._byte_nanos)

    def _flush(self) -> None:
        if self._chip and self._written:
            self._chip.write(bytes(self._written))
        self._written.clear()

    def _connect(self, address: int) -> None:
        self._flush()
        self._chip = self._bus.find(address)
        self._after_a_byte(lambda: self._controller.complete_connect(self._chip is not None))

    def _write(self, byte: int) -> None:
        self._written.append(byte)
        self._after_a_byte(lambda: self._controller.complete_write(True))

    def _read(self) -> None:
        byte = self._chip.read_byte() if self._chip else 0xFF
        self._after_a_byte(lambda: self._controller.complete_read(byte))

    def _stop(self) -> None:
        self._flush()
        self._controller.complete_stop()


class Pico:
    def __init__(self, image: Path, files: Mapping[str, bytes]) -> None:
        self._device = BaseDevice(board=BoardSpec(image=image))
        self.chip = self._device.mcu
        self.clock = self._device.simulator.clock
        self.chip.flash[_DISK_START : _DISK_START + _BLOCK * _BLOCKS] = _disk(files)
        self.chip.core.pc = FLASH_START_ADDRESS
        for uart in self.chip.uart:
            self._quieten(uart)
        self.printed = bytearray()
        self._device.cdc.on_serial_data = self.printed.extend
        self._typed = bytearray()

    def _quieten(self, uart: Any) -> None:
        """rp2040py raises the transmit interrupt without end, which hangs MicroPython.

        Its transmit FIFO takes every byte at once, so that interrupt is never needed.
        """

        def check() -> None:
            self.chip.set_interrupt(uart.irq, bool(uart._interrupt_status & uart._interrupt_mask))

        uart.check_interrupts = check

    @property
    def seconds(self) -> float:
        return float(self.clock.nanos / 1e9)

    def connect(self, number: int, bus: I2cBus, hertz: float) -> None:
        _I2cWires(self, self.chip.i2c[number], bus, hertz)

    def connect_spi(self, number: int, chip: As5048a) -> None:
        """One chip, whose frames are two bytes long."""
        controller, frame = self.chip.spi[number], bytearray()

        def exchange(byte: int) -> None:
            answer = chip.answer()[len(frame)]
            frame.append(byte)
            if len(frame) == 2:
                chip.exchange(bytes(frame))
                frame.clear()
            controller.complete_transmit(answer)

        controller.on_transmit = exchange

    def connect_uart(self, number: int, baud: int, stream: Iterator[int]) -> None:
        """Bytes come in fours, which is when the chip's FIFO would interrupt."""
        uart = self.chip.uart[number]

        def feed() -> None:
            for _ in range(4 * uart.enabled):
                uart.feed_byte(next(stream))

        self.every(4 * 10 / baud, feed)

    def set_volts(self, pin: int, volts: float) -> None:
        self.chip.adc.channel_values[pin - _FIRST_ANALOGUE] = round(volts / 3.3 * 4095)

    def every(self, seconds: float, action: Callable[[], None]) -> None:
        def ring() -> None:
            action()
            alarm.schedule(seconds * 1e9)

        alarm = self.clock.create_alarm(ring)
        alarm.schedule(seconds * 1e9)

    def level(self, pin: int) -> float:
        """The share of the time that an output is high."""
        gpio = self.chip.gpio[pin]
        channel = self.chip.pwm.channels[pin >> 1 & 7]
        if gpio.function_select == _PWM_FUNCTION and channel.en:
            return float(min((channel.cc >> 16 * (pin & 1) & 0xFFFF) / (channel.top + 1), 1.0))
        return float(gpio.output_enable and gpio.output_value)

    def run_until(self, done: Callable[[], bool], seconds: float) -> bool:
        simulator, deadline = self._device.simulator, self.seconds + seconds
        while not done():
            if self.seconds > deadline:
                return False
            while self._typed and not self._device.cdc.tx_fifo.full:
                self._device.cdc.send_serial_byte(self._typed.pop(0))
            simulator.stopped = False
            simulator._execute_batch()
        return True

    def wait_for_prompt(self) -> None:
        """What it prints before USB is up is lost, so ask for a new prompt."""
        self.run_until(lambda: self.seconds > 0.1, 1.0)
        self.type(b"\r", b">>> ", 20.0)
        self.execute(_NAP)

    def run(self, seconds: float) -> None:
        self.execute(f"nap({round(1000 * seconds)})")

    def type(self, keys: bytes, until: bytes, seconds: float = 5.0) -> str:
        """Press keys, and return what is printed up to `until`."""
        self.printed.clear()
        self._typed += keys
        if not self.run_until(lambda: self.printed.endswith(until), seconds):
            raise UserError(f"the emulated board did not answer: {bytes(self.printed[-400:])!r}")
        return self.printed.decode("utf-8", "replace")

    def execute(self, source: str, seconds: float = 120.0) -> str:
        """Run code in the raw REPL, with no reset, and return what it prints."""
        self.type(b"\r\x01", b"CTRL-B to exit\r\n>")
        printed, error, _ = self.type(source.encode() + b"\x04", b"\x04>", seconds)[2:].split(
            "\x04"
        )
        if error:
            raise UserError(f"on the emulated board: {error}")
        return printed.strip()

    def heap_kb(self) -> tuple[float, float]:
        """Held and free, after a collection."""
        held, free = map(int, self.execute(_HEAP).split())
        return held / 1000, free / 1000
