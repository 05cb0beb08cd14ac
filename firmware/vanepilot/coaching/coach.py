"""Runs the better-or-worse meter and, if the owner asks for it, the search that is built on it."""

from vanepilot.coaching.meter import Meter
from vanepilot.control.course import COMPASS, Course
from vanepilot.estimate.wind import Wind
from vanepilot.memory import load
from vanepilot.settings import Settings
from vanepilot.signals import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from vanepilot.coaching.search import Search
    from vanepilot.control.rig.trim import Trim
    from vanepilot.control.rotor import Rotor

_EVERY = 0.99
# On a reach she is going somewhere, and VMG up or down wind is not the point.
_REACHING = (80.0, 110.0)


class Coach:
    def __init__(self, wind: Wind, course: Course) -> None:
        self._wind, self._course = wind, course
        self.meter = Meter(wind)
        self.search: Search | None = None
        self._waited = 0.0

    def configure(self, settings: Settings, trim: "Trim | None", rotor: "Rotor | None") -> None:
        self._trim, self._rotor = trim, rotor
        self._aoa, self._alpha = settings["rig.aoa"], settings["rotor.alpha"]
        self.meter.configure(settings)
        goal = settings["search.goal"]
        self.search, self._course.offset = None, 0.0
        if goal != "off":
            self.search = load("vanepilot.coaching.search").Search(goal, self.meter, settings)

    def new_course(self) -> None:
        self.meter.mark(by_vmg=True)
        if self.search and self.search.goal == "vmg":
            self.search.restart()
            self._course.offset = 0.0

    def review(self, seen: Readings, steady: bool, full_power: bool, dt: float) -> None:
        self._waited += dt
        if self._waited < _EVERY:
            return
        dt, self._waited = self._waited, 0.0
        self.meter.review(seen.boat_speed if steady else None, dt)
        search, course = self.search, self._course
        if not search:
            return
        if search.goal == "vmg":
            reaching = _REACHING[0] < abs(self._wind.twa or 90.0) < _REACHING[1]
            able = course.by != COMPASS and not (reaching and not search.best and not search.offset)
        else:
            able = full_power and (search.goal == "aoa" or seen.amps is not None)
        search.review(able, abs(course.steered()), (seen.volts or 0.0) * (seen.amps or 0.0), dt)
        if search.goal == "vmg":
            course.offset = search.offset
        elif search.goal == "aoa" and self._trim:
            self._trim.best_aoa = self._aoa + search.offset
        elif search.goal == "alpha" and self._rotor:
            self._rotor.alpha = self._alpha + search.offset
