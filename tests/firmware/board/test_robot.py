import pytest

from vanepilot_tools.sitl.serial_chips import sbus_frame


def reset(board, seconds):
    board.send("\x04")
    greeting = board.read(">>> ")
    board.run(seconds)
    return greeting


def test_a_reset_under_way_ends_in_standby_with_an_alarm(power_up):
    board = power_up()
    assert "ALARM" not in reset(board, 1)
    board.type("ap.engage(70)")
    board.run(2)
    assert "ALARM restarted" in reset(board, 10)
    assert (board.state()["mode"], board.powered()) == ("standby", set())
    assert "ALARM" not in reset(board, 1)


def test_a_robot_may_resume_but_not_for_ever(power_up):
    board = power_up("pico-robot", settings={"boat.resume": "on"})
    board.type("ap.engage(70)")
    board.run(2)
    for _ in range(3):
        reset(board, 4)
        assert board.powered() == set()
        board.run(4)
        state = board.state()
        assert (state["mode"], state["values"]["target"]) == ("engaged", 70)
        assert "resumed" in state["alarms"]["restarted"]
    reset(board, 10)
    assert board.state()["mode"] == "standby"


@pytest.mark.parametrize("loss", ["failsafe", "silence"])
def test_an_sbus_receiver_takes_over_and_its_loss_feathers(power_up, loss):
    board, sticks = power_up("pico-robot"), {1: 0.5, 3: -1, 5: -1}
    stream, lost = bytearray(b"\x0f\x33\x00"), []

    def transmit():  # a tick's worth, cut in the middle of a frame
        if lost != ["silence"]:
            stream.extend(sbus_frame(sticks, bool(lost)) * 4)
            board.boat.ports[0].to_board += stream[:-7]
            del stream[:-7]

    board.boat.each_step = transmit
    board.type("ap.engage()")
    board.run(1)
    sticks[5] = 1
    board.run(0.15)
    assert board.state()["mode"] == "remote"
    board.run(4)
    assert (board.vessel.rudder.angle, board.vessel.rig.angle) == pytest.approx((15, 0), abs=3)
    lost.append(loss)
    board.run(1)
    state = board.state()
    assert (state["mode"], list(state["alarms"])) == ("feather", ["rc_lost"])
