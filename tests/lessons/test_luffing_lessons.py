"""Luffing from a reach and tacking in a fresh wind, when the boat heels most."""

from support.outing import DISPLAY, FREE_WING, NO_LOG, STICKY_VANE, Outing

SLUGGISH_KEELBOAT = FREE_WING | {
    "boat.length": 5.4,
    "boat.max_heel": 26,
    "vane.height": 6.5,
    "helm.rate": 16,
    "rig.rate": 17,
    "sim.mass": 780,
    "sim.keel_area": 0.78,
    "sim.rudder_area": 0.19,
    "sim.sail_area": 13,
    "sim.gyradius": 0.6,
}
LIVELY_KEELBOAT = FREE_WING | {
    "boat.length": 5.2,
    "boat.max_heel": 26,
    "vane.height": 7.2,
    "helm.rate": 22,
    "helm.limit": 34,
    "rig.rate": 14,
    "sim.mass": 700,
    "sim.keel_area": 0.76,
    "sim.rudder_area": 0.25,
    "sim.sail_area": 11,
    "sim.balance": 0.06,
    "sim.gyradius": 0.34,
}
ROTOR_KEELBOAT = NO_LOG | {
    "boat.length": 7.4,
    "boat.max_heel": 22,
    "vane.height": 5.3,
    "helm.rate": 12,
    "rig.kind": "none",
    "rotor.diameter": 0.83,
    "rotor.max_rpm": 980,
    "rotor.spinup": 7,
    "sim.mass": 1850,
}
WING_AND_ROTOR = {
    "boat.length": 3.5,
    "boat.max_heel": 29,
    "vane.height": 3.8,
    "helm.rate": 20,
    "helm.limit": 36,
    "rig.kind": "wing",
    "rig.rate": 21,
    "rig.limit": 130,
    "rotor.diameter": 0.22,
    "rotor.alpha": 2.6,
    "rotor.max_rpm": 3200,
    "rotor.spinup": 5.9,
    "sim.mass": 200,
    "sim.keel_area": 0.46,
    "sim.rudder_area": 0.14,
    "sim.sail_area": 2.8,
    "sim.balance": 0.098,
    "sim.gyradius": 0.49,
}
TRIMARAN = FREE_WING | {
    "boat.length": 6.9,
    "boat.max_heel": 11,
    "vane.height": 8.9,
    "helm.rate": 17,
    "helm.limit": 37,
    "rig.rate": 13,
    "sim.hull": "multihull",
    "sim.mass": 690,
    "sim.keel_area": 0.71,
    "sim.rudder_area": 0.23,
    "sim.sail_area": 21,
    "sim.balance": 0.096,
    "sim.gyradius": 0.32,
}
SMALL_TRIMARAN = FREE_WING | {
    "boat.length": 3.8,
    "boat.max_heel": 11,
    "vane.height": 4.2,
    "helm.rate": 20,
    "rig.rate": 16,
    "sim.hull": "multihull",
    "sim.mass": 105,
    "sim.sail_area": 5.6,
    "sim.balance": 0.02,
}
TACK = {"order": "tack"}


def test_rig_is_eased_before_the_boat_luffs_from_a_reach():
    trip = Outing(SLUGGISH_KEELBOAT, awa=95, wind=20, seconds=45, events={20: TACK}, waves=1.5)
    assert trip.peak("heel") < 26
    assert trip.off("awa", -95, since=40) < 15


def test_rig_stays_eased_all_the_way_up_from_a_reach():
    trip = Outing(
        SLUGGISH_KEELBOAT, awa=80, wind=20, seconds=45, events={20: TACK}, waves=0, times=3
    )
    assert trip.peak("heel") < 20.4  # the easing is worth under a degree


def test_a_multihull_tacks_with_no_more_power_than_the_wind_close_hauled_allows():
    trip = Outing(TRIMARAN, STICKY_VANE, awa=55, wind=20, seconds=80, events={40: TACK}, times=3)
    assert trip.peak("heel", since=40) < 13
    assert trip.off("awa", -55, since=75) < 15


def test_a_boat_that_is_eased_for_a_luff_keeps_way_enough_to_tack():
    trip = Outing(
        "catamaran", STICKY_VANE, awa=70, wind=28, seconds=60, events={15: {"awa": -40}}, times=3
    )
    assert not trip.alarms and trip.mean("speed", since=15) > 3.1


def test_a_boat_that_has_only_reached_is_taken_to_be_tender_as_it_first_comes_up():
    trip = Outing(ROTOR_KEELBOAT, awa=145, wind=27, seconds=50, events={20: {"awa": -45}}, times=3)
    assert trip.peak("heel", since=15) < 24


def test_a_rotor_is_not_sped_up_for_the_wind_that_a_well_heeled_boat_luffs_into():
    events = {20: {"awa": -45}}
    trip = Outing(ROTOR_KEELBOAT, awa=130, wind=16, seconds=50, events=events, waves=1, times=3)
    assert trip.peak("heel", since=15) < 22.3


def test_the_wind_that_a_luff_adds_is_eased_for_before_a_display_shows_it():
    events = {60: TACK}
    trip = Outing(
        SMALL_TRIMARAN, DISPLAY, awa=90, wind=15, seconds=85, events=events, waves=1, times=3
    )
    assert trip.peak("heel", since=15) < 5.7


def test_coming_upright_in_a_turn_is_no_reason_for_more_power_after_it():
    events = {10: {"awa": -50}, 30: {"awa": 140}, 50: {"awa": -140}, 70: {"awa": 50}}
    trip = Outing(
        LIVELY_KEELBOAT, NO_LOG, awa=50, wind=28, seconds=110, events=events, waves=1, times=2
    )
    assert trip.peak("heel", since=10) < 37


def test_a_boat_is_not_tacked_faster_than_its_display_can_show():
    events = {40: TACK}
    trip = Outing(
        WING_AND_ROTOR, DISPLAY, awa=55, wind=24, seconds=80, events=events, waves=1, times=3
    )
    assert trip.peak("heel", since=40) < 40
    assert trip.off("awa", -55, since=75) < 15
