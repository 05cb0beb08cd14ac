"""From a heap of parts to a boom that follows the vane."""

import re

import pytest

from support.nmea import sentence
from vanepilot_tools.sitl.serial_chips import sbus_frame


def rows(report):
    found = re.findall(r"^  (\S+) +(found|MISSING|untested) +(.*?)\r?$", report, re.MULTILINE)
    return {name: f"{state}: {text}" for name, state, text in found}


def test_the_table_profile_trims_to_a_vane_turned_by_hand(power_up):
    board = power_up("pico-table")
    board.boat.mounting.held["vane"] = 60
    assert "helm.output is none" in board.type("ap.engage()")
    assert board.type("ap.cruise()") == ""
    for angle in (70, 50) * 6 + (80, -60):
        board.boat.mounting.held["vane"] = angle
        board.run(1.5)
    board.run(60)
    assert board.vessel.rig.angle == pytest.approx(-34, abs=3.5)
    assert board.type("ap.alarms()") == ""


def test_a_sound_installation_is_found_whole_and_nothing_is_driven(power_up, vanepilot):
    board, steps, driven = power_up(stored=("settings", "wiring")), [], []

    def talk():
        steps.append(1)
        driven.extend(board.powered())
        if len(steps) % 10 == 0:
            board.boat.ports[0].to_board += (sentence("IIVHW,,,,,6.0,N,,") + "\r\n").encode()

    board.boat.each_step = talk
    report = vanepilot("check", "--port", board.port)
    found = rows(report)
    assert all(found[name].startswith("found") for name in found.keys() - {"helm", "rig"}), report
    assert {"vane", "anemometer", "boom", "rudder", "imu", "compass", "battery"} < found.keys()
    assert "magnet 54%" in found["boom"] and "noise" in found["vane"]
    assert re.search(r"IIVHW (1.8|2.0) Hz", found["nmea"])
    assert (
        re.search(
            r"Ticks: 0 late.*\nGarbage collection: the longest took \d+ ms\nHeap: \d+ kB free",
            report,
        )
        and "0 missing" in report
    )
    assert not driven


def test_each_fault_is_named_with_its_likely_cause(power_up, vanepilot):
    board = power_up()
    mounting = board.boat.mounting
    mounting.chips["boom"].magnet, mounting.chips["rudder"].present = "none", False
    mounting.cut.add("vane")
    board.boat.switched |= {"rig.end_plus", "panel.port1"}
    board.boat.each_step = lambda: board.boat.ports[0].to_board.extend(b"\xf8\x00\x9e\x86")
    found = rows(board.type("ap.check()"))
    for name, cause in {
        "boom": "no magnet", "rudder": "channel 1", "vane": "3.30 V is off its track",
        "nmea": "nmea.baud", "rig.end_plus": "open", "panel.port1": "held down",
    }.items():  # fmt: skip
        assert found[name].startswith("MISSING") and cause in found[name], found
    mounting.buses[0].hung = True
    assert "held low" in rows(board.type("ap.check()"))["imu"]
    with pytest.raises(SystemExit, match="1"):
        vanepilot("check", "--port", board.port)


@pytest.mark.parametrize("profile", ["esp32", "esp32-rotor", "pico-robot", "pico-table"])
def test_every_profile_can_be_checked(power_up, profile):
    board = power_up(profile)
    if profile == "pico-robot":
        board.boat.each_step = lambda: board.boat.ports[0].to_board.extend(sbus_frame({5: -1}) * 4)
    found = rows(board.type("ap.check()"))
    assert found["vane"].startswith("found")
    assert {name for name in found if "MISSING" in found[name]} <= {"nmea"}, found


def test_the_check_is_refused_under_way(power_up):
    assert "needs standby" in power_up().type("ap.engage(); ap.check()")


def test_a_boat_with_no_nmea_instruments_passes_and_is_told_what_to_leave_out(power_up, vanepilot):
    report = vanepilot("check", "--port", power_up().port)
    assert rows(report)["nmea"].startswith("untested") and "delete [nmea]" in report
    without = power_up(wiring=dict.fromkeys(("nmea.uart", "nmea.tx", "nmea.rx")))
    report = vanepilot("check", "--port", without.port)
    assert "nmea" not in rows(report) and "0 missing" in report


@pytest.mark.parametrize("wiring", [{"nmea.gps": "on"}, {"rudder.sensor": "nmea"}])
def test_a_silent_nmea_port_is_missing_when_a_sensor_depends_on_it(power_up, wiring):
    assert rows(power_up(wiring=wiring).type("ap.check()"))["nmea"].startswith("MISSING")
