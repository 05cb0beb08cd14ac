"""What the console prints. Loaded only while it is printing.

Everything goes out a line at a time, because an ESP32 runs no tick during one long print.
"""

from vanepilot.board.bare_station import BareStation
from vanepilot.board.console.telemetry import values
from vanepilot.estimate.masthead import SLOW
from vanepilot.maths import KNOT
from vanepilot.memory import borrow
from vanepilot.table import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_HELP = """ap.status()             mode, readings and alarms
ap.watch()              a line a second until Ctrl-C; or ap.watch("aoa", "heel", every=0.5)
ap.engage(awa)          steer to this apparent wind angle, or with no angle the present one
ap.engage_true(twa)     or to a true wind angle; ap.engage_compass(heading) to a heading
ap.turn(10)             alter course: positive is to starboard
ap.follow_route()       steer as a plotter says; ap.best_vmg() as a polar says
ap.sail_course()        sail the stored course; ap.hold_station() stays where she is
ap.tack()   ap.gybe()   go to the same angle on the other side
ap.cruise()             trim the rig or rotor while you steer
ap.feather()            take the power off
ap.standby()            stop every drive
ap.alarms()             past alarms and their causes; ap.silence() stops the buzzer
ap.help("rig")          the settings of a part, or ap.help("rig.aoa") for one
ap.get(name)   ap.set(name, value)   a value of None goes back to the default
ap.save()               keep the settings; until then a restart undoes them
ap.autotune()           a short zigzag that learns her helm; then ap.accept() or ap.drop()
ap.check()              test each wired device, and drive nothing
ap.calibrate()          the guided calibration
ap.restart()            start again, as is needed after a change of wiring"""

_IN_KNOTS = ("aws", "tws", "boat_speed")
_UNITS = {
    "rotor_rpm": "rpm",
    "volts": "V",
    "amps": "A",
    "yaw_rate": "deg/s",
    "roll_rate": "deg/s",
    "pitch_rate": "deg/s",
    "alpha": "",
    "power": "",
    "search": "",
}
_STATUS = (
    "target", "awa", "aws", "twa", "tws", "boat_speed", "heading", "heel", "rudder", "boom", "aoa",
    "rotor_rpm", "alpha", "power", "volts", "amps", "search",
)  # fmt: skip
_WATCHED = ("target", "wind", "aws", "rudder", "boom", "aoa", "alpha", "heel")


def _shown(name: str, value: float | None) -> str:
    return "-" if value is None else "%.1f" % (value / KNOT if name in _IN_KNOTS else value)


def history(pilot: "Any") -> None:
    for seconds, name, cause in pilot.log.history:
        print("%7d s  %s: %s" % (seconds, name, cause))


def status(state: "dict[str, Any]") -> None:
    for line in status_lines(state):
        print(line)


def explain(station: BareStation, name: str | None) -> None:
    if name is None:
        for line in _HELP.split("\n"):
            print(line)
        return
    allowed_text = borrow("vanepilot.checking").allowed_text
    prefix = str(name) + "."
    names = [n for table in station.tables for n in table.names() if n.startswith(prefix)]
    for each in names or [name]:
        table = station.table_for(each)
        row, value = table.row(each), table[each]
        shown = "%.4g" % value if isinstance(value, float) else value
        print("%s = %s  (%s)" % (each, shown, allowed_text(row)))
        print("    " + row[4])


def _lessons(state: "dict[str, Any]") -> list[str]:
    learnt, lines = state.get("learnt"), []  # a board on an earlier release sends none
    if not learnt:
        return []
    if learnt["wind_damping"] is not None:
        figures = learnt["wind_damping"], learnt["wind_delay"]
        lines.append("the wind reading is smoothed over %.1f s, and comes %.1f s late" % figures)
    if (learnt["wind_period"] or 0.0) > SLOW:
        lines.append("the wind reading changes only every %.1f s" % learnt["wind_period"])
    if (learnt.get("wind_smoothness") or 0.0) > 0.5:
        lines.append("the wind reading is too steady to be prompt, so she allows for damping")
    if (learnt.get("vane_sticking") or 0.0) > 1.0:
        lines.append(
            "the vane is sticky or slow in this wind, so she trims and steers more closely"
        )
    if (learnt["mast_swing"] or 0.0) > 1.0:
        lines.append("the mast swings the vane by about %.0f deg" % learnt["mast_swing"])
    if abs(learnt["gyro_bias"] or 0.0) > 0.3:
        lines.append("the gyro reads %+.1f deg/s when she is not turning" % learnt["gyro_bias"])
    bias = learnt["ram_bias"] or 0.0
    if abs(bias) > 0.05:
        slower = 200.0 * abs(bias) / (1.0 + abs(bias))
        lines.append(
            "the ram is %.0f%% slower to %s" % (slower, "starboard" if bias > 0 else "port")
        )
    if learnt.get("heeling_wind"):
        knots = learnt["heeling_wind"] / KNOT
        lines.append("close-hauled, %.0f kn of apparent wind would heel her to her limit" % knots)
    if state["values"]["caution"] < 0.9:
        share = 100.0 * state["values"]["caution"]
        lines.append("she was weaving, so the helm uses %.0f%% of its gain" % share)
    return lines


def _source_lines(sources: "dict[str, Any] | None") -> list[str]:
    if not sources:
        return []
    lines = ["NMEA heard: " + (" ".join(sources["heard"]) or "nothing")]
    for name, use in sorted(sources["used"].items()):
        rhythm = "" if use["every_s"] is None else ", every %.1f s" % use["every_s"]
        lines.append("  %-13sfrom %s%s, %.1f s ago" % (name, use["from"], rhythm, use["age_s"]))
    return lines


def status_lines(state: "dict[str, Any]") -> list[str]:
    lines = [
        "Mode: "
        + ", ".join(word for word in (state["mode"], state["reference"], state["turn"]) if word)
    ]
    for name in _STATUS:
        value, age = state["values"].get(name), state["ages"].get(name)
        if value is not None or age is not None:
            unit = "kn" if name in _IN_KNOTS else _UNITS.get(name, "deg")
            old = "" if age is None else "lost" if value is None else "%.1f s old" % age
            lines.append(("  %-11s%8s %-5s%s" % (name, _shown(name, value), unit, old)).rstrip())
    if state["meter"]:
        gain, doubt = state["values"]["gain_pct"], state["values"]["gain_doubt"]
        figure = "" if gain is None else " (%s %+.1f%% +/- %.1f)" % (state["meter_by"], gain, doubt)
        lines.append("Last change: " + state["meter"] + figure)
    if state["values"]["saturation"] > 0.7:
        lines.append(
            "The rudder drive is at full speed most of the time: it is too slow for this sea"
        )
    passage = state.get("navigation")
    if passage:
        doing = "On station" if passage["on_station"] else "For mark %d" % passage["mark"]
        figures = (doing, passage["distance_m"], passage["bearing"], passage["fix_age_s"])
        lines.append("%s: %.0f m off, bearing %.0f true; the fix is %.0f s old" % figures)
        drift = (passage["tide"][0] / KNOT, passage["tide"][1], passage["leeway"])
        lines.append("Learnt: a tide of %.1f kn towards %.0f, and leeway of %.0f deg" % drift)
    lines += ["Learnt: " + line for line in _lessons(state)]
    lines += ["Doubts %s: %s" % pair for pair in sorted(state.get("doubts", {}).items())]
    lines += _source_lines(state.get("sources"))
    if state.get("ticks"):
        lines.append("Ticks: %(late)d late; the longest took %(longest_ms).0f ms" % state["ticks"])
    if state["warning"]:
        lines.append("WARNING " + state["warning"])
    lines += ["ALARM %s: %s" % pair for pair in sorted(state["alarms"].items())] or ["No alarms"]
    lines += ["Note on %s: %s" % pair for pair in sorted(state["notes"].items())]
    if state["unsaved"]:
        lines.append("Not saved: " + ", ".join(state["unsaved"]))
    return lines


def watch(station: BareStation, names: tuple[str, ...], every: float, count: int | None) -> None:
    pilot = station.pilot
    known = values(pilot)
    for name in names:
        if name not in known:
            guess = borrow("vanepilot.checking").nearest(str(name), known)
            raise ValueError("nothing is called %r: did you mean %s?" % (name, guess))
    names = names or _WATCHED
    shown = 0
    try:
        while count is None or shown < count:
            if not shown % 20:
                print("mode    " + "".join(" %9s" % name[:9] for name in names))
            now = values(pilot)
            cells = "".join(" %9s" % _shown(name, now[name]) for name in names)
            print("%-8s%s  %s" % (pilot.mode, cells, " ".join(sorted(pilot.alarms))))
            shown += 1
            station.sleep(every)
    except KeyboardInterrupt:
        print("The pilot is still in %s" % pilot.mode)


def autotune(station: BareStation) -> "dict[str, Any] | None":
    """Sails the zigzag, and returns the settings that it proposes."""
    trial = station.pilot.autotune()
    print("Zigzagging for up to 3 minutes. Ctrl-C, or any order or button, stops it.")
    try:
        while trial.running:
            station.sleep(0.2)
    except KeyboardInterrupt:
        pass
    finally:
        trial.stop()
    if not trial.proposal:
        print("No proposal: %s." % (trial.failure or "it was stopped"))
        return None
    # Gains that were set by hand would hide the ones that follow from the new figures.
    proposal: dict[str, Any] = dict(trial.proposal)
    proposal.update({"helm.gain": None, "helm.lead": None})
    now = station.pilot.settings
    then = now.trial(proposal)
    for name in sorted(proposal):
        print("  %-13s %6.2f -> %6.2f" % (name, now[name], then[name]))
    print("ap.accept() uses these, and ap.drop() forgets them.")
    return proposal


def describe(settings: Table, first: int, count: int) -> "list[dict[str, Any]]":
    given = settings.overrides()
    keys = ("name", "value", "unit", "allowed", "help", "is_set")
    rows = [settings.row(name) for name in settings.names()[first : first + count]]
    return [
        dict(zip(keys, (row[0], settings[row[0]]) + row[2:] + (row[0] in given,))) for row in rows
    ]
