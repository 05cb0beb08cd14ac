"""What is aboard: the stored tables, and the pilot, sensors and motors that they describe."""

from time import sleep_ms

from vanepilot.board.calibration import PARTS, Calibration
from vanepilot.board.motors import PART, Motors
from vanepilot.board.station import Station
from vanepilot.board.storage.recorder import Recorder
from vanepilot.board.storage.resume import Resume
from vanepilot.board.storage.store import Store
from vanepilot.board.wiring import Wiring
from vanepilot.memory import borrow
from vanepilot.pilot import Pilot
from vanepilot.settings import Settings
from vanepilot.signals import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from vanepilot.board.motors import Output
    from vanepilot.board.panel import Panel
    from vanepilot.board.sensors.inputs import Inputs

PERIOD_MS = 50


class Installation(Station):
    wiring: Wiring  # what is running now: changes to the wiring table wait for a restart
    outputs: "dict[str, Output]"
    inputs: "Inputs"
    panel: "Panel"

    def __init__(self) -> None:
        settings, wiring, self.calibration = Settings(), Wiring(), Calibration()
        self.tables = [settings, wiring, self.calibration]
        names = ("settings", "wiring", "calibration")
        self.stores = {name: Store(name + ".cfg", table) for name, table in zip(names, self.tables)}
        fitting = borrow("vanepilot.board.fitting")
        self.wiring, trouble, (self.outputs, self.inputs, self.panel) = fitting.fit(wiring)
        self.pilot = pilot = Pilot(settings, fitting.lacks(self.wiring))
        pilot.log.set("wiring_wrong", bool(trouble), trouble)
        self.motors = Motors(self.outputs, pilot.log)
        self.readings = Readings()
        self.interrupted = False  # by Ctrl-C, which ends whatever the prompt is waiting for
        self.writing = False
        self.last_refusal = ""
        self._trusted = True
        self._revision = self._calibrated_at = -1
        self.report_damage()
        self.recorder = Recorder(pilot)
        self.resume = Resume(pilot)
        self.keep_up()

    def report_damage(self) -> None:
        for name, store in self.stores.items():
            self.pilot.log.set(name + "_damaged", bool(store.damage), store.damage or "")
        # Defaults could describe another boat altogether, so nothing is driven by them.
        trusted = not self.stores["settings"].damage
        if trusted != self._trusted:
            self._trusted = trusted
            self._revision = self._calibrated_at = -1

    def keep_up(self) -> None:
        """Take up any change to the settings or the calibration."""
        pilot, calibration = self.pilot, self.calibration
        if self._revision == pilot.settings.revision + calibration.revision:
            return
        self._revision = pilot.settings.revision + calibration.revision
        if pilot.revision != pilot.settings.revision:
            pilot.configure()
        for output in self.outputs.values():
            output.configure(pilot)
        self.recorder.configure(pilot.settings)
        self.resume.allowed = pilot.settings["boat.resume"] == "on"
        if self._calibrated_at == calibration.revision:
            return
        # Slow, but the calibration changes only in standby.
        self._calibrated_at = calibration.revision
        self._done = [part for part in PARTS if calibration.done(part, self.wiring)]
        self.inputs.configure(calibration, self.wiring)
        for name, output in self.outputs.items():
            ready = self._trusted and PART[name] in self._done
            output.direction = calibration[name + ".direction"] if ready else 0
        # A sensor that is wired but dead from the start is lost, not absent.
        for channel in pilot.monitor.channels:
            if channel.name in self.inputs.wired:
                channel.fitted = True

    def uncalibrated(self) -> list[str]:
        """The fitted parts that have yet to be calibrated."""
        pilot, outputs, sources = self.pilot, self.outputs, self.inputs.sources
        fitted = (
            ("vane", True),
            ("rudder", "helm" in outputs),
            ("boom", pilot.trim and ("rig" in outputs or "boom" in sources)),
            ("rotor", "rotor" in outputs and pilot.rotor),
            ("imu", "imu" in sources),
            ("compass", "imu" in sources),
        )
        return [part for part, there in fitted if there and part not in self._done]

    def hold_still(self) -> None:
        self.motors.drive(self.pilot.guard.drives, 0.0, moving=False)

    def writing_flash(self, write: "Callable[[], None]") -> None:
        """Writing to flash stops the processor, so nothing may be left moving meanwhile."""
        self.writing = True
        try:
            self.hold_still()
            write()
        finally:
            self.writing = False
            self.inputs.resume()

    def sleep(self, seconds: float) -> None:
        for _ in range(max(round(seconds * 1000 / PERIOD_MS), 1)):
            sleep_ms(PERIOD_MS)
            if self.interrupted:
                self.interrupted, self.motors.jog = False, None
                raise KeyboardInterrupt
