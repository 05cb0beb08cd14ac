"""Pictures of logs, replays and benchmarks."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from vanepilot import Settings
from vanepilot.estimate.wind import true_wind
from vanepilot.maths import KNOT, angle_of_attack
from vanepilot_tools.analysis.replay import DEMANDS
from vanepilot_tools.analysis.sample import Sample
from vanepilot_tools.course import metres
from vanepilot_tools.report.charts import BAND, GREY, INK, RIG, SEA, mark_alarms, strip

_STRIPS = (
    ("awa", "Apparent wind angle, °", 1.0),
    ("aws", "Apparent wind speed, kn", 1 / KNOT),
    ("speed", "Boat speed, kn", 1 / KNOT),
    ("boom", "Boom, °", 1.0),
    ("rotor_rpm", "Rotor, rpm", 1.0),
    ("rudder", "Rudder, °", 1.0),
    ("heel", "Heel, °", 1.0),
    ("volts", "Battery, V", 1.0),
)


def _aoa(sample: Sample) -> float | None:
    known = sample.awa is not None and sample.boom is not None
    return angle_of_attack(sample.awa or 0.0, sample.boom or 0.0) if known else None


def log_figure(
    samples: Sequence[Sample], events: Sequence[tuple[float, str]], given: Mapping[str, Any]
) -> Figure:
    """`given` are the settings that the log holds."""
    settings = Settings({k: v for k, v in given.items() if k in ("rig.aoa", "rig.band")})
    aoa, band = settings["rig.aoa"], settings["rig.band"]

    def column(name: str) -> Any:
        return np.array([getattr(sample, name) for sample in samples], dtype=float)

    time = column("time")
    strips = [(title, column(name) * scale) for name, title, scale in _STRIPS]
    aoa_title = f"Angle of attack, ° (band {aoa - band:g} to {aoa + band:g})"
    strips.insert(1, (aoa_title, np.array([_aoa(sample) for sample in samples], dtype=float)))
    references = np.array([sample.reference for sample in samples])
    targets = {_STRIPS[0][1]: "apparent", "Heading, °": "compass", "True wind angle, °": "true"}
    if "compass" in references:
        strips.insert(1, ("Heading, °", column("heading")))
    if "true" in references:
        twa = [
            true_wind(s.awa, s.aws, s.speed or 0.0)[0] if s.awa and s.aws else None for s in samples
        ]
        strips.insert(1, ("True wind angle, °", np.array(twa, dtype=float)))
    strips = [(title, values) for title, values in strips if not np.isnan(values).all()]
    figure = Figure(figsize=(13, max(6.0, 1.3 * len(strips))), layout="constrained")
    grid = figure.add_gridspec(max(len(strips), 1), 2, width_ratios=(1, 1.4))
    for row, (title, values) in enumerate(strips):
        axes = figure.add_subplot(grid[row, 1])
        strip(axes, title, time / 60, values)
        if title == aoa_title:
            axes.axhspan(aoa - band, aoa + band, color=BAND, zorder=0)
            axes.set_ylim(-5, 2 * aoa + 5)
        if title in targets and targets[title] in references:
            target = np.where(references == targets[title], column("target"), np.nan)
            axes.plot(time / 60, target, color=INK, lw=1.2, ls="--")
            axes.set_title(title + " (dashed: the target)", loc="left", fontsize=10, color=INK)
        alarms = [(when / 60, text.removeprefix("Alarm ").split(":")[0]) for when, text in events]
        mark_alarms(axes, alarms, named=row == 0)
        axes.set_xlabel("minutes" if row == len(strips) - 1 else "")

    steps = np.diff(time, prepend=time[0])
    run = column("speed") * np.minimum(steps, 30 * max(np.median(steps), 1))
    east, north = (
        np.nancumsum(run * part(np.radians(column("course")))) for part in (np.sin, np.cos)
    )
    fixes = [(s.lat, s.lon) for s in samples if s.lat is not None and s.lon is not None]
    if fixes:
        north, east = np.array([metres(fixes[0], fix) for fix in fixes]).T
    track = figure.add_subplot(grid[:, 0])
    track.plot(east, north, color=SEA)
    track.plot(east[0], north[0], "o", color=INK)
    known = bool(east.any() or north.any())
    track.set_title(
        f"Track by {'GPS' if fixes else 'dead reckoning'}, from the dot"
        if known
        else "No track: it needs speed and heading",
        loc="left",
        fontsize=10,
    )
    track.set(xlabel="metres east", ylabel="metres north")
    track.set_aspect("equal", adjustable="datalim")
    return figure


def replay_figure(result: Mapping[str, Any]) -> Figure:
    names = [row["demand"] for row in result["demands"]]
    figure = Figure(figsize=(13, 0.6 + 2 * len(names)), layout="constrained")
    minutes = [time / 60 for time, _, _ in result["series"]]
    for axes, name in zip(figure.subplots(len(names), squeeze=False)[:, 0], names, strict=True):
        before, after = (
            np.array([row[side][name] for row in result["series"]], dtype=float) for side in (1, 2)
        )
        axes.plot(minutes, before, color=GREY, lw=2)
        strip(
            axes,
            ", ".join(filter(None, map(str.strip, DEMANDS[name]))) + " (grey: before; blue: after)",
            minutes,
            after,
        )
    axes.set_xlabel("minutes")
    return figure


def peers_figure(cases: Mapping[str, Mapping[str, Sequence[tuple[float, float]]]]) -> Figure:
    rows = -(-len(cases) // 5)
    figure = Figure(figsize=(13, 0.8 + 2.5 * rows), layout="constrained")
    styles = {"vanepilot": (SEA, "o-"), "pypilot": (RIG, "."), "ArduPilot": (INK, "x")}
    for index, (name, laws) in enumerate(cases.items(), 1):
        axes = figure.add_subplot(rows, 5, index)
        for law, points in laws.items():
            axes.plot(
                *zip(*points, strict=True), styles[law][1], color=styles[law][0], label=law, ms=5
            )
        axes.set_title(name[:28], fontsize=10, parse_math=False)
        # Every law's best is in view; a search's wild tries need not be.
        highest = max(min(error for _, error in points) for points in laws.values())
        axes.set(xscale="log", ylim=(0, 1.15 * highest))
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.25, which="both")
    labels = (
        "vanepilot, helm.response 1 to 9",
        "pypilot's law, each set of gains tried",
        "ArduPilot's law, default gains",
    )
    figure.legend(axes.lines, labels, loc="outside upper center", ncols=3, frameon=False)
    figure.supxlabel("Mean power of the rudder drive, W (simulated)", fontsize=10)
    figure.supylabel("Wind-angle error, ° RMS", fontsize=10)
    return figure
