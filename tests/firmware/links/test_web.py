"""The board's own web server, under MicroPython, on a network with a Pico 2 W's limits."""

import gzip
import os

import pytest

from support.phone import WIFI, Phone, with_wifi
from vanepilot_tools.cockpit.page import page_files
from vanepilot_tools.course import CHANNEL, offset

SHARED = {"join": "Marina", "join_password": "the marina's own"}
COURSE = {"marks": [[*offset(CHANNEL, 90, 0), "port"]], "fence": [], "keep_out": []}


@pytest.fixture
def aboard(power_up, as_written):
    return lambda firmware=as_written, **options: with_wifi(power_up, firmware, **options)


def test_the_small_build_says_that_it_serves_no_phone_and_still_sails(aboard, compiled):
    board = aboard(compiled)
    board.type("ap.engage()")
    state = board.state()
    assert state["mode"] == "engaged" and "small build" in state["notes"]["link"]


def test_it_makes_its_own_network_and_serves_the_page_and_orders(aboard):
    board = aboard()
    radio, phone = board.network.radio, Phone(board)
    assert (radio["ssid"], radio["key"], radio["own network"]) == (*WIFI.values(), True)
    packed = [
        phone.call(f"/{n}", Accept_Encoding="gzip")[1] for n in ("", "cockpit.css", "cockpit.js")
    ]
    assert [gzip.decompress(each) for each in packed] == list(page_files().values())
    assert sum(map(len, packed)) < 100_000 and phone.get("/") == page_files()["index.html"]
    assert phone.order("engage") is None and phone.order("set", "rig.aoa", 24) is None
    assert "2 to 45" in phone.order("set", "rig.aoa", 99)
    rows = {row["name"]: row for row in phone.get("/api/settings")}
    assert (rows["rig.aoa"]["value"], rows["rig.aoa"]["is_set"]) == (24, True)
    assert phone.order("save") is None and phone.order("course", COURSE) is None
    assert phone.get("/api/course") == COURSE
    state = board.state()
    assert (state["mode"], state["unsaved"], state["ticks"]["late"]) == ("engaged", [], 0)
    assert list(state["notes"]) == ["wifi"]


def test_a_tick_can_run_between_any_two_modules_that_a_phone_has_loaded(aboard):
    board = aboard(profile="pico-2-w-racer")
    board.type("import sys; from vanepilot.disk import DISK; use, most = DISK.use, []")
    board.type("count = lambda before, result: most.append(len(sys.modules) - before) or result")
    board.type("DISK.use = lambda *a: count(len(sys.modules), use(*a))")
    phone = Phone(board)
    assert phone.get("/api/mission") == [] and phone.get("/api/backup")["course"] == {}
    assert phone.order("set", "rig.aoa", 24) is None and phone.order("course", COURSE) is None
    assert board.type("max(most)") == "1"


def test_foreign_large_late_and_repeated_requests_are_refused(aboard):
    board = aboard()
    phone = Phone(board)
    engage = {"order": "engage", "seen": phone.state()["seen"]}
    foreign = [{"Host": "boat.example"}, {"Host": "10.0.0.9"}, {"Origin": "http://boat.example"}]
    for headers in [*foreign, {"Sec_Fetch_Site": "cross-site"}]:
        assert phone.call("/api/order", engage, **headers)[0] == 403
    assert phone.call("/api/state", Host="vanepilot-test.local")[0] == 200
    assert phone.call("/api/order", engage, Content_Type="text/plain")[0] == 400
    assert phone.call("/wifi.cfg")[0] == phone.call("/../wifi.cfg")[0] == 404
    for headers, status in [({"Content_Length": 9000}, 413), ({"Cookie": "a" * 3000}, 431)]:
        other = Phone(board)
        assert other.call("/api/order", engage, **headers)[0] == status
        assert other.ticks_waited <= 3
    board.run(3)
    assert "lost or slow" in phone.call("/api/order", engage)[1]["error"]
    assert phone.state()["mode"] == "standby"

    standby = {"order": "standby", "seen": phone.state()["seen"]}
    board.type("ap.engage(60)")
    turn = {"order": "turn", "arguments": [5], "seen": phone.state()["seen"]}
    assert [phone.call("/api/order", turn)[0] for _ in range(2)] == [200, 400]
    assert phone.state()["values"]["target"] == 55
    since_engaging = {"order": "standby", "seen": phone.state()["seen"]}
    board.run(3)
    assert phone.call("/api/order", standby)[0] == 400  # it was meant for before that order
    assert phone.call("/api/order", since_engaging)[0] == 200


@pytest.mark.parametrize(
    "nonsense",
    [b"\xff\xfe\r\n\r\n", b"GET /\r\n\r\n", b"GET / HTTP/1.1\r\nContent-Length: -1\r\n\r\n"],
)
def test_nonsense_is_refused(aboard, nonsense):
    phone = Phone(aboard())
    phone.socket.sendall(nonsense)
    assert phone.answer()[0] == 400


def test_on_a_shared_network_a_phone_must_pair_and_no_password_comes_out(aboard):
    board = aboard(wifi=SHARED)
    phone = Phone(board)
    assert board.network.radio["joining"] == list(SHARED.values())
    assert "must pair" in phone.order("standby") and phone.call("/api/backup")[0] == 403
    assert "not the board's" in phone.call("/api/pair", {"password": "guess"})[1]["error"]
    assert "wait" in phone.call("/api/pair", WIFI)[1]["error"]
    board.run(1)
    phone.token = phone.call("/api/pair", WIFI)[1]["token"]
    assert phone.order("engage") is None
    board.run(3)
    assert phone.order("standby") is None
    paths = ("state", "backup", "settings", "wiring", "log")
    said = str([phone.get("/api/" + path) for path in paths]) + board.type("ap.check()")
    assert "VPLG" in said and WIFI["password"] not in said and "marina's own" not in said


def test_a_board_that_cannot_join_makes_its_own_network_but_only_in_standby(aboard):
    board = aboard(wifi=SHARED)
    board.network.in_range = False
    board.type("ap.engage()")
    board.run(35)
    assert "own network" not in board.network.radio
    board.type("ap.standby()")
    board.run(35)
    assert board.network.radio["own network"] and board.state()["ticks"]["late"] == 0


def test_a_damaged_password_starts_no_network_and_the_pilot_still_sails(aboard):
    board = aboard(files={"wifi.cfg": b"rubbish"})
    assert board.network.radio == {} and board.type("ap.engage()") == ""
    assert "has not started" in board.state()["notes"]["wifi"]


def test_a_sleeping_phone_and_a_flooding_one_delay_no_tick_and_lock_nobody_out(aboard):
    """SOAK_MINUTES makes it longer."""
    board = aboard()
    board.type("ap.engage()")
    board.cast_off()
    phone, flood = Phone(board), [Phone(board, "127.0.0.3") for _ in range(3)]
    heaps, waits, sleepers = [], [], []

    def flood_once():
        for each in flood:
            try:
                each.drain()
                each.send("/api/state")
            except OSError:
                each.socket.close()
                each.connect()

    for _ in range(3 * int(os.environ.get("SOAK_MINUTES", "1"))):
        sleepers = [*sleepers[-2:], Phone(board, "127.0.0.2")]
        sleepers[-1].send("/cockpit.js")  # and it never reads the answer
        for _ in range(40):
            flood_once()
            phone.state()
            waits.append(phone.ticks_waited)
        heaps.append(int(board.type("import gc; gc.collect(); print(gc.mem_alloc())").split()[-1]))
    state = board.state()
    assert (state["mode"], state["ticks"]["late"], board.network.waits) == ("engaged", 0, 0)
    assert "link" not in state["notes"]
    print(
        f"ticks waited: mean {sum(waits) / len(waits):.1f}, most {max(waits)}; heaps {heaps[::9]}"
    )
    assert max(waits) < 20 and heaps[-1] < heaps[1] + 20_000


def hold(phone, press, seconds):
    seen, until = phone.seen, phone.board.boat.now + 1e6 * seconds
    while phone.board.boat.now < until:
        seen = phone.call("/api/hold", {"press": press, "held": True, "seen": seen})[1]["seen"]


def test_a_motor_jogs_only_while_a_finger_is_held_down(aboard):
    board = aboard()
    phone = Phone(board)
    assert phone.order("jog", "helm", 1, "first") is None
    hold(phone, "first", 0.6)
    assert board.boat.effort("helm")[0] == pytest.approx(0.4, abs=0.01)
    board.run(0.4)  # from the tick after the last word was heard
    assert board.powered() == set()
    phone.seen = phone.state()["seen"]
    hold(phone, "first", 0.3)  # a link that comes back must not start it again
    assert board.powered() == set()
    phone.order("jog", "helm", -1, "second")
    hold(phone, "second", 2.3)
    assert board.powered() == set()
    phone.order("engage")
    assert "standby" in phone.order("jog", "helm", 1, "third")


def test_a_calibration_whose_finger_is_lifted_stops_and_changes_nothing(aboard):
    board = aboard()
    before, phone = (board.disk / "calibration.cfg").read_bytes(), Phone(board)
    phone.order("calibrate", "rudder")
    for angle in (0, 35, -35, 0):
        while not (question := phone.get("/api/job")["question"]):
            pass
        board.vessel.rudder.place(angle)
        phone.order("answer", question["number"], "press")
    assert question["kind"] == "move" and "answered" in phone.order("answer", 1, "")
    board.run(0.4)
    assert board.powered() == set() and "let go" in phone.get("/api/job")["failure"]
    assert (board.disk / "calibration.cfg").read_bytes() == before


def test_a_backup_restores_another_board_and_a_bad_one_changes_nothing(aboard):
    phone = Phone(aboard(settings={"rig.aoa": 23}))
    phone.order("course", COURSE)
    backup = phone.get("/api/backup")
    new = aboard(stored=("wiring",))
    other = Phone(new)
    for spoilt in ({"version": 2}, {"calibration": {"vane.zero": "x"}}, {"course": {"marks": 1}}):
        assert other.order("restore", backup | spoilt)
    assert not (new.disk / "settings.cfg").exists()
    assert other.order("restore", backup) is None
    new.run(3)
    assert Phone(new).get("/api/backup") == backup and new.type("ap.engage()") == ""
