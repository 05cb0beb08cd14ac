"""Ordinary mishaps on a board, none of which may leave a motor driven without control."""

import re

import pytest

from support.paths import FIRMWARE

BOTH = ["pico", "esp32"]


def driving(power_up, profile="pico"):
    """A board in the middle of a large alteration of course."""
    board = power_up(profile)
    board.type("ap.engage(120)")
    board.cast_off()
    board.run(0.6)
    assert board.boat.effort("helm")[0] < -0.3
    return board


@pytest.mark.parametrize("profile", BOTH)
@pytest.mark.parametrize("keys", ["\x04", "\x01\x04"], ids=["at the prompt", "as mpremote does"])
def test_a_soft_reset_stops_every_motor_and_the_watchdog_stays_fed(power_up, profile, keys):
    board = driving(power_up, profile)
    board.send(keys)
    board.read("soft reboot")
    board.read(">")
    assert board.powered() == set()
    assert not any(board.boat.level(name) for name in ("helm.pwm", "rig.pwm"))
    board.run(30)
    assert (board.powered(), board.boat.resets) == (set(), 0)


def test_serial_controllers_stop_by_themselves_after_a_soft_reset(power_up):
    board = driving(power_up, "esp32-rotor")
    board.send("\x01\x04")
    board.read("soft reboot")
    board.run(1.2)
    assert board.powered() == set()


def test_ctrl_c_stops_a_watch_and_not_the_pilot(power_up):
    board = driving(power_up)
    board.send("ap.watch()\r")
    board.read("engaged")
    board.send("\x03")
    assert "still in engaged" in board.read(">>> ")


def test_ctrl_c_that_lands_inside_a_tick_costs_only_that_tick(power_up):
    board = driving(power_up)
    board.type("exec('def once(*_):\\n del ap.pilot.step\\n raise KeyboardInterrupt')")
    board.type("ap.pilot.step = once")
    board.run(0.05)
    assert board.boat.effort("helm") == (0, True)
    board.run(0.1)
    assert board.boat.effort("helm")[0] < -0.3


@pytest.mark.parametrize("profile", [*BOTH, "esp32-rotor", "pico-robot"])
def test_an_exception_in_a_tick_stops_every_motor_and_says_why(power_up, profile):
    board = power_up(profile)
    board.type("ap.engage(120)")
    board.run(0.6)
    assert "helm" in board.powered()
    board.type("ap.pilot.wind.update = lambda *_: 1 / 0")
    board.run(0.05)
    assert board.powered() == set()
    state = board.state()
    assert state["mode"] == "standby"
    assert "ZeroDivisionError" in state["alarms"]["pilot_error"]


@pytest.mark.parametrize("build", ["with_line_numbers", "as_written"])
@pytest.mark.parametrize(
    ("damage", "source", "words"),
    [
        ("ap.pilot.trim.watch = 0", "vanepilot/modes/command.py", "trim.watch"),
        ("ap.station.inputs.sources['vane'].sensor = 0", "vanepilot/board/sensors/angle.py",
         "self.sensor"),
    ],
)  # fmt: skip
def test_an_error_names_its_source_file_and_true_line(
    power_up, request, build, damage, source, words
):
    board = power_up(firmware=request.getfixturevalue(build))
    assert board.type("ap.engage(); " + damage) == ""
    board.run(0.25)
    cause = board.type("print(ap.pilot.log.cause('pilot_error'))")
    path, line = re.search(r"at (.*), line (\d+)$", cause).groups()
    assert path == source
    assert words in (FIRMWARE / path).read_text().splitlines()[int(line) - 1]


def test_a_hung_bus_stops_the_boom_and_leaves_the_tick_on_time(power_up):
    board = driving(power_up)
    board.run(3)
    board.boat.mounting.buses[0].hung = True
    board.run(0.4)
    assert board.boat.effort("rig")[0] == 0
    board.run(2)
    assert {"boom_lost", "rudder_sensor_lost", "imu_gyro_lost"} <= board.state()["alarms"].keys()
    assert int(board.type("ap.station.longest_tick_us")) <= 30_000
    board.boat.mounting.buses[0].hung = False
    board.boat.mounting.buses[0].switch.power_cycle()
    board.run(5)
    assert not board.state()["alarms"].keys() & {"boom_lost", "imu_gyro_lost"}


def test_an_imu_that_loses_power_is_set_up_again(power_up):
    board = power_up()
    for chip in ("imu", "compass"):
        board.boat.mounting.chips[chip].power_cycle()
    board.vessel.roll = 0.3
    board.run(5)
    assert board.state()["values"]["heel"] == pytest.approx(17.2, abs=1)


def test_a_sensor_that_is_dead_from_the_start_is_an_alarm(power_up):
    board = power_up(wiring={"battery.bus": 0})
    board.boat.mounting.chips["boom"].present = False
    board.send("\x04")
    board.read(">>> ")
    board.run(2)
    assert "boom_lost" in board.state()["alarms"]


def test_the_emergency_stop_ends_in_standby_and_letting_go_starts_nothing(power_up):
    board = driving(power_up)
    board.boat.switched.add("panel.stop")
    board.run(0.05)
    assert board.powered() == set()
    assert "emergency stop" in board.type("ap.engage()")
    board.boat.switched.clear()
    board.run(2)
    assert board.powered() == set()


def test_a_limit_switch_blocks_only_its_own_way(power_up):
    board = power_up()
    board.type("ap.cruise()")
    board.boat.switched.add("rig.end_plus")
    for vane, way in ((100, 0), (20, -1)):
        board.boat.mounting.held["vane"] = vane
        board.run(1)
        assert round(board.boat.effort("rig")[0]) == way


def test_a_board_with_no_profile_drives_no_pin_and_its_console_works(power_up):
    board = power_up(stored=())
    assert "no pin is driven" in board.type("ap.status()")
    assert "no motor is wired" in board.type("ap.engage()")
    assert board.type("ap.set('boat.length', 3); ap.save(); ap.feather()") == "Saved on the board"
    board.run(3)
    assert board.boat.levels == {}


def test_an_impossible_profile_drives_no_motor(power_up):
    board = power_up(wiring={"rig.pwm": 22, "anemometer.pin": 10})
    assert "shares its PWM signal" in board.greeting
    assert not any(board.boat.levels.values())


def test_an_axis_that_is_not_calibrated_is_never_driven(power_up):
    board = power_up()
    board.type("ap.set('boom.wired', None)")
    assert "ap.calibrate('boom')" in board.type("ap.engage()")
    board.type("ap.feather()")
    board.run(2)
    assert board.powered() == set()


def test_late_ticks_are_counted_and_are_an_alarm_while_they_persist(power_up):
    board = driving(power_up)
    board.type("import time; step = ap.pilot.step; slow = [80]")
    board.type("ap.pilot.step = lambda *a: (slow and time.sleep_ms(slow.pop()), step(*a))[1]")
    board.run(1)
    assert "Ticks: 1 late; the longest took 80 ms" in board.type("ap.status()")
    assert board.state()["alarms"] == {}
    for _ in range(5):
        board.type("slow.append(80)")
        board.run(1)
    assert list(board.state()["alarms"]) == ["tick_late"]
    board.run(30)
    assert board.state()["alarms"] == {}


def test_a_collection_that_fits_in_no_tick_is_done_between_two(power_up, as_written):
    board = power_up(firmware=as_written)
    board.type("import gc, time, vanepilot.board.loop as loop; step = ap.pilot.step; done = []")
    board.type("collect = lambda: (done.append(gc.collect()), time.sleep_ms(35))")
    board.type("loop.gc = type('gc', (), {'collect': collect, 'mem_free': gc.mem_free})")
    board.run(1)
    board.type("ap.pilot.step = lambda *a: (time.sleep_ms(20), step(*a))[1]; done.clear()")
    board.run(5)
    state = board.state()
    assert (state["ticks"]["late"], state["alarms"]) == (0, {})
    assert int(board.type("len(done)")) >= 10


def test_a_moment_without_memory_holds_the_motors_and_a_long_one_is_standby(power_up):
    board = driving(power_up)
    board.type("step = ap.pilot.step; ap.pilot.step = lambda *_: bytearray(1 << 28)")
    board.run(0.1)
    assert board.boat.effort("helm") == (0, True)
    board.type("hungry, ap.pilot.step = ap.pilot.step, step")
    board.run(0.3)
    assert board.state()["mode"] == "engaged" and "helm" in board.powered()
    board.type("ap.pilot.step = hungry")
    board.run(0.3)
    assert (board.state()["mode"], board.powered()) == ("standby", set())


def test_a_configuration_that_does_not_fit_is_refused_at_start_up(power_up):
    board = power_up()
    board.type("import gc; ap.engage(); gc.collect()")
    free = int(board.type("gc.collect() and 0 or gc.mem_free()"))
    board.type("ap.standby()")
    board.run(1)
    with (board.disk / "boot.py").open("a") as file:
        file.write(f"ballast = [bytearray(1000) for _ in range({(free + 12_000) // 1064})]\n")
    board.send("\x04")
    greeting = board.read(">>> ")
    assert "out_of_memory" in greeting and "nmea.rx, imu.bus" in greeting, greeting
    assert "It fits a Pico 2 W" in greeting
    assert "does not fit" in board.type("ap.engage()")
    board.run(2)
    assert not any(board.boat.levels.values())


def test_a_setting_that_does_not_fit_is_refused_under_way(power_up, as_written):
    board = power_up(firmware=as_written)
    board.type("ap.engage(); import gc, vanepilot.memory as m")
    board.type("m.gc = type('gc', (), {'collect': int, 'mem_free': int, 'threshold': int})")
    assert "not enough memory for search.goal" in board.type("ap.set('search.goal', 'vmg')")
    board.run(1)
    assert (board.type("ap.get('search.goal')"), board.state()["alarms"]) == ("'off'", {})


def test_no_tick_writes_to_the_disk_while_the_prompt_is_reading_it(power_up, as_written):
    board = power_up(firmware=as_written)
    board.type("from vanepilot.disk import DISK; import os; ap.engage()")
    listing = "DISK.use(lambda: ap.station.sleep(2) or 'under_way.cfg' in os.listdir())"
    assert board.type(listing) == "False"
    board.run(1)
    assert (board.disk / "under_way.cfg").exists()


# The second leaves the pilot as it is one tick after a write to flash.
BEFORE_A_PAUSE = ["pass", "ap.station.paused = 1"]


@pytest.mark.parametrize("before", BEFORE_A_PAUSE)
def test_motors_stop_at_the_first_tick_that_waits_for_a_file(power_up, as_written, before):
    board = power_up(firmware=as_written)
    board.type("import time; from vanepilot.disk import DISK; ap.engage(120)")
    board.run(0.6)
    assert board.boat.effort("helm")[0]
    board.type("ap.station.cramped, still = True, []")
    board.type("ap.station.hold_still = lambda: still.append(ap.station.since_the_tick())")
    assert board.type(f"{before}; DISK.use(time.sleep_ms, 400)") == ""
    assert board.type("[waited < 75 for waited in still]") == "[True]"


@pytest.mark.parametrize("before", BEFORE_A_PAUSE)
@pytest.mark.parametrize("past_the_limit", [-800, 700])
def test_a_tick_waits_while_the_prompt_has_the_stack_and_holds_the_motors_still(
    power_up, as_written, past_the_limit, before
):
    board = power_up(firmware=as_written, wiring={"anemometer.pin": None})
    board.type("import micropython, time; ap.engage(120)")
    board.type("ap.station.deepest_stack = micropython.stack_use() + 9000")
    board.type(f"depth = ap.station.deepest_stack + {past_the_limit}")
    board.type("is_deep = lambda: micropython.stack_use() > depth")
    board.type("deep = lambda: time.sleep_ms(400) if is_deep() else deep()")
    board.run(0.6)
    assert board.boat.effort("helm")[0]
    efforts = []
    board.boat.each_step = lambda: efforts.append(board.boat.effort("helm")[0])
    assert board.type(f"{before}; deep()") == ""
    assert efforts[-4:] == [0] * 4
    board.run(0.3)
    assert board.boat.effort("helm")[0] and board.state()["alarms"] == {}


def test_an_order_from_the_prompt_is_taken_inside_a_tick(power_up):
    board = power_up()
    board.type("during = []; ap.pilot.engage = lambda awa: during.append(ap.station.ticking)")
    assert board.type("ap.engage(); during") == "[True]"


def test_an_order_from_a_callback_is_obeyed_though_no_tick_can_run(power_up):
    board = power_up()
    board.type("import micropython; micropython.schedule(lambda _: ap.engage(), None)")
    board.run(0.5)
    assert board.state()["mode"] == "engaged"


def test_a_bad_order_fails_at_the_prompt_and_not_in_the_tick(power_up):
    board = power_up()
    board.type("ap.engage()")
    assert "TypeError" in board.type("ap.turn('ten')")
    board.run(0.5)
    assert (board.state()["mode"], board.state()["alarms"]) == ("engaged", {})
