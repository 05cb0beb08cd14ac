"""Every preset on three courses and both tacks in the standard sea."""

from statistics import fmean
from time import process_time
from typing import Any, NamedTuple

from vanepilot_tools import tomlfile
from vanepilot_tools.bench.parallel import run_all
from vanepilot_tools.sim.boat import PRESETS, load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.score import SETTLING, alpha_error, rms, time_in_band
from vanepilot_tools.sim.voyage import Voyage
from vanepilot_tools.sim.weather import Sea
from vanepilot_tools.textfile import Progress

COURSES = (40.0, 80.0, 130.0)


class _Leg(NamedTuple):
    preset: str
    awa: float
    vane_alone: bool
    seed: int
    seconds: float


def _sail(leg: _Leg) -> dict[str, Any]:
    boat = load_boat(leg.preset)
    if leg.vane_alone:  # a rotor has no α without an anemometer, so it keeps that
        anemometer = "on" if boat.has_rotor else "off"
        boat = boat.changed({"sim.imu": "off", "sim.log": "off", "sim.anemometer": anemometer})
    voyage = Voyage(boat, Scenario(awa=leg.awa, sea=Sea({"sea.seed": leg.seed})))
    voyage.run(SETTLING)
    started = process_time()
    moments = voyage.run(leg.seconds)
    return {
        "speed": leg.seconds / max(process_time() - started, 1e-3),
        "error": rms(moment.error for moment in moments),
        "band": time_in_band(boat, moments),
        "alpha": alpha_error(boat, moments),
    }


def standard_sea(seconds: float, progress: Progress | None = None) -> dict[str, Any]:
    presets = tomlfile.shipped(PRESETS)
    legs = [
        _Leg(preset, side * awa, vane_alone, int(awa) + side, seconds)
        for preset in presets
        for awa in COURSES
        for vane_alone in (False, True)
        for side in (1, -1)
    ]
    results = dict(zip(legs, run_all(_sail, legs, progress), strict=True))

    def both_tacks(figure: str, preset: str, awa: float, vane_alone: bool) -> float | None:
        values = [
            result[figure]
            for leg, result in results.items()
            if (leg.preset, abs(leg.awa), leg.vane_alone) == (preset, awa, vane_alone)
        ]
        return None if values[0] is None else fmean(values) if figure == "band" else rms(values)

    rows: list[dict[str, Any]] = [
        {
            "boat": preset,
            "awa": awa,
            "error_deg": both_tacks("error", preset, awa, False),
            "error_vane_alone_deg": both_tacks("error", preset, awa, True),
            "in_band_pct": both_tacks("band", preset, awa, False),
            "in_band_vane_alone_pct": both_tacks("band", preset, awa, True),
            "alpha_error_pct": both_tacks("alpha", preset, awa, False),
        }
        for preset in presets
        for awa in COURSES
    ]

    def column(name: str) -> list[float]:
        return [row[name] for row in rows if row[name] is not None]

    return {
        "in_band_pct": fmean(column("in_band_pct")),
        "in_band_vane_alone_pct": fmean(column("in_band_vane_alone_pct")),
        "alpha_error_pct": rms(column("alpha_error_pct")),
        "worst_error_deg": max(column("error_deg")),
        "worst_error_vane_alone_deg": max(column("error_vane_alone_deg")),
        "times_real_time": min(result["speed"] for result in results.values()),
        "courses": rows,
    }
