"""Runs recorded readings through two pilots: one as it was set, and one with changes.

The boat cannot answer, since her readings are already written. So this shows what each pilot would
have asked for, and not how she would then have sailed.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

from vanepilot import Pilot, Readings, Refused, Settings
from vanepilot.board.console.telemetry import values
from vanepilot.maths import wrap
from vanepilot.signals import READINGS
from vanepilot_tools.analysis.logs import Log
from vanepilot_tools.analysis.sample import Sample
from vanepilot_tools.errors import UserError

_LOGGED = [name for name in READINGS if name in Sample._fields]
_TICK = 0.05
_LONGEST_GAP = 5.0
_MOST_KEPT = 3000
_VERBS = {"true": "engage_true", "compass": "engage_compass"}
DEMANDS = ("rudder_wanted", "boom_wanted", "rpm_wanted", "power")


class _Replayed:
    def __init__(self, settings: dict[str, Any]) -> None:
        try:
            self.pilot = Pilot(Settings(settings))
        except ValueError as error:
            raise UserError(str(error)) from error
        self.demands: dict[str, float | None] = dict.fromkeys(DEMANDS)
        self.travel = dict.fromkeys(DEMANDS, 0.0)
        self.alarms: set[str] = set()
        self._ordered: tuple[Any, ...] = ()

    def obey(self, sample: Sample) -> None:
        """Give the order that the log shows. An NMEA log shows none, so she only trims."""
        pilot, mode = self.pilot, sample.mode or "cruise"
        order = (mode, sample.reference, sample.target)
        if order != self._ordered:
            with contextlib.suppress(Refused):
                if mode == "engaged":
                    getattr(pilot, _VERBS.get(sample.reference or "", "engage"))(sample.target)
                else:
                    getattr(pilot, mode if mode in ("cruise", "feather") else "standby")()
                self._ordered = order

    def step(self, readings: Readings, sample: Sample) -> None:
        pilot = self.pilot
        # Recorded parts do not follow these drives, which would look like a fault.
        pilot.machinery.reset()
        unlogged = sample.boom is None and sample.mode is None
        readings.boom = pilot.trim.wanted if pilot.trim and unlogged else sample.boom
        pilot.step(readings, _TICK)
        self.alarms |= pilot.alarms

    def look(self) -> None:
        now = values(self.pilot)
        for name in DEMANDS:
            before, value = self.demands[name], now[name]
            if before is not None and value is not None:
                self.travel[name] += abs(value - before)
            self.demands[name] = value


def _between(before: Sample, after: Sample) -> Iterator[Readings]:
    """A tick's readings at a time, along straight lines."""
    ticks = max(round(min(after.time - before.time, _LONGEST_GAP) / _TICK), 1)
    readings = Readings()
    for tick in range(ticks - 1, -1, -1):
        for name in _LOGGED:
            first, value = getattr(before, name), getattr(after, name)
            if tick and first is not None and value is not None:
                change = wrap(value - first) if name in ("awa", "heading") else value - first
                value = (
                    wrap(value - change * tick / ticks)
                    if name == "awa"
                    else value - change * tick / ticks
                )
            setattr(
                readings, name, value % 360 if name == "heading" and value is not None else value
            )
        yield readings


def replay(log: Log, boat: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """The first pilot has the log's own settings, or `boat` if the log holds none."""
    pilots: list[_Replayed] = []
    squares, counts = dict.fromkeys(DEMANDS, 0.0), dict.fromkeys(DEMANDS, 0)
    series: list[tuple[float, dict[str, float | None], dict[str, float | None]]] = []
    last, number, every, noted = None, 0, 1, log.settings
    for number, sample in enumerate(log):
        if not pilots or log.settings is not noted:
            noted = log.settings
            first = noted or boat
            fresh = [_Replayed(first), _Replayed({**first, **(boat if noted else {}), **changes})]
            for old, new in zip(pilots, fresh, strict=False):
                overrides = new.pilot.settings.overrides()
                old.pilot.settings.update(dict.fromkeys(old.pilot.settings.overrides()) | overrides)
            pilots = pilots or fresh
        for readings in _between(last or sample, sample):
            for each in pilots:
                each.obey(sample)
                each.step(readings, sample)
        for each in pilots:
            each.look()
        was, now = (each.demands for each in pilots)
        for name in DEMANDS:
            if (one := was[name]) is not None and (other := now[name]) is not None:
                squares[name] += (other - one) ** 2
                counts[name] += 1
        if number % every == 0:
            series.append((sample.time, dict(was), dict(now)))
            if len(series) > _MOST_KEPT:
                series, every = series[::2], 2 * every
        last = sample
    if not pilots:
        raise UserError("the log holds no readings")
    return {
        "samples": number + 1,
        "demands": [
            {
                "demand": name,
                "rms_change": (squares[name] / counts[name]) ** 0.5,
                "travel_before": pilots[0].travel[name],
                "travel_after": pilots[1].travel[name],
            }
            for name in DEMANDS
            if counts[name]
        ],
        "alarms_before": sorted(pilots[0].alarms),
        "alarms_after": sorted(pilots[1].alarms),
        "series": series,
    }
