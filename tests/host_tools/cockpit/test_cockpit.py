"""The cockpit in headless Chromium, on the simulator and on the firmware over a pseudo-terminal."""

import http.client
import json
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from vanepilot_tools.sim.boat import load_boat

expect.set_options(timeout=20_000)


@pytest.fixture
def cockpit(tmp_path):
    """Starts the real command, and gives its address."""
    started = []

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "vanepilot_tools",
            "cockpit",
            "--no-browser",
            "--http-port",
            "0",
        ]
        start.process = subprocess.Popen(
            [*command, *arguments], cwd=tmp_path, stdout=subprocess.PIPE, text=True
        )
        started.append(start.process)
        return start.process.stdout.readline().split()[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def page():
    browser = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not browser:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
        errors, hosts = [], set()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        yield page
        assert (errors, hosts) == ([], {"127.0.0.1"})


def call(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=10)
    headers = {
        "Content-Type": "application/json",
        **{k.replace("_", "-"): v for k, v in headers.items()},
    }
    connection.request("GET" if body is None else "POST", path, body and json.dumps(body), headers)
    response = connection.getresponse()
    return response.status, json.loads(response.read())


def state(address):
    while "mode" not in (found := call(address, "/api/state")[1]):
        time.sleep(0.1)
    return found


def test_buttons_and_keys_sail_the_simulated_boat(cockpit, page):
    page.goto(cockpit())
    expect(page.locator("#course")).to_have_text("60° stbd")
    expect(page.locator("#aoa-dial .reading")).to_have_text(re.compile(r"2\d°"))
    expect(page.locator("#alpha-dial")).to_be_hidden()
    page.keyboard.press("Shift+ArrowRight")
    expect(page.locator("#course")).to_have_text("50° stbd")
    page.keyboard.press("t")
    expect(page.locator("[data-order=tack]")).to_have_class(re.compile("armed"))
    expect(page.locator("#mode")).to_have_text("Engaged")
    page.keyboard.press("t")
    expect(page.locator("#mode")).to_have_text("Tacking")
    page.keyboard.press("Escape")
    expect(page.locator("#mode")).to_have_text("Standby")
    page.click("[data-degrees='1']")
    expect(page.locator("#message")).to_contain_text("not engaged")


def test_settings_are_edited_undone_and_saved_and_text_stays_text(cockpit, page, tmp_path):
    (tmp_path / "mine.toml").write_text('name = "<img src=x onerror=alert(1)>"\nboat.length = 6')
    page.goto(cockpit("--boat", "mine.toml"))
    expect(page.locator("#name")).to_contain_text("<img src=x")
    page.click("#settings summary")
    box = page.locator("[name='rig.aoa']")
    expect(page.locator("label", has=box)).to_contain_text("middle of the band (2 to 45 deg)")
    for typed, shown in (("99", "26"), ("24", "24"), ("28", "28")):
        with page.expect_response("**/api/settings"):
            box.fill(typed)
            box.press("Enter")
        expect(box).to_have_value(shown)
        page.wait_for_timeout(200)
    page.click("#undo")
    expect(box).to_have_value("24")
    expect(page.locator("#unsaved")).to_have_text("Not saved: rig.aoa")
    page.click("#save")
    expect(page.locator("#unsaved")).to_contain_text("Everything is saved")
    assert load_boat(str(tmp_path / "mine.toml"))["rig.aoa"] == 24


def test_a_failure_and_a_squall_can_be_rehearsed_on_a_phone_at_night(cockpit, page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(cockpit("--boat", "rotor"))
    expect(page.locator("#alpha-dial .reading")).to_have_text(re.compile(r"2\.\d"))
    page.click("#theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(0, 0, 0)")
    page.click("#rehearse summary")
    page.fill("[name=speed]", "10")
    page.click("[name=squall]")
    expect(page.locator("#power")).to_have_text(re.compile(r"^\d\d?%"))
    page.check("[name=vane_missing]")
    expect(page.locator("#alarms")).to_contain_text("Vane lost")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    expect(page.locator("#standby")).to_be_in_viewport()


def test_a_server_that_hangs_shows_as_a_lost_link_with_no_numbers(cockpit, page):
    page.goto(cockpit())
    expect(page.locator("#speed")).to_contain_text("kn")
    cockpit.process.send_signal(signal.SIGSTOP)
    expect(page.locator("#link")).to_be_visible()
    assert set(page.locator("dd, #aoa-dial .reading").all_text_contents()) == {"—"}
    expect(page.locator("[data-order=tack]")).to_be_disabled()
    cockpit.process.send_signal(signal.SIGCONT)
    expect(page.locator("#speed")).to_contain_text("kn")


def test_the_same_page_works_a_board_and_shows_a_pulled_cable(cockpit, page, power_up):
    board = power_up()
    board.type("ap.pilot.log.sound('odd', '<b>bold</b>')")
    board.free = True
    page.goto(cockpit("--port", board.port))
    expect(page.locator("#alarms li")).to_have_text("Odd: <b>bold</b>")
    expect(page.locator("#rehearse")).to_be_hidden()
    page.click("[data-order=engage]")
    expect(page.locator("#mode")).to_have_text("Engaged")
    page.click("#settings summary")
    page.fill("[name='helm.response']", "3")
    page.keyboard.press("Enter")
    expect(page.locator("#unsaved")).to_have_text("Not saved: helm.response")
    page.reload()
    expect(page.locator("#mode")).to_have_text("Engaged")
    assert board.powered() == {"helm", "rig"}
    board.unplug()
    expect(page.locator("#mode")).to_have_text("No link")


def test_foreign_hosts_origins_and_late_orders_are_refused(cockpit):
    address = cockpit()
    cruise = {"order": "cruise", "seen": state(address)["seen"]}
    for headers in (
        {"Host": "boat.example"},
        {"Origin": "http://boat.example"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ):
        assert call(address, "/api/order", cruise, **headers)[0] == 403
        assert call(address, "/api/state", **headers)[0] == 403
    assert call(address, "/api/order", cruise, Content_Type="text/plain")[0] == 400
    for body in (
        {**cruise, "seen": cruise["seen"] - 10},
        {**cruise, "order": "restart"},
        [1],
        {**cruise, "order": "turn", "arguments": ["x"]},
    ):
        assert call(address, "/api/order", body)[0] == 400
    assert call(address, "/api/sim", {"control": "wind", "value": 999})[0] == 400
    assert state(address)["mode"] == "engaged"
    assert call(address, "/api/order", {"order": "standby"})[0] == 200


def test_opening_it_to_a_network_needs_the_token(cockpit, page):
    address = cockpit("--listen", "127.0.0.1")
    assert call(address, "/api/state")[0] == 403
    assert call(address, "/api/order", {"order": "standby"}, Authorization="Bearer guess")[0] == 403
    page.goto(address)
    expect(page.locator("#mode")).to_have_text("Engaged")


def test_a_browser_that_stalls_does_not_hold_up_the_boat(cockpit):
    address = cockpit()
    before = state(address)["seconds"]
    with socket.create_connection(("127.0.0.1", urlsplit(address).port)) as stalled:
        stalled.sendall(
            b"GET /api/settings HTTP/1.1\r\nHost: localhost\r\n\r\nPOST /api/order HTTP/1.1\r\n"
        )
        for _ in range(200):
            if state(address)["seconds"] > before + 1:
                break
            time.sleep(0.1)
        assert state(address)["seconds"] > before + 1


@pytest.mark.parametrize("size", [(360, 740), (1280, 800)], ids=["phone", "desktop"])
def test_no_control_moves_for_an_alarm_and_the_vital_ones_stay_in_view(
    cockpit, page, power_up, size
):
    board = power_up()
    board.type("ap.engage(60)")
    board.free = True
    page.set_viewport_size({"width": size[0], "height": size[1]})
    page.goto(cockpit("--port", board.port))
    expect(page.locator("#volts")).to_contain_text("V")
    expect(page.locator("#course")).to_have_text("60° stbd")

    def places():
        return [b.bounding_box() for b in page.locator("header > button, #controls button").all()]

    before, mounting = places(), board.boat.mounting
    mounting.cut.add("vane")
    expect(page.locator("#alarms li")).to_have_count(1)
    expect(page.locator("#course")).to_have_text(re.compile(r"^\d{3}° compass$"))
    assert places() == before
    mounting.chips["boom"].present = mounting.chips["rudder"].present = False
    expect(page.locator("#alarms li")).to_have_count(3)
    assert places() == before
    page.click("#settings summary")
    page.locator("[name='vmg.run20']").scroll_into_view_if_needed()
    for vital in ("#mode", "#alarms li >> nth=2", "#standby", "#feather"):
        expect(page.locator(vital)).to_be_in_viewport(ratio=0.9)


def test_a_course_is_drawn_while_she_sails_it(cockpit, page):
    page.goto(cockpit("--scenario", "triangle"))
    expect(page.locator("#chart figcaption")).to_contain_text("For mark 1")
    page.click("[data-order=engage]")
    expect(page.locator("#chart")).to_be_hidden()
    page.dblclick("[data-order=hold_station]")
    expect(page.locator("#chart figcaption")).to_contain_text("On station")
