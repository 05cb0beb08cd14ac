"""Tacks, gybes, irons and lying to."""

from support.bench import DT, Bench
from support.instruments import feed
from support.outing import (
    DISPLAY,
    FREE_WING,
    GEARED,
    NO_IMU,
    NO_LOG,
    NO_RUDDER_SENSOR,
    SHEETED,
    SLUGGISH,
    STICKY_VANE,
    Outing,
)


def test_a_boat_that_drifts_head_to_a_calm_is_not_in_irons():
    bench = Bench(awa=10, aws=0.8)
    bench.pilot.engage(50)
    assert "in_irons" not in feed(bench, 30, boat_speed=[0.0])


def test_a_boat_that_is_round_and_only_slow_to_bear_away_keeps_its_rig_drawing():
    bench = Bench(awa=90, imu=True)
    bench.pilot.engage()
    bench.pilot.tack()
    heard = feed(bench, 14, awa=[90 - tick / 2 for tick in range(280)], boat_speed=[1.5])
    assert "in_irons" not in heard | feed(bench, 40, awa=(-50, -51), boat_speed=[1.5])
    assert bench.boom > -30


def test_in_irons_the_helm_is_reversed_if_the_bow_swings_the_wrong_way():
    bench = Bench({"boat.length": 4, "helm.rate": 20}, awa=10)
    bench.override["boat_speed"] = 0.0  # but the boat still has a little headway
    bench.pilot.engage(50)

    def creep_ahead(bench):
        bench.awa -= 0.03 * bench.rudder * DT
        return bench.awa

    assert min(bench.run(50, creep_ahead)) > -15 and bench.awa > 10


def test_a_heavy_rotor_is_slowed_before_a_tack_so_that_it_does_not_drive_the_boat_astern():
    events = {20: {"order": "tack"}}
    trip = Outing(
        "thom", {"rotor.spinup": 50}, awa=50, wind=24, seconds=100, events=events, waves=1
    )
    assert trip.mean("speed", since=20) > 3


def test_a_gybe_on_a_run_comes_round_far_enough_to_take_a_sheeted_boom_across():
    changes = SHEETED | NO_LOG
    events = {20: {"order": "gybe"}}
    trip = Outing(
        "catamaran", changes, awa=178, wind=10, seconds=80, events=events, waves=4, times=3
    )
    assert trip.mean("speed", since=20) > 1.55


def test_the_boat_sails_freer_after_a_tack_to_gather_way():
    changes = SHEETED | NO_LOG | NO_RUDDER_SENSOR
    events = {15: {"order": "tack"}}
    trip = Outing("catamaran", changes, awa=32, wind=8, seconds=75, events=events, times=3)
    assert trip.mean("speed", since=15) > 1.7


def test_the_boat_sails_freer_out_of_irons_to_gather_way():
    events = {15: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing("catamaran", SHEETED, awa=40, wind=16, seconds=85, events=events, times=3)
    assert trip.mean("speed", since=15) > 2.03


def test_rig_is_backed_to_take_the_boat_out_of_irons():
    events = {25: {"veer": -70, "over": 1, "speed": 0}}
    trip = Outing("catamaran", SHEETED, awa=50, wind=12, seconds=115, events=events, times=3)
    assert trip.mean("speed", since=25) > 1


def test_in_a_strong_wind_the_rig_is_backed_only_a_little():
    events = {20: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing(
        "monohull", {"rig.rate": 12}, awa=40, wind=24, seconds=110, events=events, times=3
    )
    assert trip.peak("heel", since=20) < 24.8


def test_a_boat_in_irons_is_let_fall_the_way_that_it_already_lies():
    changes = GEARED | {"sim.sail_area": 85, "rig.rate": 5}
    events = {25: {"order": "tack"}, 31: {"speed": 0}}
    trip = Outing("monohull", changes, awa=50, wind=8, seconds=145, events=events, waves=1)
    assert trip.mean("speed", since=25) > 0.6


def test_filling_out_of_irons_the_helm_is_not_put_over_until_sternway_is_off():
    changes = SHEETED | STICKY_VANE | DISPLAY
    events = {25: {"veer": -70, "over": 1, "speed": 0}}
    trip = Outing("robot", changes, awa=50, wind=9, seconds=95, events=events, times=3)
    assert trip.mean("speed", since=25) > 0.27


def test_a_boat_that_falls_out_of_irons_the_wrong_way_sails_on_that_way():
    events = {20: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing(
        "catamaran", DISPLAY, awa=40, wind=24, seconds=110, events=events, waves=4, times=3
    )
    assert trip.mean("speed", since=20) > 0.7


def test_with_no_gyro_a_rudder_that_is_reversed_in_irons_is_not_taken_for_a_turn():
    changes = NO_IMU | SLUGGISH | STICKY_VANE
    events = {15: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing(
        "plain-wing", changes, awa=40, wind=16, seconds=105, events=events, waves=1, times=2
    )
    assert trip.mean("speed", since=15) > 0.7


def test_a_boat_that_a_shift_has_put_about_is_brought_back_to_its_course():
    changes = FREE_WING | DISPLAY
    events = {20: {"veer": 180, "over": 3}}
    trip = Outing("monohull", changes, awa=135, wind=16, seconds=120, events=events, waves=1)
    assert trip.off("awa", 135, since=80) < 10


def test_a_feathered_boat_lies_with_the_wind_forward_of_the_beam():
    events = {15: {"order": "feather"}}
    trip = Outing("thom", DISPLAY, awa=40, wind=20, seconds=155, events=events, waves=1)
    assert trip.off("awa", 70, since=15) < 20
