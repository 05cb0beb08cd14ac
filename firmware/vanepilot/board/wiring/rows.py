"""The wiring table: name, default, unit, range and help."""

from vanepilot.board.wiring import ANGLE_SENSORS, BUTTONS, MOTORS, SERIAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.checking import Row

PIN = (0, 48)


def _each(parts: tuple[str, ...], *rows: "Any") -> "tuple[Row, ...]":
    return tuple((part + "." + row[0],) + row[1:] for part in parts for row in rows)


# fmt: off
_ON_I2C = (
    ("bus", None, "", (0, 2), "I2C bus"),
    ("channel", None, "", (0, 7), "TCA9548A channel, if it is behind one"),
)
_ON_UART = (
    ("uart", None, "", (0, 2), "UART number"),
    ("tx", None, "pin", PIN, "UART transmit"),
    ("rx", None, "pin", PIN, "UART receive"),
)
ROWS = (
    ("board.chip", None, "", ("rp2040", "esp32"), "The chip that this wiring is for"),
    ("board.pwm_hz", 16000, "Hz", (100, 25000), "PWM frequency of the H-bridges"),
    ("board.i2c", 400, "kHz", (10, 400), "I2C speed; slower suits longer cables"),
    ("spi.number", None, "", (0, 2), "SPI bus of the AS5048A sensors"),
    ("anemometer.pin", None, "pin", PIN, "Cup anemometer's switch, to ground"),
    ("anemometer.factor", 1.006, "m/s", (0.01, 10.0), "Wind for one pulse a second"),
    ("vane.gap", 0.0, "V", (0.0, 3.0), "A potentiometer vane's pin in its dead band"),
    ("tach.pin", None, "pin", PIN, "Rotor's Hall switch, to ground"),
    ("tach.second_pin", None, "pin", PIN, "A second switch, overlapping the first, for direction"),
    ("tach.pulses", 4, "", (1, 64), "Pulses for each turn of the rotor"),
    ("battery.shunt", 2.0, "milliohm", (0.05, 1000.0), "The INA226's shunt"),
    ("nmea.baud", 4800, "baud", (1200, 38400), "Speed of the NMEA 0183 port"),
    ("nmea.rate", 1.0, "Hz", (0.0, 4.0), "How often each sentence is sent; 0 sends none"),
    ("nmea.gps", "off", "", ("off", "on"), "Read the position too, for courses and the log"),
    ("rotor.erpm", 7.0, "", (0.1, 2000.0), "A VESC's electrical rpm for each rpm of the rotor"),
    ("helm.amps", 7.0, "A", (0.5, 50.0), "Current limit for a pypilot controller"),
    ("panel.led", None, "pin", PIN, "Status LED"),
    ("panel.buzzer", None, "pin", PIN, "Self-driving buzzer"),
    ("panel.stop", None, "pin", PIN, "Emergency stop's spare contact, closed to ground when clear"),
) + _each(("i2c0", "i2c1", "i2c2"),
    ("sda", None, "pin", PIN, "I2C data"),
    ("scl", None, "pin", PIN, "I2C clock"),
) + _each(("spi",),
    ("sck", None, "pin", PIN, "SPI clock"),
    ("mosi", None, "pin", PIN, "SPI out"),
    ("miso", None, "pin", PIN, "SPI in"),
) + _each(ANGLE_SENSORS,
    ("sensor", "none", "", ("none", "as5600", "as5048a", "pot", "nmea", "pypilot"), "Angle sensor"),
    ("pin", None, "pin", PIN, "A potentiometer's wiper, or an AS5048A's chip select"),
    ("ratio", 1.0, "", (0.05, 20.0), "Degrees of the sensor for each degree of the part"),
    ("span", 350.0, "deg", (10.0, 3600.0), "Length of a potentiometer's track"),
    ("low", 0.0, "V", (0.0, 3.3), "Wiper at the start of the track"),
    ("high", 3.3, "V", (0.0, 3.3), "Wiper at the end of the track"),
) + _each(ANGLE_SENSORS + ("imu", "battery"), *_ON_I2C) + _each(MOTORS,
    ("output", "none", "", ("none", "pwm_dir", "two_pwm", "servo", "esc", "vesc", "pypilot"),
     "Motor driver"),
    ("pwm", None, "pin", PIN, "PWM, or the pulses of a servo or ESC"),
    ("pwm2", None, "pin", PIN, "PWM for the other way"),
    ("dir", None, "pin", PIN, "Direction"),
    ("enable", None, "pin", PIN, "High lets the driver work"),
    ("clutch", None, "pin", PIN, "High closes the clutch"),
    ("shortest", 1000, "us", (500, 1490), "Shortest RC pulse: one end of travel, or full astern"),
    ("longest", 2000, "us", (1510, 2500), "Longest RC pulse"),
) + _each(("helm", "rig"),
    ("end_plus", None, "pin", PIN, "Limit switch that opens at starboard, or with a winch eased"),
    ("end_minus", None, "pin", PIN, "Limit switch that opens at the other end"),
) + _each(SERIAL, *_ON_UART) + tuple(
    ("panel." + button, None, "pin", PIN, "Button, to ground") for button in BUTTONS
)
# fmt: on
