"""Steering with few sensors, or with worn ones."""

from support.outing import (
    DISPLAY,
    FREE_WING,
    NO_IMU,
    NO_LOG,
    NO_RUDDER_SENSOR,
    SHEETED,
    SLUGGISH,
    STICKY_VANE,
    WORN_RAM,
    Outing,
)

MODEL_YACHT = FREE_WING | {
    "boat.length": 1.2,
    "boat.max_heel": 30,
    "vane.height": 1.7,
    "helm.rate": 57,
    "helm.limit": 38,
    "rig.rate": 50,
    "sim.mass": 8.2,
    "sim.keel_area": 0.093,
    "sim.rudder_area": 0.011,
    "sim.sail_area": 0.35,
    "sim.balance": 0.084,
}


def test_a_worn_ram_with_no_sensor_is_sent_further_over_when_a_tack_hangs():
    changes = NO_IMU | NO_RUDDER_SENSOR | WORN_RAM
    events = {20: {"order": "tack"}}
    trip = Outing("monohull", changes, awa=45, wind=8, seconds=65, events=events, times=2)
    assert trip.off("awa", -45, since=35) < 58


def test_helm_that_was_carried_through_a_calm_does_not_spoil_the_course_after_it():
    events = {10: {"wind": 0}, 50: {"wind": 20}}
    trip = Outing("rotor", NO_IMU | NO_LOG, awa=45, wind=20, seconds=90, events=events, times=2)
    assert trip.off("awa", 45, since=65) < 15


def test_helm_that_a_slowing_boat_needs_is_not_put_down_to_a_worn_ram():
    changes = NO_IMU | NO_RUDDER_SENSOR | {"helm.rate": 18}
    events = {20: {"veer": -55, "over": 1, "speed": 0}}
    trip = Outing("rotor", changes, awa=50, wind=12, seconds=110, events=events, times=3)
    assert trip.off("awa", 50, since=20) < 20


def test_a_ram_with_no_sensor_does_not_chase_the_vane_through_a_gybe():
    changes = SHEETED | NO_IMU | NO_RUDDER_SENSOR | DISPLAY | {"helm.rate": 36}
    events = {20: {"order": "gybe"}}
    trip = Outing("robot", changes, awa=130, wind=4, seconds=60, events=events, times=3)
    assert trip.travel("rudder", since=20) < 300


def test_lying_feathered_does_not_leave_the_helm_busy_afterwards():
    changes = SHEETED | NO_IMU | NO_RUDDER_SENSOR | {"sim.sail_area": 28}
    events = {10: {"order": "feather"}, 160: {"awa": 60}}
    trip = Outing(
        "catamaran", changes, awa=60, wind=8, seconds=200, events=events, waves=1, times=2
    )
    assert trip.travel("rudder", since=160) < 200


def test_with_no_imu_a_sudden_reversal_of_the_wind_is_believed_at_once():
    changes = NO_IMU | NO_LOG | STICKY_VANE
    events = {20: {"veer": 180, "over": 3}}
    trip = Outing("monohull", changes, awa=60, wind=12, seconds=120, events=events)
    assert trip.off("awa", 60, since=20) < 40


def test_with_no_log_a_displays_reading_is_not_carried_too_far_through_a_tack():
    changes = NO_LOG | STICKY_VANE | DISPLAY
    events = {25: {"order": "tack"}}
    trip = Outing(
        "plain-wing", changes, awa=50, wind=20, seconds=70, events=events, waves=4, times=3
    )
    assert trip.off("awa", -50, since=25) < 30


def test_weather_helm_that_may_be_only_a_rams_slip_does_not_hold_up_a_tack():
    changes = NO_IMU | NO_RUDDER_SENSOR | WORN_RAM | SLUGGISH
    trip = Outing(MODEL_YACHT, changes, awa=55, wind=7, seconds=46, events={20: {"order": "tack"}})
    assert trip.off("awa", -55, since=20) < 32
