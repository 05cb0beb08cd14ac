"""One driven part: its motor driver, enable line, clutch and limit switches."""

from vanepilot.board.ports import Ports
from vanepilot.board.wiring import Wiring
from vanepilot.drivers.motor import Motor
from vanepilot.settings import Settings


def _motor(name: str, wiring: Wiring, ports: Ports) -> Motor:
    kind = wiring[name + ".output"]
    pwm = wiring[name + ".pwm"]
    if kind in ("pwm_dir", "two_pwm"):
        from vanepilot.drivers.bridge import Bridge

        if kind == "pwm_dir":
            return Bridge(wiring["board.pwm_hz"], pwm, None, wiring[name + ".dir"])
        return Bridge(wiring["board.pwm_hz"], pwm, wiring[name + ".pwm2"], None)
    if kind in ("servo", "esc"):
        from vanepilot.drivers.servo import Esc, Servo

        driver = Servo if kind == "servo" else Esc
        return driver(pwm, wiring[name + ".shortest"], wiring[name + ".longest"])
    if kind == "vesc":
        from vanepilot.drivers import vesc

        return vesc.Vesc(ports.uart(name, vesc.BAUD), wiring["rotor.erpm"])
    from vanepilot.drivers import pypilot_motor

    return pypilot_motor.PypilotMotor(ports.uart(name, pypilot_motor.BAUD), wiring["helm.amps"])


class Output:
    def __init__(self, name: str, wiring: Wiring, ports: Ports) -> None:
        self.name = name
        self.is_servo = wiring[name + ".output"] == "servo"
        lines = (ports.output(name + ".enable"), ports.output(name + ".clutch"))
        self._lines = [line for line in lines if line]
        self._plus = self._minus = None
        if name != "rotor":
            self._plus, self._minus = (
                ports.switch(name + ".end_plus"),
                ports.switch(name + ".end_minus"),
            )
        self.motor = _motor(name, wiring, ports)
        self.direction = 0  # 1 or -1 once calibrated; until then the pilot cannot drive it
        self.effort = 0.0
        self._on = self._resting = False
        self._is_bridge = wiring[name + ".output"] in ("pwm_dir", "two_pwm")
        self.reported: str | None = None  # the last fault of the motor to be made an alarm

    def configure(self, settings: Settings) -> None:
        if self.name == "rotor":
            return
        self.limit = travel = settings[self.name + ".limit"]
        drive = settings["rig.drive"] if self.name == "rig" else None
        self.winch = drive == "sheet"
        if self.is_servo:
            # Its position runs from -1 to 1 over the part's whole travel.
            travel = (
                travel / 2
                if self.winch
                else 1.5 * settings["rig.aoa"]
                if drive == "tail"
                else travel
            )
            self.motor.speed = settings[self.name + ".rate"] / travel  # type: ignore[attr-defined]

    def end(self) -> int:
        """1 or -1 while a limit switch is open. A cut wire opens it too."""
        if self._plus and self._plus():
            return 1
        return -1 if self._minus and self._minus() else 0

    def drive(self, effort: float, on: bool, dt: float) -> None:
        """`effort` has the pilot's sign."""
        if self._resting and not effort and on == self._on:
            return
        if not self.direction:
            effort, on = 0.0, False
        elif effort < 0.0 and self._minus and self._minus():
            effort = 0.0  # with both switches open, `end` has told the pilot of only one
        self.effort = effort
        self.drive_raw(effort if self.direction > 0 else -effort, on, dt)

    def drive_raw(self, effort: float, on: bool, dt: float) -> None:
        """`effort` has the motor's own sign."""
        self._resting = self._is_bridge and not effort  # the others must be told every tick
        if self._on and not on:
            self.cut()
        self.motor.drive(effort, on, dt)
        if on and not self._on:
            self._on = True
            for line in self._lines:
                line(1)

    def cut(self) -> None:
        for line in self._lines:
            line(0)
        self._on = self._resting = False
