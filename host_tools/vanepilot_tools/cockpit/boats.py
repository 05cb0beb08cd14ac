"""What the page is connected to. A thread keeps its latest state for any browser."""

import contextlib
import threading
import time
from typing import Any

from vanepilot.board.console import Console
from vanepilot.maths import KNOT
from vanepilot_tools.background import Background
from vanepilot_tools.device.link import Link, LinkLost
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.faults import DRIVE_FAULTS, DRIVES, SENSORS
from vanepilot_tools.sim.live import LiveBoat
from vanepilot_tools.sim.scenario import Event
from vanepilot_tools.sim.steady import settle
from vanepilot_tools.sim.weather import Sea

_POLL = 0.15
_RETRY = 1.0
_FASTEST = 20
SWITCHES = (
    *(f"{sensor}_{kind}" for sensor in SENSORS for kind in ("missing", "frozen")),
    *(f"{drive}_{kind}" for drive in DRIVES for kind in DRIVE_FAULTS[:3]),
    "battery_draining",
)


class Watched(Background):
    """A boat whose console can be asked things. Subclasses supply `ask`."""

    name = ""

    def __init__(self) -> None:
        super().__init__()
        self._latest: tuple[float, dict[str, Any]] = (time.monotonic() - 60, {})
        self._trouble: str | None = None

    def ask(self, method: str, *arguments: Any) -> Any:
        raise NotImplementedError

    def rehearse(self, control: str, value: Any) -> None:
        raise UserError("only a simulated boat has weather and fault switches")

    def state(self) -> dict[str, Any]:
        return dict(self.ask("state"))

    def settings(self) -> list[dict[str, Any]]:
        """A few rows at a time, so that a board is never asked for much memory."""
        rows: list[dict[str, Any]] = []
        while more := self.ask("describe", len(rows), 8):
            rows += more
        return rows

    def latest(self) -> dict[str, Any]:
        when, state = self._latest
        return {
            **state,
            "name": self.name,
            "age": time.monotonic() - when,
            "trouble": self._trouble,
        }

    def work(self) -> None:
        while not self.stopping.is_set():
            try:
                asked = time.monotonic()
                self._latest, self._trouble = (asked, self.state()), None
            except UserError as error:
                self._trouble = str(error)
            self.stopping.wait(_RETRY if self._trouble else _POLL)


class Simulated(Watched):
    def __init__(self, live: LiveBoat) -> None:
        super().__init__()
        self._live, self._console = live, Console(live)
        self.name = live.voyage.vessel.boat.name + " (simulated)"

    def ask(self, method: str, *arguments: Any) -> Any:
        with self._live.lock:
            try:
                return getattr(self._console, method)(*arguments)
            except (ValueError, OSError) as error:
                raise UserError(str(error)) from error

    def state(self) -> dict[str, Any]:
        voyage = self._live.voyage
        with self._live.lock:
            weather = voyage.weather
            controls = {
                "wind": weather.mean_speed / KNOT,
                "direction": weather.mean_direction % 360,
                "gusts": 100 * weather.gusts,
                "waves": weather.wave_slope,
                "speed": self._live.speed,
                "faults": {name: name in voyage.sensors.faults.active for name in SWITCHES},
            }
            return {**super().state(), "sim": controls}

    def rehearse(self, control: str, value: Any) -> None:
        voyage = self._live.voyage
        with self._live.lock:
            if control in SWITCHES:
                voyage.sensors.faults.switch(control, value is True)
            elif control == "squall":
                knots = voyage.weather.mean_speed / KNOT
                voyage.apply(Event({"wind": min(2 * knots, 100)}))
                voyage.schedule(Event({"wind": knots, "over": 20}), 60)
            elif control == "right":
                voyage.vessel.roll = voyage.vessel.roll_rate = 0.0
                settle(voyage.vessel, awa=60)
                self._live.pilot.standby()
            elif control == "speed" and isinstance(value, int | float) and 1 <= value <= _FASTEST:
                self._live.speed = value
            elif control in ("wind", "direction", "gusts", "waves") and value is not None:
                self._set_weather(control, value)
            else:
                raise UserError(f"the simulator has no control '{control}' that takes {value!r}")

    def _set_weather(self, control: str, value: Any) -> None:
        weather = self._live.voyage.weather
        try:
            value = Sea({"sea." + control: value})["sea." + control]
        except ValueError as error:
            raise UserError(str(error)) from error
        if control == "wind":
            weather.change(value * KNOT, 0, 3)
        elif control == "direction":
            weather.change(None, (value - weather.mean_direction + 180) % 360 - 180, 5)
        elif control == "gusts":
            weather.gusts = value / 100
        else:
            weather.wave_slope = value


class OnBoard(Watched):
    def __init__(self, port: str | None) -> None:
        super().__init__()
        self._lock = threading.Lock()
        self._link: Link | None = Link(port)
        self._port = self._link.port
        self.name = f"Board on {self._port}"

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        if self._link:
            self._link.close()

    def ask(self, method: str, *arguments: Any) -> Any:
        # An order that has to wait for a dead link is refused, and never carried out late.
        if not self._lock.acquire(timeout=1.0):
            raise LinkLost("the board is not answering")
        try:
            if not self._link and method != "state":
                raise LinkLost("the board is not connected")
            self._link = self._link or Link(self._port)
            return self._link.ask(method, *arguments)
        except LinkLost:
            if self._link:
                with contextlib.suppress(OSError):
                    self._link.close()
            self._link = None
            raise
        finally:
            self._lock.release()
