"""The AYRS polar sheet (AYRS 70): who and when, the yacht, the curves, and a summary."""

from collections.abc import Mapping
from math import ceil, radians
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from vanepilot_tools.analysis.polar import Point, Polar
from vanepilot_tools.analysis.polar_sources import AYRS_WINDS
from vanepilot_tools.report.charts import GREY, INK, RIG, SEA, WIND

_CIPHERS = ("^", "X", "o", "s")
_COLOURS = (WIND, SEA, RIG, INK)


def _sheet_curves(polar: Polar) -> dict[float, list[Point]]:
    """The sheet's own four winds where the polar reaches them, and otherwise the polar's."""
    if len(polar.curves) <= len(_CIPHERS):
        return polar.curves
    curves = {}
    for tws in AYRS_WINDS:
        if min(polar.curves) - 2 <= tws <= max(polar.curves) + 3:
            nearest = polar.curves[min(polar.curves, key=lambda wind: abs(wind - tws))]
            points = [polar.at(tws, max(point.twa, polar.closest(tws))) for point in nearest]
            curves[tws] = [
                p._replace(measured=p.measured and q.measured)
                for p, q in zip(points, nearest, strict=True)
            ]
    return curves or dict(list(polar.curves.items())[: len(_CIPHERS)])


def _summary_row(polar: Polar, tws: float, curve: list[Point]) -> list[str]:
    row = [f"{tws:g} kn"]
    for upwind in (True, False):
        best = polar.best_vmg(tws, upwind)
        row += (
            [f"{abs(best.vmg):.1f} kn", f"{best.awa:.0f}° / {best.twa:.0f}°"]
            if best
            else ["–", "–"]
        )
    top = max(curve, key=lambda point: (point.measured, point.speed))
    return [*row, f"{top.speed:.1f} kn", f"{top.twa:.0f}°"]


def _rim(axes: Any, curve: list[Point], radius: float, colour: str) -> None:
    """Heel round the left rim, and leeway round the right."""
    for side, name, bearing in ((-1, "heel", "awa"), (1, "leeway", "twa")):
        last = -99.0
        for point in curve:
            value, angle = getattr(point, name), getattr(point, bearing)
            if value is not None and angle - last > 9 and angle < 174:
                axes.text(
                    side * radians(angle),
                    radius,
                    f"{value:.0f}",
                    color=colour,
                    fontsize=7,
                    ha="center",
                    va="center",
                )
                last = angle


def _draw_curves(
    axes: Any, polar: Polar, curves: dict[float, list[Point]], origin: str
) -> list[Line2D]:
    ring = ceil(max(point.speed for curve in curves.values() for point in curve) / 10)
    axes.set(theta_zero_location="N", theta_direction=-1, ylim=(0, 10 * ring))
    axes.set_xticks(
        [radians(angle) for angle in range(0, 360, 30)],
        [f"{min(a, 360 - a)}°" for a in range(0, 360, 30)],
    )
    axes.set_yticks([ring * step for step in range(1, 11)])
    axes.tick_params(labelsize=8, colors=GREY)
    axes.tick_params(axis="x", pad=-16)
    axes.set_rlabel_position(0)
    axes.grid(alpha=0.35)
    keys = []
    for index, (tws, curve) in enumerate(curves.items()):
        style = AYRS_WINDS.index(tws) if set(curves) <= set(AYRS_WINDS) else index
        colour, cipher = _COLOURS[style], _CIPHERS[style]
        for side, bearing in ((-1, "awa"), (1, "twa")):
            angles = [side * radians(getattr(point, bearing)) for point in curve]
            axes.plot(angles, [point.speed for point in curve], color=colour, lw=1)
            for angle, point in zip(angles, curve, strict=True):
                face = colour if point.measured else "white"
                axes.plot(angle, point.speed, cipher, color=colour, mfc=face, ms=5, mew=0.8)
        for best in filter(None, (polar.best_vmg(tws, True), polar.best_vmg(tws, False))):
            axes.plot(-radians(best.awa), best.speed, "o", mec=colour, mfc="none", ms=12)
        _rim(axes, curve, ring * (10.45 + 0.5 * index), colour)
        keys.append(Line2D([], [], color=colour, marker=cipher, label=f"{tws:g} kn"))
    for label, face, size in (
        (origin, GREY, 5),
        ("filled by η", "white", 5),
        ("best VMG", "none", 11),
    ):
        keys.append(Line2D([], [], color=GREY, marker="o", mfc=face, ms=size, ls="", label=label))
    return keys


def polar_sheet(
    polar: Polar, study: Mapping[str, str], yacht: Mapping[str, str], origin: str
) -> Figure:
    figure = Figure(figsize=(8.27, 11.69))  # A4
    figure.text(
        0.5, 0.96, "Polar Curve Sheet of Yacht Performance", ha="center", fontsize=15, weight="bold"
    )
    for left, facts in ((0.07, study), (0.53, yacht)):
        for row, (label, value) in enumerate(facts.items()):
            text = f"{label}: {value}"
            figure.text(
                left,
                0.925 - 0.017 * row,
                text if len(text) < 54 else text[:52] + "…",
                fontsize=9,
                parse_math=False,
            )
    figure.text(
        0.07, 0.8, "Knots against β, the apparent wind angle\nRim: heel, degrees", fontsize=9
    )
    figure.text(
        0.93,
        0.8,
        "Knots against γ, the true wind angle\nRim: leeway, degrees",
        fontsize=9,
        ha="right",
    )

    curves = _sheet_curves(polar)
    keys = _draw_curves(
        figure.add_axes((0.14, 0.25, 0.72, 0.51), projection="polar"), polar, curves, origin
    )
    figure.legend(
        handles=keys, loc="center", bbox_to_anchor=(0.5, 0.185), ncols=7, fontsize=8, frameon=False
    )
    summary = figure.add_axes((0.07, 0.04, 0.86, 0.12))
    summary.axis("off")
    table = summary.table(
        [_summary_row(polar, tws, curve) for tws, curve in curves.items()],
        colLabels=("True wind", "VMG up", "β / γ", "VMG down", "β / γ", "Top speed", "γ"),
        cellLoc="center",
        loc="upper center",
    )
    table.scale(1, 1.5)
    return figure
