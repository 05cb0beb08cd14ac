import pytest

from support.bench import Bench
from support.seas import PRESETS, VANE_ALONE, voyage
from vanepilot.laws.strokes import Strokes
from vanepilot.maths import wrap
from vanepilot_tools.sim.score import rms, travel


@pytest.mark.parametrize("imu", [True, False])
@pytest.mark.parametrize(("turning", "inertia"), [(0.6, 0.5), (1.5, 0.1), (1.5, 1.5), (3.0, 0.6)])
@pytest.mark.parametrize("length", [1, 7, 15])
def test_any_hull_settles_on_a_new_course_and_learns_her_weather_helm(
    length, turning, inertia, imu
):
    bench = Bench({"boat.length": length}, awa=50, turning=turning, inertia=inertia, imu=imu)
    bench.weather_helm = -5
    bench.pilot.engage(90)
    assert max(bench.run(150, lambda b: b.awa)) < 108
    assert max(bench.run(30, lambda b: abs(b.awa - 90))) < 1.5
    assert bench.pilot.helm.weather_helm == pytest.approx(-5, abs=1)


def test_a_slow_drive_does_not_wind_up():
    bench = Bench({"boat.length": 12, "helm.rate": 1.5}, awa=40, turning=1.5, imu=True)
    bench.pilot.engage(120)
    assert max(bench.run(150, lambda b: b.awa)) < 135
    assert bench.awa == pytest.approx(120, abs=2)


def test_gain_falls_as_she_speeds_up():
    def correction(speed):
        bench = Bench(awa=90, aws=None)
        bench.override["boat_speed"] = speed
        bench.run(5)
        bench.pilot.engage(87)
        bench.tick()
        return bench.pilot.helm.correction

    assert correction(2.0) > 1.5 * correction(8.0) > 0


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("turn", "awa"), [("tack", 40), ("tack", 120), ("gybe", 140), ("gybe", 70)]
)
def test_a_turn_mirrors_the_angle_and_goes_the_way_that_was_asked(turn, awa, side):
    bench = Bench(awa=side * awa, turning=1.5)
    bench.pilot.engage()
    getattr(bench.pilot, turn)()
    angles = bench.run(90, lambda b: abs(b.awa))
    assert wrap(bench.awa + side * awa) == pytest.approx(0, abs=2)
    assert (min(angles) < 5, max(angles) > 175) == (turn == "tack", turn == "gybe")


def test_the_helm_does_not_chase_waves():
    trip = voyage("monohull", 40, {"sea.gusts": 0, "sea.shifts": 0}, VANE_ALONE)
    moments = trip.run(200)[2000:]
    assert travel([moment.rudder for moment in moments]) < 0.15 * 60 * 6


@pytest.mark.parametrize("preset", PRESETS)
def test_she_steers_by_the_vane_alone(preset):
    moments = voyage(preset, -40, changes={**VANE_ALONE, "sim.rudder_sensor": "off"}).run(150)
    assert rms(moment.error for moment in moments) < 6


def test_a_change_of_course_does_not_leave_the_helm_busy():
    trip = voyage(awa=40)
    trip.run(120)
    trip.pilot.engage(80)
    trip.run(40)
    soon = travel([moment.rudder for moment in trip.run(30)])
    trip.run(120)
    assert soon < 2.5 * travel([moment.rudder for moment in trip.run(120)])


@pytest.mark.parametrize("seed", [1, 3])
def test_a_slow_drive_is_not_run_so_hard_that_every_stroke_is_late(seed):
    trip = voyage("monohull", 135, {"sea.waves": 4, "sea.seed": seed}, {"helm.rate": 2.5})
    trip.run(120)
    assert travel([moment.rudder for moment in trip.run(200)]) < 0.65 * 2.5 * 60


def test_what_a_sticking_vane_hides_is_worth_more_rudder_but_a_thrifty_helm_spends_little():
    def spent(response, friction):
        changes = {"helm.response": response, "sim.vane_friction": friction}
        trip = voyage("monohull", 40, {"sea.wind": 6, "sea.seed": 1}, changes)
        trip.run(120)
        return travel([moment.rudder for moment in trip.run(300)])

    assert spent(1, 4) < spent(5, 0) < spent(5, 4) / 1.3


def test_however_long_she_has_been_feathered_in_a_sea_the_dead_band_stays_narrow():
    bench = Bench(awa=100, imu=True)
    bench.pilot.engage()
    bench.run(5)
    bench.pilot.feather()
    for swing in range(200):
        bench.awa = 100 + 8 * (-1) ** swing
        bench.run(3)
    assert bench.pilot.helm.strokes.deadband < 7


@pytest.mark.parametrize(("reckoned", "left"), [(False, 0.6), (True, 0.3)])
def test_a_stroke_stops_short_and_less_so_if_the_rudder_is_only_reckoned(reckoned, left):
    strokes, gap = Strokes(), 6.0
    strokes.configure(5.0, 2.0)
    strokes.adapt(0.3, float(reckoned), 0.2)
    while drive := strokes.sparing(gap, 0.01):
        gap -= 5.0 * drive * 0.01
    assert gap == pytest.approx(left * 2.0, abs=0.02)


@pytest.mark.parametrize(("rudder", "speed", "learnt"), [(5, 3.0, 5), (25, 3.0, 0), (5, 0.2, 0)])
def test_only_the_helm_that_a_person_holds_her_straight_with_is_learnt(rudder, speed, learnt):
    bench = Bench()
    bench.override["boat_speed"] = speed
    bench.run(10)
    bench.pilot.cruise()
    bench.rudder = rudder
    bench.run(120)
    assert bench.pilot.helm.weather_helm == pytest.approx(learnt, abs=0.5)
