"""A potentiometer on an analogue pin."""

from machine import ADC, Pin

# A pull-down on the wiper takes it below this when it leaves the track or its wire breaks.
_OFF_TRACK_VOLTS = 0.02
_OVER_TOP_VOLTS = 0.1


class Potentiometer:
    def __init__(self, pin: int, span: float, low: float, high: float, endless: bool) -> None:
        """The track covers `span` degrees from `low` to `high` volts."""
        self._adc = ADC(Pin(pin))
        # Only an ESP32 has a calibrated reading, and a range that must be chosen.
        self._microvolts = getattr(self._adc, "read_uv", None)
        if self._microvolts:
            self._adc.atten(ADC.ATTN_11DB)  # type: ignore[attr-defined]
        self._span, self._low, self._high, self._endless = span, low, high, endless
        self._floor = max(_OFF_TRACK_VOLTS, 0.7 * low)
        self.note = ""

    def degrees(self) -> float | None:
        volts = self._microvolts() * 1e-6 if self._microvolts else self._adc.read_u16() * 5.0355e-5
        if self._floor < volts < self._high + _OVER_TOP_VOLTS:
            self.note = ""
            return (volts - self._low) / (self._high - self._low) * self._span
        if self._endless and volts <= self._floor:
            self.note = "in the dead band"
            return 180.0 + self._span / 2  # the middle of the gap between the track's ends
        self.note = "off its track"
        return None
