"""The self-contained HTML report."""

from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader
from matplotlib.figure import Figure

from vanepilot_tools.report.charts import as_svg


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
    page = templates.get_template("report.html").render(
        title=title, subtitle=subtitle, picture=as_svg(figure), figures=figures, events=events
    )
    path.write_text(page, encoding="utf-8")
