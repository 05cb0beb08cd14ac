"""What is aboard: the stored tables, and the pilot, sensors and motors that they describe."""

from time import sleep_ms

from vanepilot.board.calibration import Calibration
from vanepilot.board.host import Host
from vanepilot.board.inbox import Inbox
from vanepilot.board.motors import Motors
from vanepilot.board.panel import Panel
from vanepilot.board.sensors.inputs import Inputs
from vanepilot.board.storage.recorder import Recorder
from vanepilot.board.storage.resume import Resume
from vanepilot.board.storage.store import Store
from vanepilot.board.wiring import Wiring
from vanepilot.constant import const
from vanepilot.disk import DISK
from vanepilot.memory import borrow, free_bytes, load
from vanepilot.modes import Refused
from vanepilot.signals import Readings
from vanepilot.table import release_rows

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from vanepilot.board.start_up import Parts, Stored

PERIOD_MS = const(50)
_ROOM_TO_NAVIGATE = const(40_000)  # free bytes that are needed to load the navigator at start-up
_PARTS = ("pilot", "status", "outputs", "inputs", "panel", "motors", "recorder", "resume")


class Installation(Host):
    calibration: Calibration
    stores: dict[str, Store]
    wiring: Wiring  # what is running now
    next_wiring: Wiring  # what will run after a restart
    inputs: Inputs
    panel: Panel
    motors: Motors
    recorder: Recorder
    resume: Resume
    asking = ""  # the picture of what a calibration is asking the owner to do

    def __init__(self) -> None:
        self.inbox = Inbox()
        self.ticking = False
        self.interrupted = False  # by Ctrl-C, which ends whatever the prompt is waiting for
        self.writing = False
        self.paused = 0  # ticks whose timing a write has spoilt
        self.link_notes: dict[str, str] = {}
        self.misfit = ""  # why nothing is driven, if the configuration does not fit in memory
        start_up = borrow("vanepilot.board.start_up")
        stored: Stored = start_up.Stored()
        self.tables = stored.tables
        self.next_wiring = stored.wiring
        self.calibration = stored.calibration
        self.stores = stored.stores
        self.readings = Readings()
        self.misfit = start_up.install(stored, self._adopt, self._abandon)
        self.status.alarms.set("out_of_memory", bool(self.misfit), self.misfit)
        self.let_go_of_the_rows()
        if self.short:
            borrow("vanepilot.board.constructors").let_go(self.inputs, Installation, type(self))

    def _adopt(self, parts: "Parts") -> None:
        self.wiring = parts.wiring
        self.lacks = parts.lacks
        self.cramped = parts.cramped
        self.short = parts.short
        self.has_links = parts.has_links
        self.pilot = parts.pilot
        self.status = parts.pilot.status
        self.outputs = parts.outputs
        self.inputs = parts.inputs
        self.panel = parts.panel
        self.motors = parts.motors
        self.recorder = parts.recorder
        self.resume = parts.resume
        self.take_up()
        self.keep_up()
        if "handling" not in self.lacks:
            borrow("vanepilot.board.storage.learnt").recall(self)
        borrow("vanepilot.board.storage.restart").notice(self, self.resume, self.excuse_ticks)

    def _abandon(self) -> None:
        """Let go of the parts, so that their memory comes back."""
        for name in _PARTS:
            setattr(self, name, None)

    def load_the_navigator(self) -> None:
        """Under way, so much code would delay a tick, and would split up the free memory."""
        if "gps" in self.inputs.sources and free_bytes() > _ROOM_TO_NAVIGATE:
            load("vanepilot.guidance.passage")

    def take_up(self) -> None:
        """Have `keep_up` read every table afresh."""
        self._revision = -1
        self._calibrated_at = -1

    def keep_up(self) -> bool:
        """Take up any change to the settings or the calibration. Returns whether there was one."""
        changed = self._revision != self.pilot.settings.revision
        if changed:
            self._take_up_settings()
        if self._calibrated_at != self.calibration.revision and not (DISK.users or self.writing):
            self.let_go_of_the_rows()
            self._take_up_calibration()
            return True
        return changed

    def _take_up_settings(self) -> None:
        pilot = self.pilot
        revision = pilot.settings.revision
        if pilot.revision != pilot.settings.revision:
            pilot.configure()
        for output in self.outputs.values():
            output.configure(pilot.settings, self.status)
        self.recorder.configure(pilot.settings)
        if self.inputs.nmea:
            self.inputs.nmea.configure(pilot.settings)
        self.resume.configure(pilot.settings)
        self._revision = revision

    def _take_up_calibration(self) -> None:
        """Slow, but the calibration changes only in standby."""
        self._calibrated_at = self.calibration.revision
        trusted = not self.stores["settings"].damage
        apply = borrow("vanepilot.board.calibration.in_use").apply
        apply(self.calibration, self.wiring, self.inputs, self.outputs, trusted)
        self.pilot.expect(self.inputs.wired, rudder_by_bus=self.wiring["rudder.sensor"] == "nmea")
        release_rows(keep=self.pilot.settings.file)  # a tick reads no other table

    def let_go_of_the_rows(self) -> None:
        """A board that is short of memory holds the settings' defaults only while they change."""
        settings = self.pilot.settings
        release_rows(
            keep="" if self.short and self._revision == settings.revision else settings.file
        )

    def uncalibrated(self) -> list[str]:
        return [part for part in self.fitted() if part not in self.calibration.done]

    def fitted(self) -> list[str]:
        """The parts aboard that need a calibration."""
        outputs, sources = self.outputs, self.inputs.sources
        fitted = (
            ("vane", True),
            ("rudder", "helm" in outputs),
            ("boom", self.status.rig() and ("rig" in outputs or "boom" in sources)),
            ("rotor", "rotor" in outputs and self.pilot.settings.given.get("rotor.diameter")),
            ("second", "drive2" in outputs and self.status.second()),
            ("imu", "imu" in sources),
            ("compass", "imu" in sources),
            ("paddle", "paddle" in sources),
        )
        return [part for part, there in fitted if there]

    def hold_still(self) -> None:
        self.motors.drive(self.pilot.drives, 0.0, moving=False)

    def writing_flash(self, write: "Callable[[], None]") -> None:
        """Writing to flash stops the processor, so nothing may be left moving meanwhile."""
        self.writing = True
        try:
            self.hold_still()
            write()
        finally:
            self.writing = False
            self.excuse_ticks()
            self.inputs.resume()

    def storing(self, write: "Callable[[], None]") -> None:
        """What the owner stores matters more than any log, so old logs make way for it."""
        while True:
            try:
                return self.writing_flash(write)
            except OSError as error:
                if not self.recorder.files.make_room():
                    raise Refused("nothing was stored: the disk is full or faulty (%s)" % error)

    def keep_what_is_learnt(self) -> None:
        if "handling" not in self.lacks:
            self.writing_flash(lambda: borrow("vanepilot.board.storage.learnt").keep(self))

    def forget(self) -> None:
        super().forget()
        self.writing_flash(borrow("vanepilot.board.storage.learnt").erase)

    def note(self, link: str, text: str) -> None:
        self.link_notes[link] = text

    def ask_for(self, picture: str) -> None:
        self.asking = picture

    def sleep(self, seconds: float) -> None:
        for _ in range(max(round(seconds * 1000 / PERIOD_MS), 1)):
            sleep_ms(PERIOD_MS)
            self.heed_ctrl_c()

    def pass_on_ctrl_c(self) -> None:
        self.interrupted = True

    def forget_ctrl_c(self) -> None:
        self.interrupted = False

    def heed_ctrl_c(self) -> None:
        """Pass on to the prompt a Ctrl-C that a tick has caught, or the standby button."""
        if self.interrupted:
            self.interrupted = False
            raise KeyboardInterrupt

    def excuse_ticks(self) -> None:
        """Slow work has been done with the motors still, so the next ticks may be late."""
        self.paused = 2
