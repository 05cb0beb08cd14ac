"""Builds the sensors that the wiring names, and reads them all each tick."""

from vanepilot.board.calibration import Calibration
from vanepilot.board.outputs import Output
from vanepilot.board.ports import Ports
from vanepilot.board.sources import Anemometer, Angle, Battery, Source
from vanepilot.board.wiring import Wiring
from vanepilot.signals import READINGS, Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SPEED_STALE = 4.0  # her speed changes slowly


def _rarer() -> "Any":
    from vanepilot.board import rarer_sources

    return rarer_sources


class Inputs:
    def __init__(self, wiring: Wiring, ports: Ports, outputs: dict[str, Output]) -> None:
        self.sources: dict[str, Source] = {}
        self.nmea = None
        if wiring["nmea.rx"] is not None:
            from vanepilot.drivers.nmea_port import NmeaPort
            from vanepilot.nmea.encode import Talker

            baud, rate = wiring["nmea.baud"], wiring["nmea.rate"]
            heard: tuple[str, ...] = ("heading",) if wiring["imu.bus"] is None else ()
            heard += tuple(
                name
                for name, part in (("awa", "vane"), ("rudder", "rudder"))
                if wiring[part + ".sensor"] == "nmea"
            )
            self.nmea = NmeaPort(
                ports.uart("nmea", baud), Talker(baud, rate, heard) if rate else None
            )
        for part, motor in (("vane", ""), ("boom", "rig"), ("rudder", "helm")):
            if wiring[part + ".sensor"] != "none":
                self.sources[part] = Angle(part, self._angle_sensor(part, wiring, ports, outputs))
            elif motor in outputs and outputs[motor].is_servo:
                self.sources[part] = _rarer().ServoAngle(outputs[motor])
        if wiring["anemometer.pin"] is not None:
            self.sources["anemometer"] = Anemometer(wiring)
        if "rotor" in outputs and (
            wiring["tach.pin"] is not None or wiring["rotor.output"] == "vesc"
        ):
            self.sources["tach"] = _rarer().RotorSpeed(wiring, outputs["rotor"])
        if wiring["imu.bus"] is not None:
            from vanepilot.board.imu import Compass, Imu

            self.sources["imu"] = imu = Imu(ports)
            self.sources["compass"] = Compass(ports, imu)
        if wiring["battery.bus"] is not None:
            self.sources["battery"] = Battery(wiring, ports)
        elif wiring["helm.output"] == "pypilot":
            self.sources["battery"] = _rarer().ControllerBattery(outputs["helm"])
        if wiring["rc.rx"] is not None:
            self.sources["rc"] = _rarer().Receiver(ports)
        # The vane goes first, because a servo winch's boom is worked out from it.
        self._polled = [self.sources[name] for name in sorted(self.sources, reverse=True)]

    def _angle_sensor(
        self, part: str, wiring: Wiring, ports: Ports, outputs: dict[str, Output]
    ) -> "Any":
        kind, pin, span = wiring[part + ".sensor"], wiring[part + ".pin"], wiring[part + ".span"]
        if kind == "as5600":
            from vanepilot.drivers.as5600 import AS5600

            return AS5600(*ports.i2c(part))
        if kind == "as5048a":
            from vanepilot.drivers.as5048a import AS5048A

            return AS5048A(ports.spi(), pin)
        if kind == "pot":
            from vanepilot.drivers.potentiometer import Potentiometer

            low, high = wiring[part + ".low"], wiring[part + ".high"]
            return Potentiometer(pin, span, low, high, endless=part == "vane")
        if self.nmea and kind == "nmea":
            instruments = self.nmea.instruments
            # Between sentences, a reckoned rudder angle is better than the last one heard.
            name, stale = ("awa", 0.0) if part == "vane" else ("rudder", 0.01)
            return _rarer().Relayed(lambda: instruments.get(name, stale))
        motor = outputs["helm"].motor
        return _rarer().Relayed(
            lambda: None if motor.position is None else motor.position * span / 2
        )

    def configure(self, calibration: Calibration, wiring: Wiring) -> None:
        for source in self._polled:
            source.configure(calibration, wiring)
        given = [name for source in self._polled for name in source.gives]
        self.wired = [name for name in READINGS if name in given]
        self._from_nmea = [name for name in ("aws", "heel") if name not in given]
        self._nmea_heading = "heading" not in given

    def read(self, readings: Readings, dt: float) -> None:
        if self.nmea:
            self.nmea.poll(dt)
        if self.nmea and self.nmea.instruments.ages:
            instruments = self.nmea.instruments
            for name in self._from_nmea:
                setattr(readings, name, instruments.get(name))
            if self._nmea_heading:
                readings.heading = instruments.heading()
            speed = instruments.get("boat_speed", _SPEED_STALE)
            readings.boat_speed = instruments.get("sog", _SPEED_STALE) if speed is None else speed
            readings.route = instruments.route()
        for source in self._polled:
            source.poll(readings, dt)

    def resume(self) -> None:
        """Call after interrupts have been held off, and pulses perhaps missed."""
        for source in self._polled:
            if source.pulses:
                source.pulses.restart_count()
