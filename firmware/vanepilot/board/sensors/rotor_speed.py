"""A rotor's speed, from a tachometer or from its motor's controller."""

from vanepilot.board.calibration import Calibration
from vanepilot.board.motors import Output
from vanepilot.board.sensors.source import Source
from vanepilot.board.wiring import Wiring
from vanepilot.signals import Readings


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
