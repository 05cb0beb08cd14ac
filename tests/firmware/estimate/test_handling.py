"""What the pilot learns of the boat's turn and of the waves."""

from math import cos, radians, sin

import pytest

from support.bench import Bench
from support.seas import voyage
from vanepilot import Pilot
from vanepilot.board.console.status import status_lines
from vanepilot.telemetry import state
from vanepilot_tools.sim.score import rms


def said(pilot):
    return "\n".join(status_lines({**state(pilot), "notes": {}, "unsaved": []}))


def altering_course(turning, inertia, imu=True, settings=None):
    bench = Bench(settings, awa=90, turning=turning, inertia=inertia, imu=imu)
    bench.override["boat_speed"] = 7 / bench.length_time
    for awa in (70, 110) * 3:
        bench.pilot.engage(awa)
        bench.run(30)
    return bench


@pytest.mark.parametrize(("turning", "inertia"), [(0.6, 0.3), (3.0, 0.6), (2.5, 2.0)])
def test_the_gain_and_lag_of_the_turn_are_learnt_and_said(turning, inertia):
    pilot = altering_course(turning, inertia).pilot
    learnt = state(pilot)["learnt"]
    assert learnt["turning"] == pytest.approx(turning, rel=0.15)
    assert learnt["inertia"] == pytest.approx(inertia, rel=0.3)
    assert "Learnt: each degree of rudder turns the boat" in said(pilot)


@pytest.mark.parametrize("strength", [0.4, 1.0, 2.5])
def test_the_gain_is_learnt_on_a_steady_course_though_the_helm_answers_the_waves(strength):
    trip = voyage("catamaran", 130, changes={"sim.rudder_strength": strength})
    moments = trip.run(300)
    assert trip.pilot.handling.turning == pytest.approx(1.6 * strength, rel=0.3)
    assert rms(each.error for each in moments[2400:]) < 6


def test_what_is_learnt_is_bounded_and_a_feeble_rudder_is_doubted():
    pilot = altering_course(0.1, 0.3).pilot
    assert pilot.handling.turning == pytest.approx(1.6 / 4)
    assert "Doubts rudder" in said(pilot)


def test_it_is_forgotten_on_request_or_when_the_boat_is_described_anew():
    bench = altering_course(3.0, 0.6)
    bench.settings.set("rig.aoa", 24)
    bench.tick()
    assert bench.pilot.handling.turning > 2.5
    bench.settings.set("helm.turning", 2.0)
    bench.tick()
    assert bench.pilot.handling.turning == pytest.approx(2.0, abs=0.25)
    bench.pilot.recall(5.0, 1.0, 6.0)
    bench.pilot.forget()
    assert (bench.pilot.handling.turning, bench.pilot.handling.inertia) == (2.0, 0.4)
    assert state(bench.pilot)["learnt"]["turning"] is None


@pytest.mark.parametrize("imu", [True, False])
def test_a_lively_boat_that_is_slow_to_answer_stops_weaving(imu):
    bench = Bench({"helm.rate": 4}, awa=70, turning=4, inertia=3, imu=imu)
    bench.pilot.engage(90)
    assert max(bench.run(180, lambda b: abs(b.awa - 90))) <= 20
    assert max(bench.run(60, lambda b: abs(b.awa - 90))) < 3


def test_a_wild_weave_is_put_down_to_a_wrong_lag_and_not_to_the_sea():
    bench = Bench({"boat.length": 4, "helm.rate": 1.5}, awa=70, turning=3, inertia=5)
    bench.pilot.engage(130)
    bench.run(40)
    assert bench.pilot.handling.inertia > 3


def test_a_swing_that_goes_on_whatever_the_rudder_does_is_still_checked():
    bench, swings = Bench({"boat.length": 4}, 50), []
    bench.pilot.engage(50)
    for tick in range(3000):
        bench.awa = 50 + 25 * sin(0.0175 * tick)
        bench.tick()
        swings.append(abs(bench.rudder))
    assert max(swings[-400:]) > 8


@pytest.mark.parametrize("period", [3.0, 6.0])
def test_the_period_of_the_waves_is_learnt_and_said(period):
    trip = voyage("monohull", 35, {"sea.period": period, "sea.gusts": 0, "sea.shifts": 0})
    trip.run(200)
    towards_them = trip.vessel.surge * cos(radians(trip.vessel.twa))
    met = period / (1 + towards_them / (1.56 * period))  # a wave runs at 1.56 m/s for each second
    assert state(trip.pilot)["learnt"]["sea_period"] == pytest.approx(met, rel=0.25)
    assert "the waves swing the boat every" in said(trip.pilot)


def test_a_board_with_no_room_to_learn_still_steers_and_can_autotune():
    bench = Bench(awa=80, turning=3.0, inertia=0.6, imu=True)
    bench.override["boat_speed"] = 7 / bench.length_time
    bench.pilot = Pilot(bench.settings, lacks=("handling", "calm"))
    bench.run(1)
    bench.pilot.engage(90)
    bench.run(60)
    assert bench.awa == pytest.approx(90, abs=2) and bench.pilot.handling.turning == 1.6
    trial = bench.pilot.autotune()
    while trial.running:
        bench.tick()
    assert trial.proposal["helm.turning"] == pytest.approx(3.0, rel=0.15)
