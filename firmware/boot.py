"""Runs first after every reset, even when main.py is skipped: makes the outputs safe.

A soft reset leaves pins as they were, and on an RP2040 it freezes PWM high or low. This file
stands alone, so that it works even when the rest of the firmware is half copied.
"""

import binascii
import json

from machine import WDT, Pin, Timer

# Enables first: with those low, nothing that the other pins do can turn a motor.
OUTPUTS = (".enable", ".clutch", ".pwm", ".pwm2", ".dir", ".buzzer")


def make_safe() -> None:
    """Drive every wired output low."""
    try:
        with open("wiring.cfg", "rb") as file:
            header, body = file.readline(), file.read()
    except OSError:
        return
    # A damaged file could name a pin that must never be driven. The pilot will not use it either.
    if header.strip().endswith(("%08x" % binascii.crc32(body)).encode()):
        wiring = json.loads(body.decode())
        for ending in OUTPUTS:
            for name, pin in wiring.items():
                if name.endswith(ending):
                    try:
                        Pin(pin, Pin.OUT, value=0)
                    except ValueError:
                        print("boot.py: %s is not a pin of this chip" % name)


def keep_watchdog_fed() -> Timer:
    """A watchdog cannot be stopped and outlives a soft reset, so it would spoil a file copy."""
    watchdog = WDT(timeout=8000)  # an RP2040 allows at most 8388
    try:
        timer = Timer(-1)
    except ValueError:  # an ESP32 has only numbered timers
        timer = Timer(0)
    timer.init(mode=Timer.PERIODIC, period=500, callback=lambda _: watchdog.feed())
    return timer


make_safe()
heartbeat = keep_watchdog_fed()  # main.py hands this timer, and the feeding, to the pilot
del make_safe, keep_watchdog_fed  # the prompt shares these globals, and would keep them
