"""Our laws beside pypilot's and ArduPilot's, on the same boats, seeds and sensors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple

from vanepilot.signals import Drives, Readings
from vanepilot_tools.bench.ardupilot_law import Ardupilot
from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.bench.pypilot_law import CEILINGS, Gains, PypilotHelm
from vanepilot_tools.bench.standard_sea import COURSES
from vanepilot_tools.sim.boat import Boat, load_boat
from vanepilot_tools.sim.fleet import random_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.score import SETTLING, made_good, rms, starts, time_in_band, travel
from vanepilot_tools.sim.voyage import TICK, Voyage
from vanepilot_tools.sim.weather import RecordedWind, Sea
from vanepilot_tools.textfile import Progress

RESPONSES = (1, 2, 3, 4, 5, 7, 9)
DEFAULT_RESPONSE = 5
# Boats with these numbers played no part in choosing any gain.
_UNSEEN = (9001, 9002, 9003, 9004)
_ARDUPILOT_HELM, _ARDUPILOT_TRIM = "helm", "trim"

Law = int | Gains | str  # our response setting, pypilot's gains, or a part of ArduPilot


@dataclass
class Case:
    name: str
    boat: Boat
    courses: Sequence[float] = COURSES
    sea: dict[str, float] = field(default_factory=dict)
    wind: RecordedWind | None = None
    first_seed: int = 500


class Score(NamedTuple):
    error: float
    rudder_travel: float
    rudder_watts: float
    rig_travel: float
    in_band: float
    rudder_starts: float
    rig_starts: float
    made_good: float


class _Trial(Voyage):
    """A peer takes over one drive. Our pilot works the rest, so that only one law differs."""

    def __init__(self, case: Case, awa: float, seed: int, law: Law) -> None:
        boat = case.boat.changed({"helm.response": law} if isinstance(law, int) else {})
        super().__init__(
            boat, Scenario(awa=awa, sea=Sea({**case.sea, "sea.seed": seed})), case.wind
        )
        self._law = law
        self._ardupilot = Ardupilot(self.pilot.settings, awa)
        self._pypilot = (
            PypilotHelm(law, awa, boat["sim.vane_rate"]) if isinstance(law, Gains) else None
        )
        self.rudder_joules = 0.0
        if self._pypilot or law == _ARDUPILOT_HELM:
            self.pilot.cruise()
        elif law == _ARDUPILOT_TRIM:
            self.pilot.settings.set("rig.kind", "none")

    def control(self, readings: Readings) -> Drives:
        drives = Drives()
        vars(drives).update(vars(self.pilot.step(readings, TICK)))
        drives.rudder_on = drives.rig_on = True
        if self._pypilot:
            drives.rudder = self._pypilot.drive(readings)
        elif isinstance(self._law, str):
            self._ardupilot.listen(readings)
            (self._ardupilot.steer if self._law == _ARDUPILOT_HELM else self._ardupilot.trim)(
                readings, drives
            )
        self.rudder_joules += self.vessel.rudder.watts * TICK
        return drives


def score(case: Case, law: Law, seconds: float) -> Score:
    legs = []
    for seed, off_bow in enumerate(case.courses, case.first_seed):
        awa = off_bow if seed % 2 else -off_bow
        trial = _Trial(case, awa, seed, law)
        trial.run(2 * SETTLING)
        trial.rudder_joules, travelled = 0.0, trial.vessel.rudder.travel
        moments = trial.run(seconds)
        error = rms((moment.awa - awa + 180) % 360 - 180 for moment in moments) or 0.0
        rudder = (trial.vessel.rudder.travel - travelled) * 60 / seconds
        rig = travel([moment.boom for moment in moments]) or 0.0
        legs.append(
            (
                error**2,
                rudder,
                trial.rudder_joules / seconds,
                rig,
                time_in_band(case.boat, moments) or 0.0,
                starts([moment.rudder_starts for moment in moments]),
                starts([moment.rig_starts for moment in moments]),
                made_good(moments) or 0.0,
            )
        )
    means = Score(*map(fmean, zip(*legs, strict=True)))
    return means._replace(error=means.error**0.5)


def tune_pypilot(
    case: Case, seconds: float, cost: Callable[[Score], float] = lambda found: found.error
) -> dict[Gains, Score]:
    """A pattern search for its least `cost`, on the very seas that it is then judged on."""
    firsts = (Gains(), Gains(0.01, 0.01, 0.16, 0.08), Gains(0.03, 0.02, 0.24, 0.12))
    tried = {gains: score(case, gains, seconds) for gains in firsts}
    for factor in (2.0, 1.4):
        for index, ceiling in enumerate(CEILINGS):
            best = min(tried, key=lambda gains: cost(tried[gains]))
            for value in (best[index] / factor, min(best[index] * factor, ceiling)):
                gains = best._replace(**{Gains._fields[index]: value})
                if gains not in tried:
                    tried[gains] = score(case, gains, seconds)
    return tried


def cases(winds: dict[str, RecordedWind]) -> list[Case]:
    catamaran, monohull = load_boat("catamaran"), load_boat("monohull")
    unseen = [random_boat(seed, 6, 15) for seed in _UNSEEN]
    return [
        *(Case(name, load_boat(name)) for name in ("catamaran", "monohull", "rotor", "thom")),
        *(Case(f"random {boat['boat.length']:.1f} m", boat) for boat in unseen),
        Case("slow drive", monohull.changed({"helm.rate": 2.5}), (135, 135), {"sea.waves": 4}),
        Case("1 Hz vane", catamaran.changed({"sim.vane_rate": 1})),
        *(Case(name, monohull, wind=wind) for name, wind in winds.items()),
    ]


def _compare(job: tuple[Case, float]) -> dict[str, Any]:
    case, seconds = job
    ours = {response: score(case, response, seconds) for response in RESPONSES}
    pypilot = tune_pypilot(case, seconds)
    tuned = min(pypilot.values())
    # Our tightest setting that moves the rudder no further; or, if none is so thrifty, the lowest.
    affordable = [r for r in RESPONSES if ours[r].rudder_travel <= tuned.rudder_travel]
    matched = ours[max(affordable, default=RESPONSES[0])]
    default = ours[DEFAULT_RESPONSE]
    row: dict[str, Any] = {
        "case": case.name,
        "pypilot_deg": tuned.error,
        "its_travel": tuned.rudder_travel,
        "error_ratio": matched.error / tuned.error,
        "travel_ratio": matched.rudder_travel / tuned.rudder_travel,
        "default_error_ratio": default.error / tuned.error,
        "default_travel_ratio": default.rudder_travel / tuned.rudder_travel,
        "starts": default.rudder_starts,
        "its_starts": tuned.rudder_starts,
        "made_good_kn": default.made_good,
        "its_made_good_kn": tuned.made_good,
    }
    trim = None
    if case.boat.has_rig and case.boat["rig.drive"] != "tail":
        trim = score(case, _ARDUPILOT_TRIM, seconds)
    row["rig_travel_ratio"] = trim and default.rig_travel / trim.rig_travel
    row["in_band_pct"] = trim and default.in_band
    row["ardupilot_in_band_pct"] = trim and trim.in_band
    row["rig_starts"] = trim and default.rig_starts
    row["ardupilot_rig_starts"] = trim and trim.rig_starts
    row["ardupilot_made_good_kn"] = trim and trim.made_good
    points = {
        "vanepilot": list(ours.values()),
        "pypilot": list(pypilot.values()),
        "ArduPilot": [score(case, _ARDUPILOT_HELM, seconds)],
    }
    return {
        "row": row,
        "points": {
            law: [(s.rudder_watts, s.error) for s in found] for law, found in points.items()
        },
    }


def against_peers(
    seconds: float, winds: dict[str, RecordedWind], progress: Progress | None = None
) -> dict[str, Any]:
    results = run_all(_compare, [(case, seconds) for case in cases(winds)], progress)
    rows = [result["row"] for result in results]
    ratios = [key for key in rows[0] if key.endswith("_ratio")]
    return {
        **{key: geometric_mean(row[key] for row in rows if row[key]) for key in ratios},
        "cases": rows,
        "watts_and_error": {result["row"]["case"]: result["points"] for result in results},
    }
