"""The simulator against figures that come from outside it."""

from math import atan2, degrees, hypot, pi, sqrt
from statistics import fmean, pstdev

import pytest

from support.paths import shared
from support.seas import FLAT, voyage
from vanepilot.maths import KNOT
from vanepilot.signals import Drives
from vanepilot_tools.sim.actuators import GearMotor
from vanepilot_tools.sim.aero import RigCurves, rotor_coefficients, rotor_power
from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.steady import settle
from vanepilot_tools.sim.vessel import Vessel
from vanepilot_tools.sim.weather import Sea, Weather

FOOT, POUND = 0.3048, 0.45359237


def steady(boat, wind, **course):
    vessel = Vessel(boat, Weather(Sea({**FLAT, "sea.wind": wind, "sea.gradient": 0}), boat))
    settle(vessel, **course)
    return vessel


@pytest.mark.parametrize(
    ("alpha", "speed_ratio", "area_length_per_weight"),
    [(2.5, 1.25, 1.75), (4, 1, 0.547), (5.5, 2, 0.910), (7, 1.25, 0.386), (7, 2.5, 1.03)],
)
def test_beam_reach_speed_is_within_5_per_cent_of_norwoods_table_7_2(
    alpha, speed_ratio, area_length_per_weight
):
    area = area_length_per_weight * 24000 / 50 * FOOT**2
    diameter = sqrt(area / 4.5)
    boat = load_boat("thom").changed(
        {
            "rotor.alpha": alpha,
            "rotor.diameter": diameter,
            "rotor.max_rpm": 5000,
            "sim.rotor_height": 4.5 * diameter,
            "sim.windage": area,
            # His hull stays upright and makes no leeway: its whole drag is in his one law.
            "sim.beam": 30,
            "sim.keel_area": 20,
            "sim.keel_aspect": 20,
        }
    )
    vessel = steady(boat, 8, twa=90)
    assert vessel.speed / (8 * KNOT) == pytest.approx(speed_ratio, rel=0.05)


@pytest.mark.parametrize("preset", ["catamaran", "monohull", "rotor"])
@pytest.mark.parametrize("awa", [30, 45, 70])
def test_the_course_theorem_holds(preset, awa):
    """The wind's angle to the track is the air's drag angle plus the water's."""
    vessel = steady(load_boat(preset), 10, awa=awa)
    vessel.move(0.01)
    air_ahead, air_abeam = vessel.air_force
    water_ahead, water_abeam = vessel.water_force
    air_drag_angle = vessel.awa - degrees(atan2(air_ahead, -air_abeam))
    water_drag_angle = degrees(atan2(-water_ahead, water_abeam)) - vessel.leeway
    assert air_drag_angle > 5 and water_drag_angle > 5 and vessel.leeway < 0
    assert vessel.awa - vessel.leeway == pytest.approx(air_drag_angle + water_drag_angle, abs=0.5)


def test_the_rotors_match_their_published_figures():
    assert rotor_coefficients("endplate", 3) == pytest.approx((9.52, 2.63), abs=0.01)
    wind = 19.4 / 1.25 * hypot(1, 1.25) * KNOT  # Norwood's pedal proa, on one horsepower
    watts = rotor_power("thom", 2.5 * wind, wind, 2.96 * FOOT, 8.87 * FOOT)
    assert watts == pytest.approx(745.7, rel=0.04)


def test_the_plain_wing_peaks_where_sandias_section_does():
    table = shared("aero/NACA_0018.dat").read_text().split("Reynolds Number: 3.6e5")[1]
    rows = [line.split() for line in table.split("Reynolds")[0].splitlines()[7:] if line.strip()]
    lift, stall = max((float(row[1]), float(row[0])) for row in rows if 0 < float(row[0]) < 20)
    ours = max((RigCurves("plain").at(angle)[0], angle) for angle in range(20))
    assert ours == pytest.approx((lift, stall + degrees(lift / (5 * pi))), rel=0.05)


def test_the_standard_sea_has_the_statistics_that_it_claims():
    weather = Weather(Sea(), load_boat())
    speeds, directions, slopes = [], [], []
    for _ in range(60000):
        weather.step(0.25)
        speeds.append(weather.speed / KNOT)
        directions.append(weather.direction)
        slopes.append(hypot(*weather.waves(0, 0, 0)[:2]) ** 2)
    assert fmean(speeds) == pytest.approx(12, rel=0.02)
    assert pstdev(speeds) / 12 == pytest.approx(0.12, rel=0.08)
    assert pstdev(directions) == pytest.approx(4, rel=0.08)
    assert degrees(sqrt(fmean(slopes))) == pytest.approx(2.5, rel=0.03)


def test_a_seed_always_gives_the_same_passage():
    def end(seed):
        return voyage(sea={"sea.seed": seed}).run(10)[-1][:8]

    assert end(5) == end(5) != end(6)


def drift(vessel, seconds, rudder=0.0, sheeted=True):
    """No pilot: rudder and rig are held where they are put."""
    drives = Drives()
    drives.rig_on = sheeted
    vessel.rudder.place(rudder)
    for _ in range(int(seconds / 0.05)):
        vessel.step(drives, 0.05)
        yield vessel.awa, vessel.speed, vessel.heel


def test_she_can_miss_stays_and_gather_sternway():
    vessel = steady(load_boat("catamaran"), 18, awa=35)
    vessel.surge = 0.8
    angles, speeds, _ = zip(*drift(vessel, 25, rudder=12, sheeted=False), strict=True)
    assert 0 < min(angles) < 30
    assert min(speeds) < -0.1


def test_an_overpressed_monohull_rounds_up():
    vessel = steady(load_boat("monohull"), 12, awa=70)
    vessel.weather.change(35 * KNOT, 0, 3)
    before = vessel.twa
    assert min(vessel.twa for _ in drift(vessel, 30, vessel.rudder.angle)) < before - 30


@pytest.mark.parametrize("preset", ["catamaran", "robot"])
def test_a_squall_knocks_down_a_boat_that_does_not_ease(preset):
    vessel = steady(load_boat(preset), 8, awa=50)
    vessel.weather.change(55 * KNOT, 0, 1)
    assert max(abs(heel) for _, _, heel in drift(vessel, 20)) > 60


def test_she_pitches_as_much_and_as_fast_as_her_file_says():
    trip = voyage(changes={"sim.pitch": 2.0, "sim.pitch_period": 3.0})
    seen = []
    trip.listeners.append(lambda: seen.append((trip.vessel.pitch, trip.vessel.pitch_rate)))
    trip.run(200)
    pitch, rate = (degrees(pstdev(column)) for column in zip(*seen, strict=True))
    assert (pitch, rate) == pytest.approx((2.0, 2.0 * 2 * pi / 3.0), rel=0.06)


def test_a_current_carries_her_and_leaves_her_sailing_as_it_was():
    still, tide = (voyage(sea={**FLAT, "sea.current": knots}).run(60)[-1] for knots in (0, 2))
    assert (tide.east - still.east, tide.north - still.north) == pytest.approx((120 * KNOT, 0))
    assert tide.speed == still.speed


def test_a_worn_ram_is_slow_one_way_has_play_and_pays_for_each_start():
    ram = GearMotor(9.0, -90, 90, 10.0, inrush=0.5, backlash=2.0, bias=1 / 3)
    new = GearMotor(9.0, -90, 90, 10.0, backlash=2.0, bias=1 / 3)
    joules = 0.0
    for drive in [1.0] * 100 + [0.0] * 20 + [-1.0] * 100 + [0.0] * 20:
        ram.step(drive, True, 0.0, 0.05)
        new.step(drive, True, 0.0, 0.05)
        joules += (ram.watts - new.watts) * 0.05
    assert (ram.shaft, ram.angle) == pytest.approx((30 - 45, 30 - 45 + 1), abs=0.01)
    assert (ram.starts, joules) == pytest.approx((2, 10.0))


def test_a_motor_counts_the_time_that_a_stroke_presses_on_its_stop():
    ram = GearMotor(10.0, -20, 20, 10.0)
    for _ in range(100):
        ram.step(1.0, True, 0.0, 0.05)
    assert ram.pressed == pytest.approx(5 - 2.1, abs=0.3)
    ram.step(0.0, True, 0.0, 0.05)
    assert ram.pressed == 0
