"""The calibration table: name, default, unit, range and help."""

from vanepilot.board.calibration import AXES, PARTS

_ANGLE = (-3600.0, 3600.0)
_COUNTS = (-32768.0, 32768.0)
_SIGN = (-1, 1)

# fmt: off
ROWS = tuple(
    (part + ".wired", None, "", (0, 0xFFFFFF), "Checksum of the wiring when it was calibrated")
    for part in PARTS
) + tuple(
    row for part in PARTS[:3] for row in (
        (part + ".zero", 0.0, "deg", _ANGLE, "The sensor's reading on the centreline"),
        (part + ".sense", 1, "", _SIGN, "-1 if the sensor counts the other way"),
    )
) + tuple(
    (motor + ".direction", 1, "", _SIGN, "-1 if the motor runs the other way")
    for motor in ("helm", "rig", "rotor")
) + tuple(
    row for axis in AXES for row in (
        ("imu.ahead_" + axis, float(axis == "x"), "", (-1.0, 1.0), "The bow, in the chip's axes"),
        ("imu.down_" + axis, -float(axis == "z"), "", (-1.0, 1.0), "Down, in the chip's axes"),
        ("imu.bias_" + axis, 0.0, "counts", _COUNTS, "The gyro at rest"),
    )
) + (
    ("helm.travel", None, "deg", (5.0, 180.0), "Measured travel, which helm.limit may not pass"),
    ("rig.travel", None, "deg", (5.0, 180.0), "Measured travel, which rig.limit may not pass"),
    ("tach.sense", 1, "", _SIGN, "-1 if the direction switch reads the other way"),
    ("compass.ahead", 0.0, "counts", _COUNTS, "The chip's and the boat's own field, fore and aft"),
    ("compass.abeam", 0.0, "counts", _COUNTS, "The same, athwartships"),
    ("compass.down", 0.0, "counts", _COUNTS, "The same, downwards"),
    ("compass.fit", None, "deg", (0.0, 90.0), "Scatter that the calibration left; under 2 is good"),
    ("compass.stretch", 1.0, "", (0.3, 3.0), "Fore-and-aft sensitivity over athwartships"),
    ("compass.offset", 0.0, "deg", (-180.0, 180.0), "Added to the heading"),
)
# fmt: on
