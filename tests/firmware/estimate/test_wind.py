from math import atan2, cos, degrees, hypot, radians, sin

import pytest

from support.bench import DT, Bench
from vanepilot import Pilot, Readings, Settings
from vanepilot.estimate.wind import true_wind
from vanepilot.maths import wrap


def test_a_vane_flicking_across_the_stern_averages_to_dead_aft():
    bench = Bench(awa=178)
    for tick in range(200):
        bench.awa = 178 if tick % 2 else -178
        bench.tick()
    assert abs(bench.pilot.wind.awa) > 179


def test_filters_are_in_seconds_whatever_the_tick():
    def after_a_shift(dt):
        pilot, readings = Pilot(Settings({"helm.filter": 2, "rig.filter": 0.05})), Readings()
        readings.heel = readings.roll_rate = 0.0
        for tick in range(round(3 / dt)):
            readings.awa = (60 if tick * dt < 1 else 80) + 1e-6 * tick
            pilot.step(readings, dt)
        return pilot.wind.awa

    assert after_a_shift(0.02) == pytest.approx(72.4, abs=0.3)
    assert after_a_shift(0.1) == pytest.approx(72.4, abs=0.3)


def test_roll_and_heel_are_taken_out_of_the_vane():
    pilot, readings = Pilot(Settings({"vane.height": 12, "vane.lag": 0})), Readings()
    raw, clean = [], []
    for tick in range(600):
        readings.heel = -20 + 6 * sin(1.5 * tick * DT)
        readings.roll_rate = 9 * cos(1.5 * tick * DT)
        ahead = 7 * cos(radians(40))
        abeam = 7 * sin(radians(40)) * cos(radians(readings.heel))
        abeam += 12 * radians(readings.roll_rate)
        readings.awa, readings.aws = degrees(atan2(abeam, ahead)), hypot(ahead, abeam)
        pilot.step(readings, DT)
        raw.append(abs(readings.awa - 40))
        clean.append(abs(pilot.wind.quick_awa - 40))
    assert max(raw) > 12
    assert max(clean[200:]) < 2


def test_the_gyro_keeps_heavy_smoothing_from_lagging_a_turn():
    pilot, readings = Pilot(Settings({"helm.filter": 10, "vane.lag": 0})), Readings()
    for tick in range(200):
        readings.awa, readings.yaw_rate = wrap(-150 - 8 * tick * DT), 8.0
        pilot.step(readings, DT)
    assert wrap(pilot.wind.awa - readings.awa) == pytest.approx(0, abs=0.5)


def test_true_wind_is_further_aft_than_apparent():
    assert true_wind(45, 2**0.5 * 5, 5) == pytest.approx((90, 5))
    assert true_wind(-45, 2**0.5 * 5, 5) == pytest.approx((-90, 5))


def test_true_wind_is_unknown_rather_than_zero_without_an_anemometer():
    bench = Bench(aws=None)
    bench.override["boat_speed"] = 3.0
    bench.run(1)
    assert bench.pilot.wind.tws is None


def test_a_vane_on_the_rig_is_read_through_the_boom():
    bench = Bench({"vane.mount": "rig"}, awa=26)
    bench.boom = 50
    bench.run(10)
    assert bench.pilot.wind.awa == pytest.approx(76, abs=0.1)
