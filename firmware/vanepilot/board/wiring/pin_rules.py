"""Whether a wiring profile is complete, and possible on its chip."""

import sys

from vanepilot.board.wiring import ANGLE_SENSORS, MOTORS, SERIAL, Wiring

_CHIPS = {"rp2": "rp2040", "esp32": "esp32"}
_NEEDS = {
    "as5600": ("bus",),
    "as5048a": ("pin",),
    "pot": ("pin",),
    "pwm_dir": ("pwm", "dir"),
    "two_pwm": ("pwm", "pwm2"),
    "servo": ("pwm",),
    "esc": ("pwm",),
    "vesc": ("uart", "tx", "rx"),
    "pypilot": ("uart", "tx", "rx"),
}
_MOVES = ("enable", "clutch", "pwm", "pwm2", "dir")
_DRIVEN = _MOVES + ("tx", "led", "buzzer", "sda", "scl", "sck", "mosi")
# GP23, 24 and 29 serve the Pico's own power supply, and GP25 is only its LED.
_RP2040_PINS = tuple(range(23)) + (25, 26, 27, 28)
# An RP2040's peripherals each repeat on every fourth pin.
_RP2040_PLACE = {"tx": (4, 0), "rx": (4, 1), "sda": (2, 0), "scl": (2, 1)}
_RP2040_PLACE.update({"miso": (4, 0), "sck": (4, 2), "mosi": (4, 3)})
# GPIO 1 and 3 carry the console, and 6 to 11 the flash.
_ESP32_PINS = (0, 2, 4, 5, 21, 22, 23, 25, 26, 27, 39) + tuple(range(12, 20)) + tuple(range(32, 37))
# These choose how it boots, or are pulled high or pulsed while it does.
_ESP32_RESTLESS = (0, 2, 5, 12, 14, 15)


def problems(wiring: Wiring) -> list[str]:
    """Everything that is wrong, in words. An empty profile is fine: it uses no pin."""
    if not wiring.overrides():
        return []
    found = _missing(wiring) + _clashes(wiring)
    if found:
        return found
    rule = _rp2040 if wiring["board.chip"] == "rp2040" else _esp32
    for name, pin in sorted(wiring.pins().items()):
        part, role = name.split(".")
        if role == "pin" and part in ANGLE_SENSORS:
            role = "wiper" if wiring[part + ".sensor"] == "pot" else "select"
        why = rule(wiring, part, role, pin)
        if why:
            found.append("%s cannot be pin %d: %s" % (name, pin, why))
    return found


def problems_here(wiring: Wiring) -> list[str]:
    """As `problems`, on the very chip that is running this."""
    found, chip = problems(wiring), _CHIPS.get(sys.platform)
    if chip and wiring["board.chip"] not in (None, chip):
        found.insert(0, "the wiring is for an %s, and this is an %s" % (wiring["board.chip"], chip))
    return found


def _missing(wiring: Wiring) -> list[str]:
    needed = ["board.chip"]
    found = []
    for part in ANGLE_SENSORS + MOTORS:
        name = part + (".output" if part in MOTORS else ".sensor")
        kind = wiring[name]
        if kind == "pypilot" and (part not in ("helm", "rudder") or wiring["helm.output"] != kind):
            found.append(
                "%s: a pypilot controller serves only as helm.output and its rudder" % name
            )
        elif kind == "nmea":
            needed.append("nmea.rx")
            if part == "boom":
                found.append("boom.sensor: NMEA is too slow to swing a boom by")
        elif kind == "servo" and part == "rotor":
            found.append("rotor.output: a servo cannot turn a rotor; use esc")
        elif name != "rudder.sensor" or kind != "pypilot":
            needed += [part + "." + role for role in _NEEDS.get(kind, ())]
        if kind == "as5048a":
            needed += ["spi.number", "spi.sck", "spi.mosi", "spi.miso"]
        if kind == "pot" and wiring[part + ".high"] <= wiring[part + ".low"]:
            found.append("%s.high must be above %s.low" % (part, part))
    for part in ANGLE_SENSORS + ("imu", "battery"):
        if wiring[part + ".bus"] is not None:
            needed += ["i2c%d.%s" % (wiring[part + ".bus"], line) for line in ("sda", "scl")]
    if wiring["nmea.gps"] == "on":
        needed.append("nmea.rx")
    for part in SERIAL:
        if wiring[part + ".rx"] is not None or wiring[part + ".tx"] is not None:
            # Both, because a UART takes a default pin for one that is not given.
            needed += [part + ".uart", part + ".rx", part + ".tx"]
    if (
        wiring["spi.sck"] is not None
        or wiring["spi.mosi"] is not None
        or wiring["spi.miso"] is not None
    ):
        needed.append("spi.number")
    return found + [name + " is not set" for name in sorted(set(needed)) if wiring[name] is None]


def _clashes(wiring: Wiring) -> list[str]:
    uses = [(name, "pin %d" % pin) for name, pin in sorted(wiring.pins().items())]
    for part in SERIAL:
        if wiring[part + ".uart"] is not None:
            uses.append((part, "UART %d" % wiring[part + ".uart"]))
    encoders = [part for part in ANGLE_SENSORS if wiring[part + ".sensor"] == "as5600"]
    for part in encoders:
        bus = wiring[part + ".bus"]
        switched = all(
            wiring[e + ".channel"] is not None for e in encoders if wiring[e + ".bus"] == bus
        )
        where = "channel %d of " % wiring[part + ".channel"] if switched else ""
        uses.append((part, "the AS5600's fixed address on %sbus %s" % (where, bus)))
    found, users = [], {}  # type: list[str], dict[str, str]
    for user, thing in uses:
        if thing in users:
            found.append("%s and %s both use %s" % (users[thing], user, thing))
        users[thing] = user
    return found


def _rp2040(wiring: Wiring, part: str, role: str, pin: int) -> str | None:
    if pin not in _RP2040_PINS or (pin == 25 and role != "led"):
        return "a Pico does not bring it out"
    if role == "wiper" and pin < 26:
        return "only 26 to 28 are analogue"
    if role in _RP2040_PLACE and part != "i2c2":
        step, place = _RP2040_PLACE[role]
        if part == "spi":
            right = pin >> 3 & 1 == wiring["spi.number"]
        elif step == 2:
            right = pin >> 1 & 1 == int(part[-1])
        else:
            right = (pin + 4) >> 3 & 1 == wiring[part + ".uart"]
        if pin % step != place or not right:
            return "that bus's %s is not on it" % role.upper()
    if role in ("pwm", "pwm2"):
        for name, other in wiring.pins().items():
            rival, its_role = name.split(".")
            if its_role in ("pwm", "pwm2") and other != pin and other >> 1 & 7 == pin >> 1 & 7:
                if other & 1 == pin & 1:
                    return "it shares its PWM signal with " + name
                if _pulsed(wiring, part) != _pulsed(wiring, rival):
                    return "it shares its PWM frequency with " + name
    return None


def _pulsed(wiring: Wiring, part: str) -> bool:
    return wiring[part + ".output"] in ("servo", "esc")


def _esp32(wiring: Wiring, part: str, role: str, pin: int) -> str | None:
    if pin not in _ESP32_PINS:
        return "a DevKit does not have it free"
    if role == "wiper" and pin < 32:
        return "only 32 to 39 are analogue at all times"
    if pin >= 34 and (role in _DRIVEN or role == "select"):
        return "it is only an input"
    if pin in _ESP32_RESTLESS and role in _MOVES:
        return "it is not quiet while the chip boots"
    if pin in (0, 2, 12) and role not in ("led", "buzzer"):
        return "its level at power-on decides whether the chip boots"
    if role in ("tx", "rx") and wiring[part + ".uart"] == 0:
        return "UART 0 is the console"
    if part == "spi" and wiring["spi.number"] == 0:
        return "SPI 0 is the flash"
    return None
