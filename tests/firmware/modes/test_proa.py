"""A proa changes ends, and keeps the wind on its one windward side."""

import pytest

from vanepilot import Pilot, Refused, Settings
from vanepilot_tools.bench.layouts import shunt
from vanepilot_tools.bench.seamanship import turn_succeeds
from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.scenario import Event, Scenario
from vanepilot_tools.sim.voyage import Voyage
from vanepilot_tools.sim.weather import Sea

ROTOR = {"rig.kind": "none", "rotor.diameter": 0.55, "rotor.max_rpm": 1300, "rotor.spinup": 6}


def proa(awa=60, **changes):
    return Voyage(load_boat("proa").changed(changes), Scenario(awa=awa, sea=Sea({"sea.seed": 3})))


def alarms(voyage):
    return {name for _, name, _ in voyage.passage.alarms}


@pytest.mark.parametrize("order", ["shunt", "tack", "gybe"])
def test_every_turn_is_a_shunt(order):
    voyage = proa()
    getattr(voyage.pilot, order)()
    assert voyage.pilot.state.name == "shunt"
    on_the_hull = [voyage.run(0.5) and voyage.vessel.awa for _ in range(90)]
    assert min(on_the_hull) > 20 and voyage.vessel.speed < -1
    assert voyage.moment().awa == pytest.approx(-60, abs=10)
    assert voyage.pilot.status.second()["bow"] == "second" and not alarms(voyage)


def test_the_crew_are_warned_before_the_rig_swings():
    voyage = proa(62)
    voyage.run(5)
    voyage.pilot.shunt()
    assert voyage.pilot.warning == "shunt"
    assert min(moment.aoa for moment in voyage.run(2.9)) > 15


@pytest.mark.parametrize("steers", ["stern", "bow"])
def test_the_rudder_that_steered_is_put_amidships_after_a_shunt(steers):
    voyage = proa(**{"proa.steers": steers})
    first, second = voyage.vessel.rudder, voyage.vessel.second
    idle = first if steers == "stern" else second
    voyage.pilot.shunt()
    voyage.run(40)
    travel = idle.travel, first.travel + second.travel
    voyage.run(20)
    assert abs(idle.angle) < 2 and idle.travel == travel[0]
    assert first.travel + second.travel > travel[1] + 2


@pytest.mark.parametrize("seed", [1, 9013, 9069])  # the last two show their speed late
def test_a_random_proa_shunts(seed):
    found = shunt(seed)
    assert found["worked"] and found["aback_s"] == 0


@pytest.mark.parametrize(
    ("awa", "veer", "changes"), [(45, -110, {}), (130, 80, {}), (45, -110, ROTOR)]
)
def test_taken_aback_it_feathers_sounds_the_alarm_and_recovers(awa, veer, changes):
    voyage = proa(awa, **changes)
    voyage.apply(Event({"veer": veer, "over": 1}))
    voyage.run(3)
    assert "aback" in voyage.pilot.alarms and voyage.pilot.manoeuvre.power < 0.5
    voyage.run(110)
    assert voyage.moment().awa == pytest.approx(awa, abs=15) and voyage.moment().speed > 0.8
    assert "aback" not in voyage.pilot.alarms


def test_aback_with_a_person_steering_it_only_feathers():
    voyage = proa(45)
    voyage.pilot.cruise()
    voyage.sensors.faults.switch("rudder_drive_jammed", True)
    voyage.apply(Event({"veer": -130, "over": 1}))
    voyage.run(3)
    assert "aback" in voyage.pilot.alarms and voyage.pilot.manoeuvre.power == 0


@pytest.mark.parametrize("awa", [5, 178])
def test_no_course_takes_the_wind_to_the_wrong_side(awa):
    voyage = proa(100)
    voyage.pilot.engage(awa)
    assert all(15 < moment.awa < 170 for moment in voyage.run(45))


def test_it_does_not_shunt_onto_a_rudder_that_it_cannot_see():
    voyage = proa()
    voyage.sensors.faults.switch("second_missing", True)
    voyage.run(3)
    voyage.pilot.shunt()
    voyage.run(15)
    assert voyage.pilot.alarms == {"second_lost", "shunt_failed"}
    assert voyage.bow == 1 and voyage.moment().awa == pytest.approx(60, abs=12)


def test_with_a_person_steering_a_shunt_sets_the_rig_for_the_other_bow():
    voyage = proa(70)
    voyage.pilot.cruise()
    voyage.pilot.shunt()
    voyage.run(6)
    assert voyage.pilot.mode == "cruise" and voyage.moment().aoa > 10


def test_an_ordinary_boat_refuses_to_shunt():
    with pytest.raises(Refused, match="not a proa"):
        Pilot().shunt()


def test_a_rig_that_cannot_turn_right_round_is_refused():
    with pytest.raises(ValueError, match="right round"):
        Settings({"boat.layout": "proa", "rig.limit": 90})


def test_a_pilot_becomes_a_proa_s_and_back_with_its_settings():
    pilot = Pilot(Settings({"rig.limit": 180}))
    for layout, shunts in (("proa", True), ("plain", False)):
        pilot.settings.set("boat.layout", layout)
        pilot.configure()
        assert pilot.manoeuvre.shunts == shunts == bool(pilot.status.second())


def test_the_bench_orders_its_gybe_from_the_windward_side():
    assert turn_succeeds(load_boat("proa"), "gybe", seed=4)
