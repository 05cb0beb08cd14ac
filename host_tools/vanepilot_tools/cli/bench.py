"""`vanepilot bench`."""

from typing import Annotated

import typer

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
