"""Our helm beside tuned pypilot's law, on boats with one ordinary flaw at a time."""

from itertools import count, islice
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple

from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.bench.peers import DEFAULT_RESPONSE, Case, Score, score, tune_pypilot
from vanepilot_tools.sim.boat import Boat
from vanepilot_tools.sim.fleet import FLAWS, random_boat
from vanepilot_tools.textfile import Progress

FITTINGS = {"ideal fittings": {}, **FLAWS}
# Boats and seas from this number on played no part in choosing any gain.
_FIRST_UNSEEN = 20000
_BOATS = 8


def fleet(first: int, size: int) -> list[Boat]:
    """Sound boats with a rig whose band can be judged, and of a size that pypilot is made for."""
    boats = (random_boat(seed, 4, 15, flawed=False) for seed in count(first))
    return list(islice((boat for boat in boats if boat.has_rig), size))


def _for_a_passage(found: Score) -> float:
    """An owner on a battery will not double the rudder's travel to steer a sixth closer."""
    return float(found.error * found.rudder_travel**0.25)


class Race(NamedTuple):
    ours: Score
    tuned: Score  # pypilot's law, for a passage
    tightest: Score  # the same law for its least error, whatever the travel


def rivals(case: Case, seconds: float) -> tuple[Score, Score]:
    tried = tune_pypilot(case, seconds) | tune_pypilot(case, seconds, _for_a_passage)
    return min(tried.values(), key=_for_a_passage), min(tried.values())


def _race(job: tuple[Case, float]) -> Race:
    case, seconds = job
    return Race(score(case, DEFAULT_RESPONSE, seconds), *rivals(case, seconds))


def row(name: str, races: list[Race]) -> dict[str, Any]:
    def ratio(figure: str, rival: str = "tuned") -> float:
        return geometric_mean(
            getattr(race.ours, figure) / max(getattr(getattr(race, rival), figure), 0.1)
            for race in races
        )

    ours, theirs = ([getattr(race, law) for race in races] for law in ("ours", "tuned"))
    return {
        "boat": name,
        "error_ratio": ratio("error"),
        "travel_ratio": ratio("rudder_travel"),
        "worst_travel_ratio": max(
            r.ours.rudder_travel / max(r.tuned.rudder_travel, 0.1) for r in races
        ),
        "in_band_pct": fmean(each.in_band for each in ours),
        "starts": fmean(each.rudder_starts for each in ours),
        "its_starts": fmean(each.rudder_starts for each in theirs),
        "rig_travel": fmean(each.rig_travel for each in ours),
        "rig_starts": fmean(each.rig_starts for each in ours),
        "made_good_kn": fmean(each.made_good for each in ours),
        "its_made_good_kn": fmean(each.made_good for each in theirs),
        "error_to_tightest": ratio("error", "tightest"),
        "travel_to_tightest": ratio("rudder_travel", "tightest"),
    }


def aboard(seconds: float, progress: Progress | None = None) -> list[dict[str, Any]]:
    boats = fleet(_FIRST_UNSEEN, _BOATS)
    cases = [
        Case(name, boat.changed(flaw), first_seed=_FIRST_UNSEEN + 3 * number)
        for name, flaw in FITTINGS.items()
        for number, boat in enumerate(boats)
    ]
    races = run_all(_race, [(case, seconds) for case in cases], progress)
    return [
        row(name, [race for case, race in zip(cases, races, strict=True) if case.name == name])
        for name in FITTINGS
    ]
