"""What calibration measured. Each part counts only with the wiring it was done on."""

import binascii

from vanepilot.board.storage.packed import PackedTable
from vanepilot.board.wiring import Wiring

PARTS = ("vane", "rudder", "boom", "rotor", "imu", "compass")
AXES = ("x", "y", "z")
# The wiring that each part's calibration depends on.
_WIRED_BY = {
    "vane": ("vane.",),
    "rudder": ("rudder.", "helm."),
    "boom": ("boom.", "rig."),
    "rotor": ("rotor.", "tach."),
    "imu": ("imu.",),
    "compass": ("imu.",),
}


def fingerprint(wiring: Wiring, part: str) -> int:
    words = [
        "%s=%s" % (name, "%.4g" % value if isinstance(value, float) else value)
        for name, value in sorted(wiring.overrides().items())
        if name[: name.find(".") + 1] in _WIRED_BY[part]
    ]
    return binascii.crc32(" ".join(words).encode()) & 0xFFFFFF


class Calibration(PackedTable):
    rows_module = "vanepilot.board.calibration.rows"

    def done(self, part: str, wiring: Wiring) -> bool:
        if part == "vane" and wiring["vane.sensor"] in ("none", "nmea"):
            return True  # an instrument on the bus has its own calibration
        return bool(self[part + ".wired"] == fingerprint(wiring, part))

    def vector(self, name: str) -> list[float]:
        return [self["imu.%s_%s" % (name, axis)] for axis in AXES]
