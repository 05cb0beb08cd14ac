"""Taking the power off before the boat is overpressed, and no sooner."""

from support.bench import Bench
from support.instruments import feed
from support.outing import (
    DISPLAY,
    FREE_WING,
    NO_IMU,
    NO_LOG,
    NO_RUDDER_SENSOR,
    SHEETED,
    STICKY_VANE,
    Outing,
)

TENDER_DINGHY = {
    "boat.length": 3.2,
    "boat.max_heel": 24,
    "vane.height": 3.8,
    "helm.rate": 20,
    "helm.limit": 30,
    "rig.drive": "sheet",
    "rig.rate": 18,
    "rig.limit": 130,
    "sim.mass": 150,
    "sim.keel_area": 0.46,
    "sim.rudder_area": 0.1,
    "sim.sail_area": 3.1,
    "sim.balance": 0.11,
    "sim.gyradius": 0.5,
}

NIMBLE_KEELBOAT = {
    "boat.length": 4.1,
    "boat.max_heel": 30,
    "vane.height": 4.8,
    "helm.rate": 24,
    "helm.limit": 36,
    "rig.kind": "wing",
    "rig.drive": "sheet",
    "rig.rate": 18,
    "rig.limit": 120,
    "sim.mass": 380,
    "sim.keel_area": 0.61,
    "sim.rudder_area": 0.11,
    "sim.sail_area": 5.5,
    "sim.balance": 0.11,
}


def test_one_bad_reading_of_the_roll_does_not_ease_the_rig():
    for ticks in range(4):  # whenever it comes
        bench = Bench({"boat.max_heel": 20}, awa=60, imu=True)
        bench.heel = -12.0
        bench.pilot.engage()
        bench.run(23)
        trim = bench.boom
        feed(bench, 2, roll_rate=[0] * ticks + [-60] + [0] * 60)
        assert bench.boom - trim < 10


def test_a_tender_boat_is_not_laid_over_as_it_fills_out_of_irons():
    events = {20: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing(TENDER_DINGHY, awa=50, wind=24, seconds=80, events=events, times=3)
    assert trip.peak("heel", since=20) < 27


def test_power_is_not_put_back_on_in_the_middle_of_a_windy_tack():
    changes = NO_RUDDER_SENSOR | STICKY_VANE
    events = {15: {"awa": -50}}
    trip = Outing(
        NIMBLE_KEELBOAT, changes, awa=70, wind=20, seconds=45, events=events, waves=1, times=3
    )
    assert trip.peak("heel", since=15) < 30
    assert trip.off("awa", -50, since=40) < 15


def test_power_is_kept_in_hand_for_a_luff_that_a_display_has_yet_to_show():
    events = {25: {"awa": 40}}
    trip = Outing(TENDER_DINGHY, DISPLAY, awa=150, wind=24, seconds=70, events=events, times=3)
    assert trip.peak("heel", since=25) < 28.7
    assert trip.off("awa", 40, since=65) < 15


def test_rig_is_not_eased_for_every_wave():
    trip = Outing("catamaran", FREE_WING, awa=40, wind=14, seconds=90, waves=4)
    assert trip.mean("speed", since=15) > 4


def test_a_squall_is_met_while_a_display_still_shows_it_rising():
    changes = NO_IMU | DISPLAY | {"sim.sail_area": 85}
    events = {25: {"wind": 30, "over": 5}}
    trip = Outing("monohull", changes, awa=50, wind=20, seconds=45, events=events, waves=4, times=3)
    assert trip.peak("heel", since=25) < 28.6


def test_with_no_imu_a_squall_is_met_before_the_smoothed_wind_shows_it():
    events = {25: {"wind": 34, "over": 5}}
    trip = Outing("monohull", NO_IMU, awa=50, wind=17, seconds=45, events=events, waves=4)
    assert trip.peak("heel", since=25) < 28


def test_with_only_a_display_a_turn_is_eased_for_the_wind_that_it_will_meet():
    changes = FREE_WING | NO_IMU | NO_LOG | DISPLAY | {"rig.rate": 5}
    events = {15: {"awa": -50}}
    trip = Outing(
        "monohull", changes, awa=110, wind=20, seconds=95, events=events, waves=4, times=3
    )
    assert trip.peak("heel", since=15) < 24
    assert trip.off("awa", -50, since=90) < 15


def test_with_no_imu_a_tack_from_a_reach_is_made_under_less_power():
    changes = FREE_WING | NO_IMU | NO_LOG
    events = {15: {"awa": -50}}
    trip = Outing("monohull", changes, awa=55, wind=17, seconds=70, events=events, times=3)
    assert trip.peak("heel", since=15) < 22
    assert trip.off("awa", -50, since=65) < 15


def test_with_no_imu_a_rotor_is_slowed_in_less_wind_than_a_sail_is_eased():
    events = {15: {"wind": 26, "over": 5}}
    trip = Outing("thom", NO_IMU, awa=40, wind=17, seconds=40, events=events, waves=4, times=3)
    assert trip.peak("heel", since=15) < 12


def test_an_overpressed_boat_does_not_haul_in_early_as_it_tacks():
    changes = SHEETED | {"sim.sail_area": 1.4, "rig.rate": 60, "helm.rate": 90}
    events = {25: {"order": "tack"}}
    trip = Outing("robot", changes, awa=40, wind=21, seconds=40, events=events, waves=1, times=3)
    assert trip.peak("heel", since=25) < 35
    assert trip.off("awa", -40, since=35) < 15
