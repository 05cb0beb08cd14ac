"""`vanepilot polar`. Its libraries are slow to import, so each command does that for itself."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vanepilot.maths import wrap
from vanepilot_tools import boatfile, delimited
from vanepilot_tools.analysis.logs import open_log
from vanepilot_tools.cli import output
from vanepilot_tools.cli.options import BoatOption, PortOption, default_command
from vanepilot_tools.device import sync
from vanepilot_tools.device.link import Link
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.boat import DEFAULT_BOAT, Boat, load_boat

if TYPE_CHECKING:
    from vanepilot_tools.analysis.polar import Polar

polar = typer.Typer(
    cls=default_command("build"),
    invoke_without_command=True,
    help="Build a polar (vanepilot polar [LOG...]), or read one.",
)
PolarFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A tab, semicolon, ORC or Expedition polar.")
]
Stem = Annotated[
    Path, typer.Option("--out", help="Name of the files to write, less their endings.")
]
Author = Annotated[str, typer.Option("--by", help="Who made the study, for the sheet.")]
_ENDINGS = (".svg", ".pdf", ".pol", ".csv", "-points.csv")


def _winds(text: str) -> list[float]:
    winds = [delimited.number(cell) for cell in text.split(",")]
    if not all(wind and 1 <= wind <= 60 for wind in winds) or len(winds) > 20:
        raise UserError(
            f"--winds takes up to 20 speeds of 1 to 60 knots, such as 5,10,15, not '{text}'"
        )
    return sorted(set(filter(None, winds)))


def _yacht(boat: Boat | None) -> dict[str, str]:
    if boat is None:
        return dict.fromkeys(
            ("Yacht", "Type", "L.W.L.", "Beam", "Displacement", "Sail area and rig"), ""
        )
    given = boat.overrides()
    rig = boat["rig.kind"] if boat.has_rig else f"{boat['rotor.diameter']:g} m rotor"
    return {
        "Yacht": boat.name,
        "Type": given.get("sim.hull", ""),
        "L.W.L.": f"{boat['boat.length']:g} m",
        "Beam": f"{given['sim.beam']:g} m" if "sim.beam" in given else "",
        "Displacement": f"{given['sim.mass']:g} kg" if "sim.mass" in given else "",
        "Sail area and rig": (
            f"{given['sim.sail_area']:g} m², " if "sim.sail_area" in given else ""
        )
        + rig,
    }


def _publish(
    made: "Polar", stem: Path, study: dict[str, str], boat: Boat | None, inputs: list[Path]
) -> None:
    """With no `inputs`, its points are the simulator's."""
    from vanepilot_tools.analysis.polar_files import write_grid, write_points
    from vanepilot_tools.report.polar_sheet import polar_sheet

    svg, pdf, pol, grid, points = paths = [Path(f"{stem}{ending}") for ending in _ENDINGS]
    for path in paths:
        output.check_output(path, *inputs)
    filled, origin = made.filled(), "measured" if inputs else "simulated"
    sheet = polar_sheet(filled, {**study, "Date": f"{date.today()}"}, _yacht(boat), origin)
    sheet.savefig(svg)
    sheet.savefig(pdf)
    write_grid(filled, pol, "\t")
    write_grid(filled, grid, ";")
    write_points(filled, points, origin)
    counts = [(tws, len(made.curves[tws]), len(curve)) for tws, curve in filled.curves.items()]
    output.say_rows((label, text) for label, text in study.items() if text)
    output.say_rows(
        (f"{tws:g} kn", f"{measured} points {origin}, {total - measured} filled")
        for tws, measured, total in counts
    )
    output.say("Wrote " + ", ".join(map(str, paths)))


@polar.command()
def build(
    logs: Annotated[
        list[Path] | None, typer.Argument(metavar="[LOG]...", help="With none, it simulates.")
    ] = None,
    boat: BoatOption = None,
    winds: Annotated[str, typer.Option(help="True wind speeds, in knots.")] = "5,10,15,20",
    vane_height: Annotated[
        float | None, typer.Option(min=0.1, max=100, help="Metres; else the boat's or the log's.")
    ] = None,
    height: Annotated[
        float, typer.Option(min=0.1, max=100, help="Correct the wind to this height.")
    ] = 10,
    out: Stem = Path("vanepilot-polar"),
    by: Author = "",
) -> None:
    """Make a polar from the steady stretches of logs, or from the simulator."""
    from vanepilot_tools.analysis import polar_sources as sources
    from vanepilot_tools.analysis.polar import Polar

    speeds = _winds(winds)
    vessel = load_boat(boat or DEFAULT_BOAT) if boat or not logs else None
    study = {
        "Study by": by,
        "From": ", ".join(path.name for path in logs or []) or "the simulator, in flat water",
    }
    study["Wind"] = f"true, at {height:g} m"
    points = []
    with output.progress_bar("Reading" if logs else "Simulating") as progress:
        for path in logs or []:
            log = open_log(path, progress)
            for point in sources.steady_stretches(log):
                known = vessel or (Boat(log.settings) if log.settings else None)
                masthead = vane_height or (known["vane.height"] if known else None)
                if not masthead:
                    study["Wind"] = "true, at the vane (no --vane-height)"
                points.append(
                    point._replace(tws=sources.wind_at(point.tws, masthead or height, height))
                )
        if vessel and not logs:
            points += sources.simulated(vessel, speeds, height, progress)
    made = Polar(sources.binned(points, speeds) if logs else points)
    if not made.curves:
        raise UserError(
            f"found no steady sailing, with wind angle, wind speed and boat speed, in {winds} knots"
        )
    _publish(made, out, study, vessel, logs or [])


@polar.command()
def sheet(
    file: PolarFile, boat: BoatOption = None, out: Stem = Path("vanepilot-polar"), by: Author = ""
) -> None:
    """Draw a polar file's sheet, and convert it."""
    from vanepilot_tools.analysis.polar_files import read_polar

    _publish(
        read_polar(file),
        out,
        {"Study by": by, "From": file.name},
        load_boat(boat) if boat else None,
        [file],
    )


@polar.command()
def speed(
    file: PolarFile,
    tws: Annotated[float, typer.Option(help="True wind speed, in knots.")],
    twa: Annotated[float, typer.Option(help="True wind angle, on either side.")],
) -> None:
    """Print the boat's speed, in knots."""
    from vanepilot_tools.analysis.polar_files import read_polar

    if not (0.1 <= tws <= 100 and -360 <= twa <= 360):
        raise UserError("--tws must be 0.1 to 100 knots, and --twa -180 to 360 degrees")
    point = read_polar(file).at(tws, abs(wrap(twa)))
    output.say(
        f"{point.speed:.2f} kn" + ("" if point.measured else " (beyond the table: filled by η)")
    )


@polar.command()
def targets(
    file: PolarFile,
    boat: Annotated[Path | None, typer.Option(help="Write them into this boat file.")] = None,
    push: Annotated[bool, typer.Option("--push", help="Set and save them on the board.")] = False,
    port: PortOption = None,
) -> None:
    """Find the best-VMG angles, for ap.best_vmg()."""
    from vanepilot_tools.analysis.polar_files import read_polar
    from vanepilot_tools.analysis.polar_sources import AYRS_WINDS

    read = read_polar(file)
    if why := read.nonsense():
        raise UserError(f"{file} gives no targets, because {why}")
    values = {
        f"vmg.{way}{tws:g}": round(best.twa, 1)
        for way in ("beat", "run")
        for tws in AYRS_WINDS
        if (best := read.best_vmg(tws, way == "beat"))
    }
    if not values:
        raise UserError(f"{file} gives no targets, because it has no beat and no run")
    output.say("\n".join(f"{name} = {angle}" for name, angle in values.items()))
    if boat:
        boatfile.save_tables(boat, [boatfile.load_tables(str(boat.resolve()))[0] | values])
        output.say(f"Wrote them into {boat}")
    if push:
        with Link(port) as link:
            pushed = sync.push(link, [values], replace=False)
        output.say("\n".join([f"Saved {len(values)} angles on the board", *pushed.asides()]))
