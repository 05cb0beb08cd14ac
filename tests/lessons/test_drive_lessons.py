"""Telling a drive that has failed from one that is only loaded, knocked or briefly fouled."""

from math import sin

from support.bench import DT, ROTOR, Bench
from support.instruments import feed, noisy
from support.outing import FREE_WING, NO_IMU, NO_RUDDER_SENSOR, SHEETED, Outing
from vanepilot import Pilot


def without_a_rudder_sensor(**options):
    bench = Bench(**options)
    bench.override["rudder"] = None
    bench.pilot = Pilot(bench.settings)
    bench.run(5)
    return bench


def test_a_ram_with_no_sensor_that_sticks_hard_over_is_named_as_soon_as_the_boat_circles():
    bench = without_a_rudder_sensor(settings={"boat.length": 2}, turning=2.5, imu=True)
    bench.pilot.engage()

    def stick(bench):
        bench.rudder = 35.0
        return "not_answering" in bench.pilot.alarms

    assert any(bench.run(12, stick))


def test_a_wave_that_knocks_the_rudder_over_is_not_a_runaway():
    bench = Bench(awa=60, imu=True)
    bench.pilot.engage()
    bench.run(5)
    bench.rudder += 7
    bench.run(5)
    assert not bench.pilot.alarms and abs(bench.rudder) < 3


def test_weed_that_jams_the_rudder_every_few_minutes_never_ends_the_steering():
    bench = Bench(awa=60, turning=1.6, imu=True)
    for course in (90, 60, 90):
        bench.pilot.engage(course)
        held = bench.rudder
        bench.run(4, lambda bench, held=held: setattr(bench, "rudder", held))
        assert "rudder_jammed" in bench.pilot.alarms
        bench.run(140)
        assert abs(bench.awa - course) < 5 and not bench.pilot.alarms


def test_a_rig_that_is_too_loaded_for_a_gentle_push_is_pushed_harder():
    bench = Bench({"rig.rate": 40}, awa=60)
    bench.pilot.cruise()
    bench.run(5)
    bench.awa += 31 - bench.aoa
    for _ in range(100):
        boom = bench.boom
        bench.tick()
        if abs(bench.drives.rig) < 0.55:
            bench.boom = boom
    assert bench.aoa < 30 and not bench.pilot.alarms


def test_a_coarse_tachometer_that_steps_across_zero_is_not_a_runaway():
    bench = Bench(ROTOR, awa=10)
    bench.pilot.cruise()
    heard = feed(bench, 0.6, rotor_rpm=[-30])
    assert not heard | feed(bench, 1.0, rotor_rpm=noisy(30, 1))


def test_a_ram_jammed_amidships_is_named_though_soft_gains_never_send_it_hard_over():
    bench = without_a_rudder_sensor(settings={"helm.gain": 0.35}, awa=60)
    bench.override["boat_speed"] = 5.0
    bench.pilot.engage(90)
    assert "not_answering" in feed(bench, 40, every=1, awa=(60, 61))


def test_with_no_gyro_a_jammed_ram_is_not_believed_to_be_turning_the_boat():
    events = {15: {"fault": "rudder_drive_jammed"}, 16: {"awa": 110}}
    changes = NO_IMU | NO_RUDDER_SENSOR
    trip = Outing("rotor", changes, awa=60, wind=8, seconds=60, events=events, waves=1)
    assert "not_answering" in trip.alarms


def test_a_jammed_tab_is_named_though_the_boat_yaws_behind_a_slow_vane():
    bench = Bench(FREE_WING, awa=70)
    bench.pilot.feather()
    for tick in range(round(45 / DT)):
        bench.awa = 70 + 20 * sin(0.8 * tick * DT)
        bench.boom = bench.awa - 26
        if tick % 20 == 0:
            bench.override["awa"] = round(bench.awa)
        bench.tick()
    assert "boom_jammed" in bench.pilot.alarms


def test_a_wing_that_the_wind_pins_on_its_stop_is_not_blamed_on_its_tab():
    bench = Bench(FREE_WING | {"rig.limit": 120}, awa=170)
    bench.override["boom"] = 120.0
    bench.pilot.cruise()
    bench.run(5)
    bench.awa = -90  # a person has gybed, and has come up to a reach
    assert feed(bench, 40) == {"rig_travel"}


def test_a_boom_that_is_slow_to_go_out_in_light_air_is_not_a_jammed_winch():
    bench = Bench(SHEETED, awa=60, aws=3.0)
    bench.pilot.cruise()
    bench.run(15)
    bench.awa = 100
    assert not feed(bench, 4, boom=[bench.boom])
