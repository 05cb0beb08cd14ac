from math import isfinite

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.bench import DT, Bench
from vanepilot import Pilot, Readings, Refused, Settings
from vanepilot.maths import wrap
from vanepilot.signals import READINGS

BOTH = {"rotor.diameter": 0.5, "rig.limit": 150}
drives_kinds = st.sampled_from(["rotator", "sheet", "tail"])


def efforts(drives):
    return drives.rudder, drives.rig, drives.rotor


def test_she_starts_in_standby_and_drives_nothing():
    bench = Bench(BOTH)
    assert bench.pilot.mode == "standby"
    assert set(bench.run(3, lambda b: efforts(b.drives))) == {(0, 0, 0)}
    assert not bench.pilot.alarms


def test_a_refusal_says_why():
    with pytest.raises(Refused, match="vane"):
        Pilot().engage()
    with pytest.raises(Refused, match="not engaged"):
        Bench().pilot.tack()
    with pytest.raises(Refused, match="nan"):
        Bench().pilot.engage(float("nan"))


def test_cruise_trims_and_leaves_the_helm_alone():
    bench = Bench(BOTH)
    bench.pilot.cruise()
    assert not any(bench.run(20, lambda b: b.drives.rudder or b.drives.rudder_on))
    assert bench.aoa == pytest.approx(26, abs=4)


def test_feather_takes_the_power_off_and_standby_stops_everything_at_once():
    bench = Bench(BOTH, awa=100)
    bench.pilot.engage()
    bench.run(20)
    bench.pilot.feather()
    bench.run(30)
    assert abs(bench.aoa) < 3
    assert abs(bench.rpm) < 15
    bench.pilot.engage(60)
    bench.run(1)
    bench.pilot.standby()
    bench.tick()
    assert efforts(bench.drives) == (0, 0, 0)


def test_engaging_makes_no_jump():
    bench = Bench({"rotor.diameter": 0.5, "rotor.alpha": 2}, imu=True)
    bench.rudder, bench.boom = 12.0, 34.0
    bench.run(0.5)
    bench.pilot.engage()
    bench.tick()
    assert (bench.drives.rudder, bench.drives.rig) == (0, 0)
    assert 0 < bench.drives.rotor < 0.1


def test_a_setting_takes_effect_under_way():
    bench = Bench()
    bench.pilot.cruise()
    bench.settings.set("rig.aoa", 15)
    bench.run(20)
    assert bench.aoa == pytest.approx(15, abs=3)


@given(st.floats(-1e6, 1e6))
def test_wrap_keeps_the_direction(angle):
    assert -180 <= wrap(angle) <= 180
    turns = (angle - wrap(angle)) / 360
    assert turns == pytest.approx(round(turns), abs=1e-6)


def _drives_for(story, drive, target, mirror=1, north=0.0, extra_turn=0.0):
    pilot, readings, found = Pilot(Settings({**BOTH, "rig.drive": drive})), Readings(), []
    for awa, boom, rudder, heel, turn in story:
        for _ in range(8):
            readings.awa = (mirror * awa) % 360 if extra_turn else mirror * awa
            readings.boom, readings.rudder = mirror * boom, mirror * rudder
            readings.heel, readings.roll_rate = mirror * heel, mirror * turn
            readings.yaw_rate, readings.heading = mirror * turn, (north + mirror * rudder) % 360
            readings.rotor_rpm, readings.aws, readings.boat_speed = mirror * 3 * boom, 7.0, 3.0
            found += efforts(pilot.step(readings, DT))
        if pilot.mode == "standby":
            pilot.engage(mirror * target)
    return found


def _angles(most):
    # Exactly on the centreline there is no mirror image, so these stay just off it.
    return st.integers(-most, most - 1).map(lambda whole: whole + 0.375)


stories = st.lists(st.tuples(*map(_angles, (179, 120, 30, 25, 10))), min_size=2, max_size=8)


@given(stories, drives_kinds, _angles(179))
def test_port_mirrors_starboard(story, drive, target):
    port = _drives_for(story, drive, target, mirror=-1)
    assert [-effort for effort in port] == pytest.approx(
        _drives_for(story, drive, target), abs=1e-6
    )


@given(stories, _angles(179), st.integers(0, 359))
def test_neither_north_nor_the_way_angles_are_written_matters(story, target, north):
    turned = _drives_for(story, "rotator", target, north=north, extra_turn=360)
    assert turned == pytest.approx(_drives_for(story, "rotator", target), abs=1e-6)


anything = st.one_of(st.none(), st.floats(), st.floats(-200, 200), st.floats(-20, 20))


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.tuples(*[anything] * len(READINGS)), st.floats()), max_size=8),
    drives_kinds,
)
def test_drives_stay_finite_and_in_range_for_any_readings(story, drive):
    bench = Bench({**BOTH, "rig.drive": drive}, imu=True)
    bench.pilot.engage(-70)
    readings = Readings()
    for values, dt in story:
        for name, value in zip(READINGS, values, strict=True):
            setattr(readings, name, value)
        for step in [dt] + [DT] * 10:
            assert all(
                isfinite(e) and abs(e) <= 1 for e in efforts(bench.pilot.step(readings, step))
            )
