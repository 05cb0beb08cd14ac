"""Each scenario in which a part fails: the alarm, and how she sails on."""

import pytest

from support.bench import Bench
from support.seas import voyage
from support.story import story
from vanepilot import Pilot
from vanepilot.maths import wrap
from vanepilot_tools.bench.soak import soak_run
from vanepilot_tools.sim.score import rms
from vanepilot_tools.sim.voyage import TICK


def test_single_glitches_are_ridden_through():
    tale = story("glitch")
    assert not tale.alarms and tale.peak("error") < 10


@pytest.mark.parametrize(
    ("name", "alarm"),
    [("vane-lost", "vane_lost"), ("anemometer-lost", "anemometer_lost"), ("boom-lost", "boom_lost"),
     ("rudder-sensor-lost", "rudder_sensor_lost"), ("tach-lost", "tach_lost"),
     ("imu-lost", "imu_gyro_lost")],
)  # fmt: skip
def test_a_bad_sensor_is_an_alarm_within_two_seconds_and_stays_in_the_history(name, alarm):
    tale = story(name)
    assert 30 < tale.alarms[alarm] <= 32
    assert [cause for _, past, cause in tale.pilot.log.history if past == alarm]


# A frozen vane has noise and takes 16 s to notice. The boat and the wind both wander meanwhile.
@pytest.mark.parametrize(
    ("name", "wander", "mistrim"), [("vane-lost", 6, 9), ("vane-frozen", 10, 18)]
)
def test_without_the_vane_she_holds_her_heading_trims_a_while_and_then_depowers(
    name, wander, mistrim
):
    tale = story(name)
    lost = tale.alarms["vane_lost"]
    assert lost < 55
    assert wrap(
        tale.mean("heading", lost + 10, lost + 28) - tale.mean("heading", 22, 30)
    ) == pytest.approx(0, abs=wander)
    assert tale.mean("aoa", lost, lost + 28) == pytest.approx(26, abs=mistrim)
    assert abs(tale.mean("aoa", 120)) < 8


def test_without_vane_or_compass_she_centres_the_helm():
    assert story("vane-lost-no-compass").peak("rudder", 36) < 2


def test_without_the_anemometer_she_steers_on_with_the_rotor_at_a_safe_speed():
    tale = story("anemometer-lost")
    assert tale.mean("rpm", 50) == pytest.approx(225, rel=0.03)
    assert rms(tick.error for tick in tale.during(60)) < 7


def test_without_the_boom_encoder_a_rotator_lets_go_and_a_winch_eases_for_a_while():
    assert story("boom-lost").driven("rig", 30.35) == 0
    assert not any(tick.drives.rig_on for tick in story("boom-lost").during(32))
    winch = story("boom-lost-winch")
    assert 5 < winch.driven("sheet", 31) < 135 / 8
    assert all(tick.drives.sheet >= 0 for tick in winch.during(30.35))
    assert abs(winch.mean("aoa", 60, 90)) < 10


@pytest.mark.parametrize("name", ["rudder-sensor-lost", "imu-lost"])
def test_she_steers_on_without_the_rudder_sensor_or_the_imu(name):
    assert rms(tick.error for tick in story(name).during(90)) < 6


def test_without_the_tachometer_the_rotor_is_spun_down():
    assert story("tach-lost").driven("rotor", 50) == 0


def test_a_gybe_that_ends_head_to_wind_is_taken_for_irons_before_it_times_out():
    bench = Bench({"rig.kind": "none"}, awa=60.0)
    bench.override["boat_speed"] = 1.2  # a paddle wheel counts sternway too
    bench.pilot.engage()
    bench.pilot.gybe()
    bench.awa = 15.0
    bench.run(0.6 * bench.settings["tack.timeout"])
    assert bench.pilot.alarms == {"in_irons"}


@pytest.mark.parametrize("rudder_sensor", [True, False])
def test_irons_that_never_end_cast_doubt_on_a_ram_with_no_sensor(rudder_sensor):
    bench = Bench(awa=10.0)
    bench.override = {"boat_speed": 0.0} | ({} if rudder_sensor else {"rudder": None})
    bench.pilot = Pilot(bench.settings)
    bench.run(1)
    bench.pilot.engage(50)
    bench.run(30)
    assert "in_irons" in bench.pilot.alarms and "not_answering" not in bench.pilot.alarms
    bench.run(60)
    assert ("not_answering" in bench.pilot.alarms) != rudder_sensor


@pytest.mark.parametrize("preset", ["catamaran", "monohull", "robot"])
def test_a_frozen_imu_is_named_within_half_a_minute(preset):
    trip = voyage(preset, awa=60)
    trip.run(60)
    trip.sensors.faults.switch("imu_frozen", True)
    trip.run(30)
    assert {"imu_gyro_lost", "imu_heel_lost", "imu_roll_lost"} <= trip.pilot.alarms


@pytest.mark.parametrize(
    ("name", "alarm", "drive", "retries"),
    [("jam", "rudder_jammed", "rudder", 5), ("reversed", "boom_runaway", "rig", 0),
     ("runaway", "rotor_runaway", "rotor", 0), ("overcurrent", "boom_overcurrent", "rig", 0)],
)  # fmt: skip
def test_a_faulty_drive_is_stopped_within_three_seconds(name, alarm, drive, retries):
    tale = story(name)
    stopped = tale.alarms[alarm]
    assert tale.driven(drive, 30, stopped) <= 3
    assert tale.driven(drive, stopped + TICK) <= retries
    assert not getattr(tale.ticks[-1].drives, drive + "_on")
    assert alarm in tale.pilot.alarms


def test_a_failing_battery_warns_then_economises_then_feathers():
    tale = story("battery")
    low, flat = tale.alarms["battery_low"], tale.alarms["battery_flat"]
    assert low + 20 < flat and tale.pilot.lookout.thrifty
    assert tale.mean("aoa", low, flat) > 20
    assert abs(tale.mean("aoa", flat + 15)) < 8


def test_a_deflected_compass_is_named_and_she_holds_on():
    tale = story("compass-deflected")
    assert list(tale.alarms) == ["imu_compass_deflected"]
    assert 60 < tale.alarms["imu_compass_deflected"] < 62 and not tale.pilot.alarms
    assert all(abs(tick.heading - 255) < 8 for tick in tale.during(50))


def test_a_log_that_never_turned_is_given_up_and_she_tacks():
    tale = story("log-fouled")
    assert list(tale.alarms) == ["log_lost"] and tale.alarms["log_lost"] < 120
    assert tale.mean("awa", 170) == pytest.approx(-40, abs=5)


@pytest.mark.parametrize(
    ("readings", "lost"),
    [
        ([(3.0, 20), (0.0, 2.5)], True),
        ([(3.0, 20), (0.0, 1.5), (3.0, 5)], False),
        ([(3.0, 20), (1.5, 1), (0.6, 1), (0.0, 10)], False),
        ([(0.0, 5), (3.0, 1), (0.0, 10)], False),
    ],
    ids=["it fouls", "it dips", "she slows to a stop", "one wild reading"],
)
def test_a_log_that_falls_faster_than_she_can_stop_is_given_up_at_once(readings, lost):
    bench = Bench(awa=60)
    bench.pilot.engage()
    for speed, seconds in readings:
        bench.override["boat_speed"] = speed
        bench.run(seconds)
    assert any(name == "log_lost" for _, name, _ in bench.pilot.log.history) == lost


def test_a_reversed_ram_with_no_sensor_is_an_alarm():
    assert 30 < story("ram-reversed").alarms["not_answering"] < 110


@pytest.mark.parametrize(("turns", "alarmed"), [(1.25, False), (3, True)])
def test_with_no_rudder_sensor_circling_is_blamed_on_the_helm(turns, alarmed):
    bench = Bench(imu=True)
    bench.override = {"rudder": None}
    bench.pilot = Pilot(bench.settings)
    bench.run(5)
    bench.pilot.engage()
    bench.override["yaw_rate"] = 40.0
    for _ in range(round(180 * turns)):
        bench.awa -= 2
        bench.tick()
    causes = [cause for _, name, cause in bench.pilot.log.history if name == "not_answering"]
    assert ("the boat goes round in circles" in causes) == alarmed


# Boats, by the mistake that each would show.
SOAKED = {
    "the first few": (0, 1, 2, 3),
    "a winch or a squall misjudged": (4275, 7054, 7152, 7329, 7344, 70673),
    "garbage that often happens to repeat itself": (114183,),
    "a smoothed vane, trailing turn upon turn, taken for a jammed tab": (139864,),
}


@pytest.mark.parametrize("seed", [seed for seeds in SOAKED.values() for seed in seeds])
def test_a_little_of_the_soak(seed):
    assert soak_run(seed, harsh=False)["problems"] == {}


@pytest.mark.parametrize("seed", range(4, 10))
def test_a_little_of_the_harsh_soak(seed):
    assert soak_run(seed)["problems"] == {}


def test_a_wind_that_has_read_nothing_for_minutes_does_not_overflow_in_irons():
    problems = soak_run(2600081)["problems"]  # the anemometer's wire is shorted
    assert "exceptions" not in problems, problems["exceptions"]
