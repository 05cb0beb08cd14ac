"""Tacks, gybes and squalls, counted over many seas."""

from statistics import fmean
from typing import Any, NamedTuple

from vanepilot import Refused
from vanepilot.maths import KNOT, wrap
from vanepilot_tools import tomlfile
from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.bench.standard_sea import COURSES
from vanepilot_tools.sim.boat import PRESETS, Boat, load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.voyage import Voyage
from vanepilot_tools.sim.weather import Sea
from vanepilot_tools.textfile import Progress


class Squall(NamedTuple):
    peak_over: float  # degrees past boat.max_heel
    settled_over: float  # the worst ten-second mean of the last minute, likewise
    knots: float  # its speed in that minute
    alarms: list[str]


def turn_succeeds(boat: Boat, turn: str, seed: int) -> bool:
    """The boat must end on the mirrored course, with way on, no alarm and no dangerous heel."""
    to_starboard = seed % 2 == 1
    if boat["boat.layout"] == "proa":  # from its other side, it would begin with a shunt
        to_starboard = boat["proa.windward"] == "starboard"
    awa = (40.0 if turn == "tack" else 130.0) * (1 if to_starboard else -1)
    voyage = Voyage(boat, Scenario(awa=awa, sea=Sea({"sea.seed": seed})))
    voyage.run(15)
    try:
        getattr(voyage.pilot, turn)()
    except Refused:
        return False
    while voyage.pilot.manoeuvre.kind and voyage.time < 120:
        voyage.run(1)
    last = voyage.run(35)[-200:]
    return (
        abs(fmean(wrap(moment.awa + awa) for moment in last)) < 15
        and fmean(moment.speed for moment in last) > boat["tack.speed"] * KNOT
        and max(abs(moment.heel) for moment in voyage.passage.moments) < boat["boat.max_heel"] + 12
        and not voyage.passage.alarms
    )


def squall(boat: Boat, awa: float, seed: int) -> Squall:
    """The wind doubles in ten seconds, and stays."""
    voyage = Voyage(boat, Scenario(awa=awa, sea=Sea({"sea.seed": seed})))
    voyage.run(30)
    voyage.weather.change(2 * voyage.weather.mean_speed, 0, 10)
    moments = voyage.run(130)
    heels = [moment.heel for moment in moments]
    settled = max(
        abs(fmean(heels[at : at + 200])) for at in range(len(heels) - 1200, len(heels), 200)
    )
    limit = boat["boat.max_heel"]
    knots = fmean(moment.speed for moment in moments[-1200:]) / KNOT
    return Squall(
        max(map(abs, heels)) - limit, settled - limit, knots, [a[1] for a in voyage.passage.alarms]
    )


def _trial(job: tuple[str, str, int]) -> Any:
    preset, what, number = job
    boat = load_boat(preset)
    if what in ("tack", "gybe"):
        return turn_succeeds(boat, what, number)
    boat = boat.changed({"sim.imu": "on" if what == "squall" else "off"})
    return squall(boat, COURSES[number % 3] * (1 if number % 2 else -1), number)


def seamanship(turns: int, progress: Progress | None = None) -> list[dict[str, Any]]:
    presets = tomlfile.shipped(PRESETS)
    counts = {"tack": turns, "gybe": turns, "squall": 12, "squall without IMU": 12}
    jobs = [(preset, what, n) for preset in presets for what in counts for n in range(counts[what])]
    results: dict[tuple[str, str], list[Any]] = {}
    for (preset, what, _), result in zip(jobs, run_all(_trial, jobs, progress), strict=True):
        results.setdefault((preset, what), []).append(result)
    return [
        {
            "boat": preset,
            "tacks": f"{sum(results[preset, 'tack'])}/{turns}",
            "gybes": f"{sum(results[preset, 'gybe'])}/{turns}",
            "squall_peak_over_deg": max(s.peak_over for s in results[preset, "squall"]),
            "without_imu_deg": max(s.peak_over for s in results[preset, "squall without IMU"]),
            "settled_over_deg": max(s.settled_over for s in results[preset, "squall"]),
            "least_speed_kn": min(s.knots for s in results[preset, "squall"]),
        }
        for preset in presets
    ]
