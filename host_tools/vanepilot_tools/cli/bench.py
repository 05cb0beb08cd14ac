"""`vanepilot bench`."""

from typing import Annotated

import typer

from vanepilot_tools.bench import soak as soaking
from vanepilot_tools.bench.standard_sea import standard_sea
from vanepilot_tools.cli import output

_STANDARD_SEA = (
    ("in_band_pct", "Time in band", "{:.1f}%"),
    ("in_band_vane_alone_pct", "  vane alone", "{:.1f}%"),
    ("alpha_error_pct", "Error of α", "{:.1f}% RMS"),
    ("worst_error_deg", "Worst course's error", "{:.1f}° RMS"),
    ("worst_error_vane_alone_deg", "  vane alone", "{:.1f}° RMS"),
    ("times_real_time", "Slowest simulation", "{:.0f} times real time"),
)


def bench(
    seconds: Annotated[float, typer.Option(min=10, max=3600, help="Length of each leg.")] = 600,
    as_json: output.JsonFlag = False,
) -> None:
    """Measure the pilot in the simulator's standard sea."""
    with output.progress_bar("Standard sea") as progress:
        figures = standard_sea(seconds, progress)
    if as_json:
        output.say_json(figures)
        return
    output.say_table(figures["courses"])
    output.say_rows(output.labelled(figures, _STANDARD_SEA))


def soak(
    hours: Annotated[float, typer.Option(min=0.25, max=10000, help="Simulated hours.")] = 100,
    seed: Annotated[int, typer.Option(min=0, help="The first boat's number.")] = 0,
    as_json: output.JsonFlag = False,
) -> None:
    """Sail random boats through random weather and faults. Fails if anything goes wrong."""
    with output.progress_bar("Soaking") as progress:
        figures = soaking.soak(hours, seed, progress)
    if as_json:
        output.say_json(figures)
    else:
        output.say_rows(
            (k.replace("_", " "), str(v)) for k, v in figures.items() if k != "problems"
        )
        output.say("\n".join(figures["problems"]))
    raise typer.Exit(bool(figures["problems"]))
