"""Reads off the code everything that users' programs may rely on."""

import inspect
import re
from pathlib import Path

import typer.main

import vanepilot
from vanepilot.board.calibration import Calibration
from vanepilot.board.console import Console
from vanepilot.board.wiring import Wiring
from vanepilot_tools import tomlfile
from vanepilot_tools.cli import app
from vanepilot_tools.cockpit.server import cockpit_app
from vanepilot_tools.shipped_files import PROFILES
from vanepilot_tools.sim.boat import PRESETS, Boat
from vanepilot_tools.sim.scenario import SCENARIOS, Event
from vanepilot_tools.sim.weather import Sea


def _calls(kind):
    """Each method, once for each number of arguments that it can be given."""
    for name, method in inspect.getmembers(kind, inspect.isfunction):
        if name == "__init__" or not name.startswith("_"):
            parameters = list(inspect.signature(method).parameters.values())[1:]
            for count in range(len(parameters) + 1):
                if all(p.default is not p.empty or p.kind == p.VAR_POSITIONAL
                       for p in parameters[count:]):  # fmt: skip
                    yield f"{kind.__name__}.{name}({', '.join(p.name for p in parameters[:count])})"


def _choices(parameter):
    return getattr(getattr(parameter, "type", None), "choices", ())


def _flags(command, words):
    yield words
    for parameter in command.params:
        yield from (f"{words} {flag}" for flag in parameter.opts + parameter.secondary_opts)
        yield from (f"{words} {word}" for word in _choices(parameter))
    for name, inner in getattr(command, "commands", {}).items():
        yield from _flags(inner, f"{words} {name}")


def _rows(*tables):
    for table in tables:
        for name, _, _, allowed, _ in table().all_rows():
            yield name
            yield from (f"{name}={word}" for word in allowed if isinstance(word, str))


def keys(value, prefix=""):
    """Every key of some JSON, with its path."""
    if isinstance(value, list):
        for item in value:
            yield from keys(item, prefix)
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from keys(inner, f"{prefix}{key}.")


def firmware_words():
    """Every string in the firmware that could be an alarm's name, or its ending."""
    sources = [path.read_text() for path in Path(vanepilot.__file__).parent.rglob("*.py")]
    return set(re.findall(r'"([a-z_]+)"', "".join(sources)))


def surface():
    kinds = [getattr(vanepilot, name) for name in vanepilot.__all__]
    routes = cockpit_app(None, None).router.routes()
    found = {
        "names": vanepilot.__all__,
        "calls": [call for kind in (*kinds, Console) for call in _calls(kind)],
        "fields": [*vars(vanepilot.Readings()), *vars(vanepilot.Drives())],
        "settings": _rows(Boat, Wiring, Calibration, Sea, Event),
        "commands": _flags(typer.main.get_command(app), "vanepilot"),
        "routes": [f"{route.method} {route.resource.canonical}" for route in routes],
        "files": [
            name for each in (PRESETS, SCENARIOS, PROFILES) for name in tomlfile.shipped(each)
        ],
    }
    return {kind: sorted(set(names)) for kind, names in found.items()}
