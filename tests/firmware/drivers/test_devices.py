"""The drivers, against devices and ports that behave as their own documents say."""

from math import pi, radians

import pytest

from support.nmea import sentence
from vanepilot.maths import wrap
from vanepilot_tools.emulator.davis import Davis
from vanepilot_tools.sitl.serial_chips import sbus_frame

GPS_BURST = "".join(
    sentence(body) + "\r\n"
    for body in (
        "GPRMC,120000,A,5047.100,N,00106.200,W,5.5,090.0,201226,,,A",
        "GPGGA,120000,5047.100,N,00106.200,W,1,08,0.9,5.0,M,47.0,M,,",
        *["GPGSV,3,1,12,01,40,083,46,02,17,308,41,12,07,344,39,14,22,228,45"] * 4,
    )
).encode()


def longest_tick(board):
    return board.state()["ticks"]["longest_ms"]


@pytest.mark.parametrize("baud", [4800, 38400, 115200])
def test_a_burst_from_a_gps_does_not_hold_up_the_tick(power_up, baud):
    board = power_up(wiring={"nmea.baud": baud})
    for _ in range(4):
        board.boat.ports[0].to_board += GPS_BURST
        board.run(1)
    assert board.state()["values"]["boat_speed"] == pytest.approx(5.5 * 0.5144, abs=0.01)
    assert longest_tick(board) < 1


@pytest.mark.parametrize("baud", [9600, 38400, 115200])
def test_a_gps_is_found_at_whatever_speed_it_talks(power_up, baud):
    board = power_up("pico-racer")
    port = board.boat.ports[1]
    port.baud = baud
    for second in range(30):
        port.to_board += GPS_BURST
        board.run(1)
        assert port.board_baud == baud or second < 12
    assert board.type("ap.station.readings.lat") == "507850000"


def test_nor_does_a_motor_controller_or_a_receiver(power_up):
    serial = {
        "helm.output": "pypilot",
        "helm.pwm": None,
        "helm.uart": 1,
        "helm.tx": 8,
        "helm.rx": 9,
    }
    board = power_up("pico-robot", wiring=serial)
    board.boat.each_step = lambda: board.boat.ports[0].to_board.extend(sbus_frame({5: -1}) * 4)
    board.run(2)
    assert board.state()["values"]["volts"] == pytest.approx(12.6)
    assert longest_tick(board) < 1


@pytest.mark.parametrize("newest", [False, True], ids=["1.24 to 1.28", "IDF 5.5.2"])
def test_an_esp32_reads_its_sensors_and_a_hung_bus_leaves_the_tick_on_time(power_up, newest):
    board = power_up("esp32")
    board.boat.newest_micropython = newest
    board.run(3)
    assert board.state()["alarms"] == {}
    board.boat.mounting.buses[0].hung = True
    board.run(3)
    assert "boom_lost" in board.state()["alarms"]
    assert longest_tick(board) <= 30 and not board.boat.resets


def test_the_slowest_bus_still_reads_the_imu(power_up):
    board = power_up(wiring={"board.i2c": 10})
    board.run(3)
    assert board.state()["alarms"] == {}


def test_the_davis_model_shows_what_a_resistor_under_the_track_does():
    circuit = Davis(above=7.5e3, below=1.8e3, series=1.0, pull_up=1e12, pull_down=1e6)

    def degrees(share, closed):
        return (circuit.volts(share, closed, False) - 0.2) / 2.25 * 355

    assert [degrees(45 / 355, closed) for closed in (False, True)] == pytest.approx(
        [45, 110], abs=5
    )
    assert degrees(1.01, False) == pytest.approx(171, abs=2)


@pytest.mark.parametrize("profile", ["pico", "esp32"])
def test_a_davis_reads_true_all_round_while_its_cups_turn(power_up, profile):
    board = power_up(profile)
    board.type("vane = ap.station.inputs.sources['vane']")
    for angle in (*range(-150, 181, 30), -157.5, -163):
        board.boat.mounting.held["vane"] = angle
        board.run(0.1)  # a leap beside the dead band waits for the capacitor
        for _ in range(4):
            board.run(0.05)
            assert wrap(200 - float(board.type("vane.raw")) - angle) == pytest.approx(0, abs=2)


@pytest.mark.parametrize(
    ("profile", "wiring", "part", "alarm", "seconds"),
    [
        ("pico", {}, "vane", "vane_lost", 2),
        ("esp32", {}, "vane", "vane_lost", 2),
        ("esp32", {"vane.gap": None, "vane.low": 0.0}, "vane", "vane_lost", 12),
        ("esp32", {"boom.sensor": "pot", "boom.pin": 33, "panel.stbd10": None}, "boom",
         "boom_lost", 2),
    ],
)  # fmt: skip
def test_a_broken_wiper_is_not_an_angle(power_up, profile, wiring, part, alarm, seconds):
    board = power_up(profile, wiring=wiring)
    board.boat.mounting.cut.add(part)
    board.run(seconds)
    assert alarm in board.state()["alarms"]


def test_the_heading_holds_to_30_degrees_of_heel_with_a_gauss_of_offset(power_up):
    board = power_up()
    for heel in (-30, 30):
        board.vessel.roll = radians(heel)
        board.run(30)
        for heading in range(0, 360, 60):
            board.vessel.yaw = radians(heading)
            board.run(0.25)
            error = wrap(float(board.type("ap.station.readings.heading")) - board.vessel.heading)
            assert abs(error) < 3.5  # one reading, with the chip's own noise on it


def _hard_over(power_up):
    board = power_up("esp32-rotor")
    board.type("ap.engage(120)")
    return board, board.boat.ports[1]


def test_a_pypilot_controllers_overcurrent_is_an_end_stop(power_up):
    board, controller = _hard_over(power_up)
    rudder = board.vessel.rudder
    controller.stalls = lambda effort: effort > 0 and rudder.angle < -6
    while not controller.overcurrent:
        board.run(0.05)
    board.run(0.6)
    assert (board.state()["alarms"], controller.overcurrent, controller.effort) == ({}, False, 0)
    board.run(5)
    assert list(board.state()["alarms"]) == ["rudder_controller"], "it has stalled three times"
    assert rudder.angle > -12
    board.type("ap.engage(35)")
    board.run(4)
    assert (board.state()["alarms"], rudder.angle > 0) == ({}, True)


def test_its_limit_switch_blocks_only_its_own_way_and_is_no_jam(power_up):
    board, controller = _hard_over(power_up)
    controller.switches = 0x40
    board.run(5)
    assert board.state()["alarms"] == {} and board.vessel.rudder.angle > -3
    board.type("ap.engage(35)")
    board.run(3)
    assert board.vessel.rudder.angle > 3


def test_an_esp32_does_not_misread_a_rotor_whose_pulses_wait_for_the_tick(power_up):
    wiring = {"rotor.output": "esc", "rotor.pwm": 17, "tach.pin": 36, "tach.second_pin": 34}
    wiring |= dict.fromkeys(("rotor.uart", "rotor.tx", "rotor.rx"))
    board = power_up("esp32-rotor", wiring=wiring)
    board.vessel.rotor.step = lambda *_: None
    for rpm in (-230, -310, 410):
        board.vessel.rotor.place(rpm * pi * board.vessel.rotor.diameter / 60)
        board.run(2)
        for _ in range(30):
            board.run(0.05)
            assert float(board.type("ap.station.readings.rotor_rpm")) == pytest.approx(
                rpm, rel=0.06
            )


@pytest.mark.parametrize("slots", [0, 3], ids=["alone", "with telemetry"])
def test_sbus2_frames_are_read(power_up, slots):
    board = power_up("pico-robot")
    frames = [sbus_frame({1: 0.5, 5: 1}, footer=footer) for footer in (0x04, 0x14, 0x24, 0x34)]
    stream = b"".join(frame + b"\x03\xc0\x0f" * slots for frame in frames)
    board.boat.each_step = lambda: board.boat.ports[0].to_board.extend(stream)
    board.run(1)
    assert float(board.type("ap.station.readings.rc_rudder")) == pytest.approx(0.5, abs=0.01)


def test_a_broken_wiper_is_found_on_a_pico_whose_adc_reads_high(power_up):
    board = power_up(wiring={"boom.sensor": "pot", "boom.pin": 27, "rig.end_minus": None})
    board.boat.adc_error = lambda: 0.016 + 20 * 3.3 / 4096  # its offset, and its wander
    board.boat.mounting.cut.add("boom")
    board.run(2)
    assert board.type("ap.station.readings.boom") == ""


@pytest.mark.parametrize(("shortest", "longest"), [(1300, 2000), (1000, 1700)])
def test_an_esc_rests_at_1500_us_whatever_its_end_points(power_up, as_written, shortest, longest):
    wiring = {"helm.output": "esc", "helm.shortest": shortest, "helm.longest": longest}
    board = power_up("pico-robot", as_written, wiring=wiring)
    board.run(1)
    assert board.boat.level("helm.pwm") * 20_000 == pytest.approx(1500)
    pulses = []
    board.boat.pwm = lambda pin, hertz, duty: pulses.append(round(duty * 20_000))
    board.type("esc = ap.station.outputs['helm'].motor")
    board.type("for effort in (-1.0, 0.5, 1.0): esc.drive(effort, True, 0.05)\r")
    assert [us for us in pulses if us not in (0, 1500)] == [shortest, 750 + longest / 2, longest]


def test_a_pypilot_controller_brakes_and_holds_its_clutch_even_after_it_restarts(power_up):
    board, controller = _hard_over(power_up)
    for _ in range(2):
        controller.clutch_hold, controller.brakes = 192, False
        board.run(1)
        assert (controller.clutch_hold, controller.brakes) == (255, True)
