"""The self-contained HTML report."""

from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader
from matplotlib.figure import Figure

from vanepilot_tools.report.charts import as_svg

_POINTS_PER_INCH = 72
_LEFT_COLUMN = 0.3  # share of the width. A chart that begins within this is in the first column


def _panes(figure: Figure) -> list[str]:
    """The viewBox of each column of charts, so that a phone can show one above the other."""
    width, height = _POINTS_PER_INCH * figure.get_size_inches()
    boxes = [box for axes in figure.axes if (box := axes.get_tightbbox())]
    edges = [box.x0 / figure.bbox.width for box in boxes]
    split = width * min((edge for edge in edges if edge > _LEFT_COLUMN), default=1.0)
    spans = [(0.0, split), (split, width - split)]
    return [f"{left:.0f} 0 {across:.0f} {height:.0f}" for left, across in spans if across]


def write_report(
    path: Path,
    title: str,
    subtitle: str,
    figure: Figure,
    figures: Sequence[tuple[str, str]],
    events: Sequence[tuple[float, str]],
) -> None:
    templates = Environment(loader=PackageLoader("vanepilot_tools.report", "."), autoescape=True)
    templates.tests["alarm"] = lambda text: text.startswith("Alarm")
    picture = as_svg(figure)
    page = templates.get_template("report.html").render(
        title=title,
        subtitle=subtitle,
        picture=picture,
        panes=_panes(figure),
        figures=figures,
        events=events,
    )
    path.write_text(page, encoding="utf-8")
