"""Sources that only some boats have. The rest never load them."""

from vanepilot.board.calibration import Calibration
from vanepilot.board.outputs import Output
from vanepilot.board.ports import Ports
from vanepilot.board.sources import Source
from vanepilot.board.wiring import Wiring
from vanepilot.maths import sign
from vanepilot.signals import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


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


class RotorSpeed(Source):
    gives = ("rotor_rpm",)

    def __init__(self, wiring: Wiring, output: Output) -> None:
        self._output = output
        self._tachometer = None
        if wiring["tach.pin"] is not None:
            from vanepilot.drivers.tachometer import Tachometer

            pins = wiring["tach.pin"], wiring["tach.pulses"], wiring["tach.second_pin"]
            self._tachometer = Tachometer(*pins)
            self.pulses = self._tachometer.pulses

    def configure(self, calibration: Calibration, wiring: Wiring) -> None:
        self._sense = calibration["tach.sense"]

    def read(self, readings: Readings, dt: float) -> None:
        output = self._output
        if self._tachometer:
            readings.rotor_rpm = self._tachometer.rpm(output.effort, self._sense)
        else:
            rpm = output.motor.rpm
            readings.rotor_rpm = None if rpm is None else rpm * (output.direction or 1)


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
