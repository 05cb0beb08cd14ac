"""Each kind of sensor, as a source of calibrated readings. One that fails gives None."""

from vanepilot.board.calibration import Calibration
from vanepilot.board.ports import Ports
from vanepilot.board.wiring import Wiring
from vanepilot.maths import wrap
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
    pulses: "Any" = None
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
        ready = calibration.done(part, wiring) or (part, wiring[part + ".sensor"]) == (
            "vane",
            "nmea",
        )
        self.gives = (self._name,) if ready else ()
        self._zero = calibration[part + ".zero"]
        self._scale = calibration[part + ".sense"] / wiring[part + ".ratio"]
        self._many_turns = wiring[part + ".sensor"] == "pot" and wiring[part + ".span"] > 360.0

    def turned(self, raw: float, zero: float) -> float:
        """Degrees of the sensor itself."""
        return raw - zero if self._many_turns else wrap(raw - zero)

    def read(self, readings: Readings, dt: float) -> None:
        self.raw = None
        self.raw = angle = self._sensor.degrees()
        self.note = self._sensor.note
        if angle is not None:
            angle -= self._zero
            if not (-180.0 <= angle <= 180.0 or self._many_turns):
                angle = wrap(angle)
            angle = angle * self._scale if self.gives else None
        setattr(readings, self._name, angle)


class Anemometer(Source):
    gives = ("aws",)

    def __init__(self, wiring: Wiring) -> None:
        from vanepilot.drivers.pulses import Pulses

        self.pulses = Pulses(wiring["anemometer.pin"], _REED_BOUNCE_US)
        self._factor = wiring["anemometer.factor"]

    def read(self, readings: Readings, dt: float) -> None:
        readings.aws = self.pulses.hertz() * self._factor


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
