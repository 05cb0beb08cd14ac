"""Each named scenario, and what a good crew would have done in it."""

from functools import cache
from statistics import fmean
from types import SimpleNamespace

import pytest

from support.paths import ROOT
from support.seas import PRESETS
from vanepilot.maths import wrap
from vanepilot_tools import tomlfile
from vanepilot_tools.bench.seamanship import squall, turn_succeeds
from vanepilot_tools.bench.soak import soak_run
from vanepilot_tools.sim.boat import DEFAULT_BOAT, load_boat
from vanepilot_tools.sim.scenario import SCENARIOS, load_scenario
from vanepilot_tools.sim.score import rms, travel
from vanepilot_tools.sim.voyage import TICK, Voyage


class Story:
    def __init__(self, name):
        plan = load_scenario(name)
        voyage = Voyage(load_boat(plan.boat or DEFAULT_BOAT).changed(plan.changes), plan)
        self.pilot, self.ticks = voyage.pilot, []
        while voyage.time < plan.duration:
            voyage.tick()
            pilot = {
                "mode": self.pilot.mode,
                "warning": self.pilot.warning,
                "by": self.pilot.course.by,
                "believed": self.pilot.wind.quick_awa,
            }
            moment = {**voyage.moment()._asdict(), "twa": voyage.vessel.twa}
            self.ticks.append(
                SimpleNamespace(**moment, **pilot, drives=SimpleNamespace(**vars(voyage.drives)))
            )
        self.notes = [text for _, text in voyage.passage.notes]
        self.alarms = {name: time for time, name, _ in reversed(voyage.passage.alarms)}

    def during(self, start, end=1e9):
        return [tick for tick in self.ticks if start <= tick.time <= end]

    def mean(self, name, start, end=1e9):
        return fmean(getattr(tick, name) for tick in self.during(start, end))

    def peak(self, name, start=0, end=1e9):
        return max(abs(getattr(tick, name)) for tick in self.during(start, end))

    def driven(self, drive, start, end=1e9):
        """Seconds for which a drive had any effort."""
        return TICK * sum(bool(getattr(tick.drives, drive)) for tick in self.during(start, end))


story = cache(Story)


def test_every_scenario_has_a_test_and_a_place_in_the_docs():
    tests = (ROOT / "tests/firmware/control/test_seamanship.py").read_text()
    docs = (ROOT / "docs/safety.md").read_text(encoding="utf-8")
    for name in set(tomlfile.shipped(SCENARIOS)) - {"tour"}:
        assert f'"{name}"' in tests and f"`{name}`" in docs, name


@pytest.mark.parametrize(
    ("name", "limit"), [("squall", 25), ("squall-no-imu", 10), ("squall-rotor", 10)]
)
def test_she_depowers_in_a_squall_sails_on_and_powers_up_again(name, limit):
    tale = story(name)
    assert tale.peak("heel") < limit + 12
    assert abs(tale.mean("heel", 80, 130)) <= limit
    assert tale.mean("speed", 80, 130) > 0.7 * tale.mean("speed", 0, 30)
    setting = "alpha" if name == "squall-rotor" else "aoa"
    assert tale.mean(setting, 80, 130) < 0.85 * tale.mean(setting, 190)
    assert tale.mean(setting, 190) == pytest.approx(tale.mean(setting, 0, 30), rel=0.1)
    assert not tale.alarms


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("awa", [40, -80])
def test_a_doubling_wind_keeps_every_preset_within_her_limit(preset, awa):
    result = squall(load_boat(preset), awa, 1)
    assert result.peak_over < 12 and result.settled_over <= 0 and result.knots > 2


def test_when_easing_is_not_enough_she_luffs_upwind_and_bears_away_downwind():
    assert story("squall-luff").mean("awa", 60) < 50
    assert story("squall-downwind").mean("awa", 75) > 104


def test_a_rotor_does_not_linger_in_its_resonance():
    speeds = [abs(tick.rpm) for tick in story("resonance").ticks]
    assert min(speeds) < 300 and max(speeds) > 380
    assert TICK * sum(300 < rpm < 380 for rpm in speeds) < 0.04 * 280


def test_a_rotor_keeps_to_its_power_budget():
    assert 120 < story("power-budget").mean("watts", 60) <= 205


def test_in_a_storm_the_wing_follows_the_wind_and_afterwards_she_sails_on():
    tale = story("storm")
    assert "storm" in tale.alarms and "storm" not in tale.pilot.alarms
    assert rms(tick.aoa for tick in tale.during(90, 160)) < 8 and tale.peak("heel") < 42
    assert fmean(abs(tick.boom) for tick in tale.during(90, 160)) > 20
    assert tale.mean("aoa", 300) == pytest.approx(26, abs=4)


def test_with_a_storm_beyond_the_rigs_travel_she_says_so_and_heads_up():
    tale = story("storm-astern")
    assert {"storm", "rig_travel"} <= tale.alarms.keys()
    assert tale.mean("awa", 180) < 100


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("turn", ["tack", "gybe"])
@pytest.mark.parametrize("side", [0, 1])
def test_every_preset_tacks_and_gybes_from_both_sides(preset, turn, side):
    assert turn_succeeds(load_boat(preset), turn, side)


def test_through_a_tack_the_rig_draws_and_is_never_backed():
    tale = story("tack")
    assert min(tick.aoa for tick in tale.ticks) > -2
    assert min(tick.aoa for tick in tale.ticks if abs(tick.awa) > 28) > 15


def test_she_will_not_tack_without_way():
    tale = story("tack-no-way")
    assert "too little way" in tale.notes[-1]
    assert tale.mean("awa", 70) > 40


@pytest.mark.parametrize("name", ["irons", "irons-no-log"])
def test_she_notices_irons_and_sails_out(name):
    tale = story(name)
    end = tale.ticks[-1].time
    assert "in_irons" in tale.alarms and "in_irons" not in tale.pilot.alarms
    assert min(tick.speed for tick in tale.ticks) < 0
    assert abs(tale.mean("awa", end - 20)) == pytest.approx(40, abs=5)
    assert tale.mean("speed", end - 20) > 2.5


def test_she_wears_round_if_the_owner_allows_it():
    tale = story("wear")
    assert tale.peak("awa") > 175
    assert tale.mean("awa", 200) == pytest.approx(-40, abs=5)


def test_a_rotor_has_all_but_stopped_as_she_passes_head_to_wind():
    tale = story("tack-rotor")
    head_to_wind = min(tale.ticks, key=lambda tick: abs(tick.awa))
    assert abs(head_to_wind.rpm) < 0.2 * tale.peak("rpm")
    assert tale.mean("alpha", 90) == pytest.approx(7, rel=0.05)


def test_a_gybe_is_announced_and_the_boom_crosses_slowly():
    tale = story("gybe")
    assert all(
        tick.warning == "gybe" and abs(tick.awa - 140) < 20 for tick in tale.during(30.1, 33)
    )
    assert min(tick.boom for tick in tale.during(30, 33)) > 100
    booms = [tick.boom for tick in tale.ticks]
    assert max(abs(b - a) for a, b in zip(booms, booms[10:], strict=False)) / 0.5 < 15
    assert tale.mean("aoa", 110) == pytest.approx(26, abs=5)


def test_by_the_lee_she_warns_and_the_boom_stays_its_own_side():
    tale = story("by-the-lee")
    assert any(tick.warning == "by the lee" for tick in tale.during(40, 50))
    assert min(tick.boom for tick in tale.ticks) > 20


def test_she_steers_by_the_true_wind():
    assert story("true-wind").mean("twa", 60) == pytest.approx(140, abs=4)


def test_she_changes_to_the_true_wind_downwind_if_asked():
    tale = story("auto-wind")
    assert {tick.by for tick in tale.during(0, 60)} == {"apparent"}
    assert {tick.by for tick in tale.during(120)} == {"true"}


def test_a_compass_course_is_held_until_it_is_too_close_to_the_wind():
    tale = story("compass")
    assert tale.mean("heading", 40, 80) == pytest.approx(290, abs=2)
    assert tale.alarms["course_barred"] > 80
    assert tale.mean("awa", 150) == pytest.approx(28, abs=4)


def test_the_wind_shift_and_off_course_alarms():
    assert 90 < story("wind-shift").alarms["wind_shift"] < 160
    assert "off_course" in story("off-course").alarms


def test_rc_takes_over_at_once_and_its_loss_feathers():
    tale = story("rc")
    assert {tick.mode for tick in tale.during(20.1, 50)} == {"remote"}
    assert tale.mean("rudder", 22, 30) == pytest.approx(-4.5, abs=1.5)
    assert tale.alarms["rc_lost"] < 51
    assert abs(tale.mean("aoa", 70)) < 5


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


@pytest.mark.parametrize("name", ["vane-lost", "vane-frozen"])
def test_without_the_vane_she_holds_her_heading_trims_a_while_and_then_depowers(name):
    tale = story(name)
    lost = tale.alarms["vane_lost"]
    assert lost < 40
    assert wrap(
        tale.mean("heading", lost + 10, lost + 28) - tale.mean("heading", 22, 30)
    ) == pytest.approx(0, abs=6)
    assert tale.mean("aoa", lost, lost + 28) == pytest.approx(26, abs=9)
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


def test_a_slow_drive_in_a_quartering_sea_holds_on_and_its_load_is_reported():
    tale = story("slow-drive")
    assert rms(tick.error for tick in tale.ticks) < 12
    busy = travel([tick.rudder for tick in tale.during(290)]) / 120
    assert tale.pilot.helm.saturation() == pytest.approx(busy, abs=0.25)


def test_a_deflected_compass_is_named_and_she_holds_on():
    tale = story("compass-deflected")
    assert list(tale.alarms) == ["imu_compass_deflected"]
    assert 60 < tale.alarms["imu_compass_deflected"] < 62 and not tale.pilot.alarms
    assert all(abs(tick.heading - 255) < 8 for tick in tale.during(50))


def test_a_log_that_never_turned_is_given_up_and_she_tacks():
    tale = story("log-fouled")
    assert list(tale.alarms) == ["log_lost"] and tale.alarms["log_lost"] < 120
    assert tale.mean("awa", 170) == pytest.approx(-40, abs=5)


def test_one_low_reading_in_a_slow_tack_is_not_irons():
    tale = story("log-dips")
    assert abs(tale.during(41)[0].awa) < 25 and not tale.alarms
    assert tale.mean("awa", 110) == pytest.approx(-40, abs=5)


def test_lying_still_with_no_gyro_she_does_not_imagine_a_turn():
    tale = story("irons-winch")
    assert "in_irons" in tale.alarms and not any("boom" in name for name in tale.alarms)
    assert rms(wrap(tick.believed - tick.awa) for tick in tale.during(45, 100)) < 6
    assert abs(tale.mean("awa", 340)) == pytest.approx(40, abs=6)


def test_a_sluggish_boat_with_no_imu_neither_weaves_nor_misses_stays():
    tale = story("sluggish")
    assert rms(tick.error for tick in tale.during(30, 200)) < 5 and not tale.alarms
    assert rms(tick.awa + 45 for tick in tale.during(290)) < 6


def test_with_no_imu_the_helm_does_not_chase_a_tall_mast():
    ticks = story("tall-mast").during(60)
    assert rms(tick.error for tick in ticks) < 8
    assert travel([tick.rudder for tick in ticks]) < 100


def test_a_wing_with_stops_refuses_a_gybe_and_goes_round_by_the_bow():
    tale = story("wing-stops")
    assert "pin the wing" in tale.notes[0] and not tale.alarms
    assert min(abs(tick.awa) for tick in tale.ticks) < 5
    assert (tale.mean("awa", 160), tale.mean("aoa", 160)) == pytest.approx((-130, 9), abs=5)


def test_a_pinned_wing_is_named_and_she_sails_it_clear():
    tale = story("wing-pinned")
    assert list(tale.alarms) == ["rig_travel"] and not tale.pilot.alarms
    assert (tale.mean("awa", 200), tale.mean("aoa", 200)) == pytest.approx((-130, 9), abs=5)


def test_with_every_flaw_at_once_she_holds_her_course_and_tacks():
    tale = story("worn")
    assert rms(tick.error for tick in tale.during(60, 250)) < 4 and not tale.alarms
    assert tale.mean("awa", 340) == pytest.approx(-45, abs=4)


def test_a_reversed_ram_with_no_sensor_is_an_alarm():
    assert 30 < story("ram-reversed").alarms["not_answering"] < 110


# The later boats once gave false alarms, or heeled too far in a tack.
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4275, 7054, 7152, 7329, 7344])
def test_a_little_of_the_soak(seed):
    assert soak_run(seed)["problems"] == {}
