"""A shipped scenario, sailed once and kept tick by tick."""

from functools import cache
from statistics import fmean
from types import SimpleNamespace

from vanepilot_tools.sim.boat import DEFAULT_BOAT, load_boat
from vanepilot_tools.sim.scenario import load_scenario
from vanepilot_tools.sim.voyage import TICK, Voyage


class Story:
    def __init__(self, name):
        plan = load_scenario(name)
        voyage = Voyage(load_boat(plan.boat or DEFAULT_BOAT).changed(plan.changes), plan)
        self.pilot, self.ticks = voyage.pilot, []
        while voyage.time < plan.duration:
            voyage.tick()
            pilot = {
                "mode": self.pilot.mode,
                "warning": self.pilot.warning,
                "by": self.pilot.course.by,
                "believed": self.pilot.wind.quick_awa,
            }
            moment = {**voyage.moment()._asdict(), "twa": voyage.vessel.twa}
            self.ticks.append(
                SimpleNamespace(**moment, **pilot, drives=SimpleNamespace(**vars(voyage.drives)))
            )
        self.notes = [text for _, text in voyage.passage.notes]
        self.alarms = {name: time for time, name, _ in reversed(voyage.passage.alarms)}

    def during(self, start, end=1e9):
        return [tick for tick in self.ticks if start <= tick.time <= end]

    def mean(self, name, start, end=1e9):
        return fmean(getattr(tick, name) for tick in self.during(start, end))

    def peak(self, name, start=0, end=1e9):
        return max(abs(getattr(tick, name)) for tick in self.during(start, end))

    def driven(self, drive, start, end=1e9):
        """Seconds for which a drive had any effort."""
        return TICK * sum(bool(getattr(tick.drives, drive)) for tick in self.during(start, end))


story = cache(Story)
