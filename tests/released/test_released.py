"""The two promises: what a release offered keeps working, and what it stored still opens.

Each folder here is named for a released commit, and holds files that its own code wrote.
"""

import json
from pathlib import Path

import pytest

from support.public import firmware_words, keys, surface
from vanepilot_tools.analysis.logs import open_log
from vanepilot_tools.boatfile import load_profile, load_tables, same

FIRST = Path(__file__).parent / "dba78e5"
PUBLIC = json.loads((FIRST / "public.json").read_text())
STORED = {path.name: path.read_bytes() for path in sorted(FIRST.glob("*.cfg"))}
TABLES = [
    json.loads(STORED[f"{n}.cfg"].split(b"\n")[1]) for n in ("settings", "wiring", "calibration")
]


def test_every_released_name_is_still_offered():
    for kind, names in surface().items():
        assert set(PUBLIC[kind]) - set(names) == set(), kind


def test_every_released_module_is_still_imported_on_a_board(power_up):
    assert power_up().type("import " + ", ".join(PUBLIC["modules"])) == ""


def test_every_released_alarm_is_still_in_the_firmware():
    words = firmware_words()
    for alarm in PUBLIC["alarms"]:
        part, _, ending = alarm.rpartition("_")
        assert alarm in words or {part, "_" + ending} <= words, alarm


@pytest.mark.parametrize(
    "command",
    [
        ["sim", "--duration", 40],
        ["soak", "--hours", 0.25],
        ["log", FIRST / "day.vplog"],
        ["replay", FIRST / "day.vplog"],
        ["rotor", "--length", 6, "--weight", 700, "--speed", 8, "--wind", 12],
    ],
    ids=lambda command: command[0],
)
def test_every_released_json_key_is_still_printed(vanepilot, command):
    printed = json.loads(vanepilot(*command, "--json"))
    assert set(PUBLIC["json"][command[0]]) - set(keys(printed)) == set()


def test_a_board_sails_on_what_the_first_release_stored(power_up):
    board = power_up(
        stored=(), files=STORED, wiring=dict.fromkeys(load_profile("pico")) | TABLES[1]
    )
    assert "Do it again: ap.calibrate('compass')" in board.type("ap.status()")
    assert json.loads(board.type("ap.request('[\"tables\"]')"))["result"] == TABLES
    assert board.type("ap.engage(70)") == ""
    board.cast_off()
    board.run(30)
    assert (board.vessel.awa, board.vessel.aoa) == pytest.approx((70, 24), abs=4)
    assert set(PUBLIC["json"]["state"]) - set(keys(board.state())) == set()


def test_its_boat_file_opens_whole():
    for found, stored in zip(load_tables(str(FIRST / "boat.toml")), TABLES, strict=True):
        assert found.keys() == stored.keys()
        assert all(same(found[name], stored[name]) for name in stored)


def test_its_log_and_csv_open_whole():
    log = open_log(FIRST / "day.vplog")
    samples, from_csv = list(log), list(open_log(FIRST / "day.csv"))
    assert (len(samples), len(log.events), log.skipped) == (8, 2, {})
    assert log.settings == TABLES[0]
    assert len(list(open_log(FIRST / "day.vplog", full_rate=True))) == 160
    for name in ("time", "awa", "boom", "heel", "volts", "target"):
        column = [getattr(sample, name) for sample in samples]
        assert [getattr(sample, name) for sample in from_csv] == pytest.approx(column, abs=0.01)
