"""The unchanged boot.py and main.py, under real MicroPython, through models of the devices."""

import pytest

from support.nmea import sentence
from vanepilot.maths import wrap
from vanepilot_tools.sim.score import rms

ESC_ROTOR = {
    "rotor.output": "esc",
    "rotor.pwm": 17,
    "rotor.uart": None,
    "rotor.tx": None,
    "rotor.rx": None,
    "tach.pin": 36,
}


@pytest.mark.parametrize(
    ("profile", "wiring", "settings"),
    [
        ("pico", {}, {}),
        ("pico", {"boom.ratio": 0.5, "rudder.ratio": 2, "rudder.channel": None, "rudder.bus": 2,
                  "i2c2.sda": 0, "i2c2.scl": 1, "nmea.uart": None,
                  "nmea.tx": None, "nmea.rx": None}, {}),
        ("esp32", {}, {}),
        ("esp32-rotor", {}, {}),
        ("esp32-rotor", ESC_ROTOR, {}),
        ("esp32-rotor", {**ESC_ROTOR, "tach.second_pin": 34}, {}),
        ("pico-robot", {}, {}),
        ("pico-robot", {}, {"rig.drive": "sheet", "rig.limit": 90}),
    ],
)  # fmt: skip
def test_she_beats_and_tacks_in_the_standard_sea(power_up, profile, wiring, settings):
    board = power_up(profile, wiring=wiring, settings=settings, awa=45, sea={})
    vessel, seen = board.vessel, []
    assert board.type("ap.engage(45)") == ""
    board.cast_off()
    board.run(20)
    assert board.type("ap.tack()") == ""
    board.run(50)
    board.boat.each_step = lambda: seen.append((vessel.awa + 45, vessel.aoa, vessel.alpha))
    board.run(25)
    errors, angles, alphas = zip(*seen, strict=True)
    assert rms(errors) < 5, board.type("ap.alarms()")
    if vessel.rig:
        assert sum(21 <= angle <= 31 for angle in angles) > 0.85 * len(angles)
    else:
        assert rms(alpha / 2.5 - 1 for alpha in alphas) < 0.1
    assert board.type("ap.alarms()") == ""
    assert board.boat.resets == 0


def test_every_reading_matches_the_truth_and_has_an_age(power_up):
    board = power_up("esp32", awa=50)
    board.type("ap.engage()")
    board.cast_off()
    board.run(20)
    state, vessel = board.state(), board.vessel
    truth = {"wind": vessel.awa, "boom": vessel.rig.angle, "heel": vessel.heel, "volts": 12.8}
    assert {name: state["values"][name] for name in truth} == pytest.approx(truth, abs=2)
    assert abs(vessel.heel) > 5
    assert wrap(state["values"]["heading"] - vessel.heading) == pytest.approx(0, abs=3.5)
    assert state["values"]["aws"] == pytest.approx(vessel.aws, rel=0.06)
    assert {"awa", "aws", "boom", "rudder", "heel", "heading", "volts"} <= state["ages"].keys()


def test_she_steers_by_a_once_a_second_nmea_vane(power_up):
    wiring = {"vane.sensor": "nmea", "anemometer.pin": None, "imu.bus": None}
    board = power_up(wiring=wiring, stored=("settings", "wiring", "calibration"), sea={})
    board.type("ap.update({'vane.zero': 0, 'vane.sense': 1})")
    vessel, steps = board.vessel, []

    def talk():
        steps.append(vessel.awa)
        if len(steps) % 20 == 1:
            for body in (
                f"WIMWV,{vessel.awa % 360:.0f},R,{vessel.aws:.1f},M,A",
                "IIVHW,,,123,M,6.0,N,,",
            ):
                board.boat.ports[0].to_board += (sentence(body) + "\r\n").encode()

    board.boat.each_step = talk
    board.run(4)
    assert board.type("ap.engage(75)") == ""
    board.cast_off()
    board.run(70)
    assert rms(awa - 75 for awa in steps[-600:]) < 6
    state = board.state()
    assert (state["alarms"], state["values"]["heading"]) == ({}, 123)


def test_the_vanes_dead_band_reads_as_its_middle(power_up):
    board = power_up("esp32")
    board.boat.mounting.held["vane"] = -157.0
    board.run(1)
    assert board.state()["values"]["awa"] == pytest.approx(-157.5, abs=0.2)


def test_the_panel_works_the_pilot(power_up):
    board = power_up()
    board.press("engage", seconds=0.05)
    assert board.state()["mode"] == "standby", "a blip is not a press"
    board.press("engage")
    target = board.state()["values"]["target"]
    for button in ("stbd10", "stbd10", "port1"):
        board.press(button, seconds=0.6)
    board.press("tack", seconds=0.4)
    assert board.state()["values"]["target"] == pytest.approx(target - 19)
    assert board.boat.level("panel.led") == 1
    board.press("tack", seconds=1.2)
    assert board.state()["turn"] == "tack"
    for mode in ("cruise", "feather", "standby"):
        board.press(mode)
        assert board.state()["mode"] == mode


def test_an_alarm_sounds_until_standby_is_pressed(power_up):
    board, sound = power_up(), []
    board.boat.each_step = lambda: sound.append(board.boat.level("panel.buzzer"))
    board.boat.mounting.chips["boom"].magnet = "none"
    board.run(4)
    assert any(sound)
    assert "no magnet" in board.type("ap.status()")
    board.press("standby")
    sound.clear()
    board.run(3)
    assert not any(sound)
