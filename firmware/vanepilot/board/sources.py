"""Each kind of sensor, as a source of calibrated readings. One that fails gives None."""

from vanepilot.board.calibration import Calibration
from vanepilot.board.outputs import Output
from vanepilot.board.ports import Ports
from vanepilot.board.wiring import Wiring
from vanepilot.maths import sign, wrap
from vanepilot.signals import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# After this many failures in a row a device is tried only now and then, to keep ticks short.
_PATIENCE = 3
_RETRY_TICKS = 10
_REED_BOUNCE_US = 4000


class Source:
    """One device. Subclasses fill in the readings named in `gives`, or raise OSError."""

    gives: tuple[str, ...] = ()
    note = ""  # for the owner: why there is no reading, or a poor one
    _failures = 0
    _started = False

    def configure(self, calibration: Calibration, wiring: Wiring) -> None:
        """Called at the start, and whenever the calibration changes."""

    def start(self) -> None:
        """Set the device up. Called again after a failure, in case it lost power."""

    def read(self, readings: Readings, dt: float) -> None:
        raise NotImplementedError

    def poll(self, readings: Readings, dt: float) -> None:
        if self._failures < _PATIENCE or not self._failures % _RETRY_TICKS:
            try:
                if self._started:
                    self.read(readings, dt)
                    self._failures = 0
                    return
                self.start()
                self._started, self._failures, self.note = True, 0, ""
                return
            except OSError as error:
                self.note = "does not answer (%s)" % error
                self._started = self._started and self._failures < _PATIENCE - 1
        self._failures = self._failures % 1000 + 1
        for name in self.gives:
            setattr(readings, name, None)


class Angle(Source):
    def __init__(self, part: str, sensor: "Any") -> None:
        self.part, self._sensor = part, sensor
        self._name = "awa" if part == "vane" else part
        self.raw: float | None = None

    def configure(self, calibration: Calibration, wiring: Wiring) -> None:
        part = self.part
        ready = calibration.done(part, wiring) or wiring[part + ".sensor"] == "nmea"
        self.gives = (self._name,) if ready else ()
        self._zero = calibration[part + ".zero"]
        self._scale = calibration[part + ".sense"] / wiring[part + ".ratio"]
        self._many_turns = wiring[part + ".sensor"] == "pot" and wiring[part + ".span"] > 360.0

    def turned(self, raw: float, zero: float) -> float:
        """Degrees of the sensor itself."""
        return raw - zero if self._many_turns else wrap(raw - zero)

    def read(self, readings: Readings, dt: float) -> None:
        self.raw = None
        self.raw = raw = self._sensor.degrees()
        self.note = self._sensor.note
        usable = raw is not None and self.gives
        angle = self.turned(raw, self._zero) * self._scale if usable else None
        setattr(readings, self._name, angle)


class Relayed:
    """An angle that another device measures, made to look like a sensor."""

    note = ""

    def __init__(self, degrees: "Any") -> None:
        self.degrees = degrees


class ServoAngle(Source):
    """A position servo is where it was sent."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self.gives = ("rudder" if output.name == "helm" else "boom",)

    def read(self, readings: Readings, dt: float) -> None:
        share = (self._output.motor.position or 0.0) * (self._output.direction or 1)
        angle: float | None = share * self._output.limit
        if self._output.winch:  # the boom lies downwind, as far out as the sheet lets it
            awa = readings.awa
            out = (share + 1.0) / 2.0 * self._output.limit
            angle = None if awa is None else sign(awa) * min(out, abs(awa))
        setattr(readings, self.gives[0], angle)


class Anemometer(Source):
    gives = ("aws",)

    def __init__(self, wiring: Wiring) -> None:
        from vanepilot.drivers.pulses import Pulses

        self._pulses = Pulses(wiring["anemometer.pin"], _REED_BOUNCE_US)
        self._factor = wiring["anemometer.factor"]

    def read(self, readings: Readings, dt: float) -> None:
        readings.aws = self._pulses.hertz() * self._factor


class RotorSpeed(Source):
    gives = ("rotor_rpm",)

    def __init__(self, wiring: Wiring, output: Output) -> None:
        self._output = output
        self._tachometer = None
        if wiring["tach.pin"] is not None:
            from vanepilot.drivers.tachometer import Tachometer

            pins = wiring["tach.pin"], wiring["tach.pulses"], wiring["tach.second_pin"]
            self._tachometer = Tachometer(*pins)

    def configure(self, calibration: Calibration, wiring: Wiring) -> None:
        self._sense = calibration["tach.sense"]

    def read(self, readings: Readings, dt: float) -> None:
        output = self._output
        if self._tachometer:
            readings.rotor_rpm = self._tachometer.rpm(output.effort, self._sense)
        else:
            rpm = output.motor.rpm
            readings.rotor_rpm = None if rpm is None else rpm * (output.direction or 1)


class Battery(Source):
    gives = ("volts", "amps")

    def __init__(self, wiring: Wiring, ports: Ports) -> None:
        from vanepilot.drivers.ina226 import INA226

        bus, channel = ports.i2c("battery")
        self._monitor = INA226(bus, channel, wiring["battery.shunt"])
        self._ticks = 0

    def start(self) -> None:
        self._monitor.start()

    def read(self, readings: Readings, dt: float) -> None:
        self._ticks = (self._ticks + 1) % 8
        if self._ticks == 1:
            readings.volts = self._monitor.volts()
        elif not self._ticks & 3:
            readings.amps = self._monitor.amps()


class ControllerBattery(Source):
    """With no monitor of its own, the battery as a motor controller sees it."""

    gives = ("volts", "amps")

    def __init__(self, output: Output) -> None:
        self._motor = output.motor

    def read(self, readings: Readings, dt: float) -> None:
        readings.volts, readings.amps = self._motor.volts, self._motor.amps


class Receiver(Source):
    def __init__(self, ports: Ports) -> None:
        from machine import UART

        from vanepilot.drivers import sbus

        self._sbus = sbus.Sbus(ports.uart("rc", sbus.BAUD, parity=0, stop=2, invert=UART.INV_RX))  # type: ignore[attr-defined]

    def read(self, readings: Readings, dt: float) -> None:
        sticks = self._sbus.sticks() or (None, None, None)
        readings.rc_manual, readings.rc_rudder, readings.rc_sheet = sticks
