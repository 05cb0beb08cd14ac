"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from vanepilot_tools import tomlfile
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.boat import PRESETS

BoatOption = Annotated[
    str | None,
    typer.Option("--boat", help=f"A boat file, or: {', '.join(tomlfile.shipped(PRESETS))}."),
]
PortOption = Annotated[
    str | None,
    typer.Option("--port", help="The board's serial port; else VANEPILOT_PORT, or the one found."),
]
ReportOption = Annotated[Path, typer.Option("--report", help="Where the HTML report goes.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a setting. May be repeated."),
]


def own_file(boat: str | None) -> Path | None:
    """The path behind --boat, unless it names a preset."""
    return Path(boat) if boat and boat.lower() not in tomlfile.shipped(PRESETS) else None


def parse_value(text: str) -> Any:
    """A number if it reads as one, None for "default", and otherwise the word itself."""
    text = text.strip()
    if text.lower() == "default":
        return None
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def parse_changes(pairs: list[str] | None) -> dict[str, Any]:
    changes = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise UserError(f"--set takes NAME=VALUE, such as rig.aoa=24, not '{pair}'")
        changes[name.strip().lower()] = parse_value(value)
    return changes


def default_command(name: str) -> type[TyperGroup]:
    """A group that runs its command `name` when the first word is not one of its own."""

    class Group(TyperGroup):
        def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
            if not args or (args[0] not in self.commands and args[0] != "--help"):
                args = [name, *args]
            return super().parse_args(ctx, args)

        def format_help(self, ctx: Any, formatter: Any) -> None:
            """With that command's own options, since those are what most people came for."""
            own = self.params
            self.params = [*self.commands[name].params, *own]
            try:
                super().format_help(ctx, formatter)
            finally:
                self.params = own

    return Group
