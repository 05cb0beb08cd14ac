"""An emulated board of the Pico family, running stock MicroPython, and its prompt."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice

from littlefs import LittleFS, UserContext

from vanepilot_tools.emulator.chip import Chip
from vanepilot_tools.emulator.image import Image, has_rp2350js
from vanepilot_tools.emulator.node_chip import NodeChip
from vanepilot_tools.errors import UserError

_BLOCK = 4096
_FIRST_ANALOGUE = 26
_FIFO_LEVEL = 4  # bytes at which a UART interrupts
# An idle MicroPython spins, and that costs the emulator as much as real work. This sleeps instead.
# It stays awake just after a callback, since another may have been queued during that one.
_NAP = """
import micropython, time
@micropython.asm_thumb
def wait_for_interrupt():
    wfi()
def nap(milliseconds):
    now = time.ticks_ms()
    end = time.ticks_add(now, milliseconds)
    while time.ticks_diff(end, now) > 0:
        before, now = now, time.ticks_ms()
        if now == before:
            wait_for_interrupt()
"""
# Scheduled, so that no tick can fall between collecting and counting, and add its garbage. That
# holds a tick up for as long as 60 ms, which is no fault of the firmware's.
_HEAP = """
import gc, micropython
def weigh_the_heap(_):
    gc.collect()
    print(gc.mem_alloc(), gc.mem_free())
    ap.station.excuse_ticks()
    del globals()["weigh_the_heap"]
micropython.schedule(weigh_the_heap, None)
while "weigh_the_heap" in globals():
    pass
"""


def _disk(files: Mapping[str, bytes], size: int) -> bytes:
    memory = UserContext(buffsize=size)
    disk = LittleFS(
        memory, block_size=_BLOCK, block_count=size // _BLOCK, prog_size=256, disk_version=0x20000
    )
    for name, data in files.items():
        disk.makedirs(name.rpartition("/")[0], exist_ok=True)
        with disk.open(name, "wb") as file:
            file.write(data)
    disk.unmount()
    return bytes(memory.buffer)


def _fastest_chip(image: Image, files: Mapping[str, bytes]) -> Chip:
    start, size = image.disk()
    disk = _disk(files, size)
    if has_rp2350js():
        return NodeChip(image.chip, image.path(), disk, start)
    from vanepilot_tools.emulator.python_chip import PythonChip

    return PythonChip(image.path(), disk, start)


class Pico:
    def __init__(self, image: Image, files: Mapping[str, bytes]) -> None:
        self.chip = _fastest_chip(image, files)

    def connect_uart(self, number: int, bytes_a_second: float, stream: Iterator[int]) -> None:
        self.chip.every(
            _FIFO_LEVEL / bytes_a_second,
            lambda: self.chip.feed_uart(number, bytes(islice(stream, _FIFO_LEVEL))),
        )

    def set_volts(self, pin: int, volts: float) -> None:
        self.chip.set_adc(pin - _FIRST_ANALOGUE, round(volts / 3.3 * 4095))

    def run_until(self, done: Callable[[], bool], seconds: float) -> bool:
        deadline = self.chip.seconds + seconds
        while not done():
            if self.chip.seconds > deadline:
                return False
            self.chip.advance()
        return True

    def wait_for_prompt(self) -> None:
        """What it prints before USB is up is lost, so ask for a new prompt."""
        self.run_until(lambda: self.chip.seconds > 0.1, 1.0)
        self.type(b"\r", b">>> ", 20.0)
        self.execute(_NAP)

    def run(self, seconds: float) -> None:
        self.execute(f"nap({round(1000 * seconds)})")

    def type(self, keys: bytes, until: bytes, seconds: float = 5.0) -> str:
        """Press keys, and return what is printed up to `until`."""
        self.chip.printed.clear()
        self.chip.send(keys)
        if not self.run_until(lambda: self.chip.printed.endswith(until), seconds):
            raise UserError(
                f"the emulated board did not answer: {bytes(self.chip.printed[-400:])!r}"
            )
        return self.chip.printed.decode("utf-8", "replace")

    def execute(self, source: str, seconds: float = 120.0) -> str:
        """Run code in the raw REPL, with no reset, and return what it prints."""
        self.type(b"\r\x01", b"CTRL-B to exit\r\n>")
        printed, error, _ = self.type(source.encode() + b"\x04", b"\x04>", seconds)[2:].split(
            "\x04"
        )
        if error:
            raise UserError(f"on the emulated board: {error.replace(chr(13), '')}")
        return printed.strip()

    def heap_kb(self) -> tuple[float, float]:
        """Held and free, after a collection."""
        held, free = map(int, self.execute(_HEAP).split())
        return held / 1000, free / 1000
