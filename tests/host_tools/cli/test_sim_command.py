import json
import re

import pytest

from support.paths import shared


def test_sim_sails_the_tour_and_writes_one_self_contained_page(vanepilot, tmp_path):
    card = json.loads(vanepilot("sim", "--json"))
    assert card["aoa_in_band_pct"] > 90
    assert card["alarms"] == []
    assert [path.name for path in tmp_path.iterdir()] == ["vanepilot-sim.html"]
    page = (tmp_path / "vanepilot-sim.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("<svg", "tack", "gybe", "Angle of attack", "Energy"))
    assert not re.search(r'(src|href)="(?!#|data:)', page)


def test_a_boats_name_stays_text(vanepilot, tmp_path):
    (tmp_path / "b.toml").write_text('name = "<script>$x^$\\u001b[2J"\nboat.length = 4')
    assert "\x1b" not in vanepilot("sim", "--boat", "b.toml", "--duration", 5)
    assert "<script>" not in (tmp_path / "vanepilot-sim.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["j105-race-damaged", "psaros33-geneva", "rob-downwind-mux"])
def test_she_sails_in_the_wind_of_a_real_log(vanepilot, name):
    card = json.loads(vanepilot("sim", "--json", "--wind", shared(f"nmea/{name}.nmea")))
    assert card["mean_speed_kn"] > 2
    assert card["max_heel_deg"] < 22


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--boat", "yawl"], "no boat 'yawl'.*catamaran"),
        (["--wind", "none.nmea"], "cannot read none.nmea"),
        (["--set", "rig.aoa=99"], "rig.aoa must be"),
        (["--set", "rig.aoa"], "NAME=VALUE"),
        (["--duration", "nan"], "--duration"),
        (["--report", "no/such/folder.html"], "cannot write"),
    ],
)
def test_bad_input_gets_a_plain_message(vanepilot, arguments, message):
    with pytest.raises(SystemExit, match=message):
        vanepilot("sim", *arguments)
