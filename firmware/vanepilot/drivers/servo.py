"""Outputs that take RC pulses: position servos and sail winches, and speed controllers.

Source: the RC convention of 1 to 2 ms at 50 Hz. How an ESC arms differs from maker to maker.
"""

from machine import PWM, Pin

from vanepilot.drivers.motor import Motor
from vanepilot.maths import limit


class _Pulsed(Motor):
    def __init__(self, pin: int, shortest_us: int, longest_us: int) -> None:
        self._pwm = PWM(Pin(pin), freq=50, duty_u16=0)
        self._middle_ns = (shortest_us + longest_us) * 500
        self._swing_ns = (longest_us - shortest_us) * 500

    def _send(self, share: float) -> None:
        self._pwm.duty_ns(self._middle_ns + int(share * self._swing_ns))


class Esc(_Pulsed):
    """The pulse sets a speed. Neutral is sent even when off, because an ESC arms on it."""

    def drive(self, effort: float, on: bool, dt: float) -> None:
        self._send(effort if on else 0.0)


class Servo(_Pulsed):
    """The pulse sets a position, so effort moves the pulse, and the pulse serves as the sensor."""

    position: float = 0.0
    speed = 0.0  # of `position`, each second at full effort

    def drive(self, effort: float, on: bool, dt: float) -> None:
        if on:
            self.position = limit(self.position + effort * self.speed * dt, 1.0)
            self._send(self.position)
        else:
            self._pwm.duty_u16(0)
