"""Trim, where the plain law would back the rig, foul the winch or wear the tab."""

from math import sin
from types import SimpleNamespace

import pytest

from support.bench import DT, Bench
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
from vanepilot import Drives, Readings
from vanepilot.laws.rig.tail import TailWatch
from vanepilot.safety.alarms import Alarms


def trimmed(settings=None, **options):
    bench = Bench(settings, **options)
    bench.pilot.cruise()
    bench.run(15)
    return bench


def feathered_as_the_wind_moves(degrees_a_second):
    """The rig's angles of attack."""
    bench = trimmed(awa=60)
    bench.pilot.feather()
    bench.run(10)

    def shift(bench):
        bench.awa += degrees_a_second * DT
        return bench.aoa

    return bench.run(40, shift)


def test_a_feathered_rig_is_not_caught_aback_as_the_wind_heads():
    assert min(feathered_as_the_wind_moves(-0.1)) > 0


def test_a_feathered_rig_does_not_fill_as_the_wind_frees():
    assert max(feathered_as_the_wind_moves(0.1)) < 3


def test_by_the_lee_a_sheeted_boom_is_hauled_in_so_that_it_has_less_far_to_slam():
    bench = trimmed(SHEETED, awa=170)
    assert bench.boom > 80
    bench.awa = -160
    bench.run(12)
    assert bench.pilot.warning == "by the lee" and bench.boom < 40


def test_a_boom_that_hangs_in_a_calm_is_not_given_sheet_enough_to_foul_the_drum():
    bench = Bench(SHEETED, awa=120, aws=0.8)
    bench.override["boom"] = 10.0
    bench.pilot.cruise()
    eased = sum(bench.run(20, lambda bench: bench.drives.sheet))
    assert eased * DT * bench.settings["rig.rate"] < 15


def test_a_tab_does_not_chase_a_vane_that_wanders_in_a_calm():
    bench = Bench(FREE_WING, awa=60, aws=0.5)
    bench.override["boom"] = 20.0
    bench.pilot.cruise()
    for tick in range(400):
        bench.awa = 60 + 40 * sin(tick * DT)
        bench.tick()
        assert not bench.drives.rig


def test_in_a_squall_on_a_run_a_rig_that_cannot_go_edge_on_stays_square():
    events = {20: {"wind": 48, "over": 2}}
    trip = Outing("catamaran", NO_LOG, awa=165, wind=24, seconds=60, events=events)
    assert trip.peak("heel", since=20) < 7


def test_a_brief_shift_on_a_run_does_not_swing_the_rig_across():
    events = {25: {"veer": 45, "over": 1}}
    trip = Outing("robot", awa=175, wind=14, seconds=50, events=events, waves=4)
    assert trip.travel("boom", since=25) < 200


def test_behind_a_sticking_vane_the_rig_is_trimmed_more_closely():
    changes = GEARED | NO_RUDDER_SENSOR | SLUGGISH | STICKY_VANE
    trip = Outing("monohull", changes, awa=40, wind=7, seconds=140, waves=1, times=3)
    assert trip.off("aoa", 26, since=20) < 1.2


def test_with_the_vane_long_lost_the_rig_is_let_go_and_rides_out_a_squall():
    events = {5: {"fault": "vane_missing"}, 60: {"wind": 28, "veer": -60}}
    trip = Outing("catamaran", awa=60, wind=14, seconds=100, events=events)
    assert trip.peak("heel", since=60) < 7


def test_with_no_imu_a_sheet_is_eased_in_time_out_of_a_windy_tack():
    changes = NO_IMU | NO_LOG | NO_RUDDER_SENSOR | {"sim.sail_area": 85}
    events = {25: {"order": "tack"}}
    trip = Outing("monohull", changes, awa=50, wind=24, seconds=105, events=events, waves=1)
    assert trip.peak("heel", since=25) < 25
    assert trip.off("awa", -50, since=100) < 15


def test_a_boom_that_is_still_swinging_out_is_not_given_more_sheet_than_it_needs():
    changes = SHEETED | DISPLAY | {"rig.rate": 60, "helm.rate": 36}
    events = {20: {"awa": 170}}
    trip = Outing("robot", changes, awa=60, wind=7, seconds=60, events=events, waves=1)
    assert trip.travel("boom", since=20) < 200


def test_a_free_wing_by_the_lee_does_not_pull_the_boat_astern():
    changes = FREE_WING | SLUGGISH | DISPLAY | {"sim.sail_area": 28}
    events = {15: {"veer": 45, "over": 1}}
    trip = Outing(
        "catamaran", changes, awa=175, wind=21, seconds=40, events=events, waves=1, times=3
    )
    assert trip.mean("speed", since=15) > 1.4


def test_a_tab_is_eased_before_its_wing_comes_head_to_wind():
    changes = FREE_WING | SLUGGISH
    events = {25: {"order": "tack"}}
    trip = Outing("catamaran", changes, awa=35, wind=20, seconds=55, events=events, times=3)
    assert trip.peak("heel", since=25) < 13
    assert trip.off("awa", -35, since=50) < 15


def test_a_displays_lag_in_turn_after_turn_is_not_taken_for_the_tab_slipping():
    events = {10: {"awa": -50}, 30: {"awa": 140}, 50: {"awa": -140}, 70: {"awa": 50}}
    trip = Outing(
        "plain-wing", DISPLAY, awa=120, wind=12, seconds=110, events=events, waves=4, times=3
    )
    assert trip.off("aoa", 9, since=10) < 3.8


def test_with_no_imu_a_free_wing_keeps_its_trim_as_the_boat_bears_away_behind_a_display():
    changes = NO_IMU | DISPLAY
    events = {15: {"awa": 110}}
    trip = Outing("plain-wing", changes, awa=60, wind=6, seconds=60, events=events, times=3)
    assert trip.off("aoa", 9, since=15) < 2.8


def test_with_no_imu_a_free_wing_is_trimmed_for_the_luff_that_a_display_has_yet_to_show():
    changes = NO_IMU | DISPLAY | {"sim.sail_area": 15, "helm.rate": 22}
    events = {20: {"awa": 50}}
    trip = Outing("plain-wing", changes, awa=130, wind=12, seconds=50, events=events, times=3)
    assert trip.off("aoa", 9, since=20) < 1.3


def test_short_spells_astray_between_wild_swings_do_not_add_up_to_a_jam():
    bench = Bench({"rig.drive": "sheet"}, awa=40)
    bench.override["boom"] = 60.0  # far from its angle, whatever the winch does
    bench.pilot.cruise()
    bench.run(0.5)
    pilot, idle = bench.pilot, Drives()
    idle.rig_on = True
    for doubt in ([0.0] * 25 + [30.0]) * 12:
        pilot.wind.doubt = doubt
        pilot.trim.watch.check(pilot.seen, idle, 0.2)
    assert not pilot.alarms


@pytest.mark.parametrize(("trailing", "jammed"), [(0, True), (10, False)])
def test_a_smoothed_vane_that_trails_a_long_turn_is_not_taken_for_a_jammed_tab(trailing, jammed):
    tail = SimpleNamespace(mean_error=18, pinned=False, at_stop=False)
    wind = SimpleNamespace(blind=False, aws=6, doubt=0, trailing=lambda: trailing)
    wind.masthead = SimpleNamespace(slow=False)
    alarms, seen, drives = Alarms(), Readings(), Drives()
    seen.boom, drives.rig_on = 30, True
    watch = TailWatch(tail, wind, alarms)
    watch.configure_for(length=4, swing_rate=20)
    for _ in range(round(60 / DT)):
        watch.check(seen, drives, DT)
    assert ("boom_jammed" in alarms.active) == jammed
