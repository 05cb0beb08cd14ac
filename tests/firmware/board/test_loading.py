"""A boat loads only what it uses, and never in a tick while a motor is driven."""

import ast

import pytest

from support.nmea import sentence
from vanepilot_tools.sitl.serial_chips import sbus_frame

OPTIONAL = {
    "laws.rig.rotator", "laws.rig.sheet", "laws.rig.tail", "laws.rig.trim",
    "laws.rotor", "modes.remote", "coaching.meter", "coaching.search", "nmea.decode",
    "board.fitting", "board.start_up", "guidance.navigator", "nmea.position",
    "board.storage.last_minute", "layouts", "modes.shunt", "board.storage.second_log",
}  # fmt: skip
ROBOT = {"laws.rig.trim", "laws.rig.rotator", "modes.remote"}
# Notes each module that a tick imports while it is not in memory.
SPY = (
    "import builtins, sys; late = []; real = __import__; tick = ap.station.tick; ticking = []",
    "ap.station.tick = lambda dt: (ticking.append(1), tick(dt), ticking.pop())",
    "spy = lambda name: ticking and name not in sys.modules and late.append(name)",
    "builtins.__import__ = lambda name, *rest: (spy(name), real(name, *rest))[1]",
)


@pytest.mark.parametrize(
    ("profile", "wanted"),
    [
        ("pico", {"laws.rig.trim", "laws.rig.rotator", "coaching.meter", "nmea.decode"}),
        ("esp32", {"laws.rig.trim", "laws.rig.sheet", "coaching.meter", "nmea.decode"}),
        ("esp32-rotor", {"laws.rotor"}),
        ("pico-robot", ROBOT),
        (
            "pico-racer",
            ROBOT | {"guidance.navigator", "nmea.position", "nmea.decode", "coaching.meter"},
        ),
    ],
)
def test_a_board_loads_only_what_the_boat_carries(power_up, as_written, profile, wanted):
    board = power_up(profile, firmware=as_written)
    board.type("import sys; ap.engage()")
    board.run(1)
    loaded = {
        name.removeprefix("vanepilot.")
        for name in ast.literal_eval(board.type("list(sys.modules)"))
    }
    assert loaded & OPTIONAL == wanted


@pytest.mark.parametrize("profile", ["pico", "pico-robot"])
def test_no_tick_under_way_has_to_load_anything(power_up, as_written, profile):
    board = power_up(profile, firmware=as_written, settings={"boat.resume": "on"})
    for line in SPY:
        assert board.type(line) == ""
    board.type("ap.engage()")
    board.cast_off()
    heard = (sentence("IIVHW,,,,,6.0,N,,") + "\r\n").encode()
    heard = heard if profile == "pico" else sbus_frame({5: -1}) * 3
    board.boat.each_step = lambda: board.boat.ports[0].to_board.extend(heard)
    assert board.type("ap.update({'search.goal': 'vmg', 'rotor.diameter': 0.5})") == ""
    board.run(5)
    for button in ("port10", "tack", "feather", "engage") if profile == "pico" else ("engage",):
        board.press(button, 1.2)
    board.boat.mounting.chips["imu"].present = False
    board.run(10)
    assert "imu_gyro_lost" in board.state()["alarms"] and board.powered()
    assert board.type("late") == "[]"
