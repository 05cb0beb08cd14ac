"""An angle heard on the NMEA bus, made to look like an angle sensor."""

from vanepilot.nmea.instruments import Instruments


class BusAngle:
    note = ""

    def __init__(self, instruments: Instruments, part: str) -> None:
        self._instruments = instruments
        # Between sentences, a reckoned rudder angle is better than the last one heard.
        self._name, self._stale = ("awa", 0.0) if part == "vane" else ("rudder", 0.01)

    def degrees(self) -> float | None:
        return self._instruments.get(self._name, self._stale)
