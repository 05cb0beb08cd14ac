"""Our sentences, read by parsers that we did not write."""

import json
import os
import subprocess
from math import degrees

import pynmea2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vanepilot import Readings
from vanepilot.maths import KNOT, wrap
from vanepilot.nmea.encode import Talker

QUADRANTS = [0, 40, 135, 179.99, -0.01, -40, -135, -180]
SIGNAL_K = """
const Parser = require("@signalk/nmea0183-signalk"), parser = new (Parser.default ?? Parser)();
const lines = require("fs").readFileSync(0, "ascii").split("\\n").filter(Boolean);
const values = lines.flatMap((line) => parser.parse(line.trim())?.updates[0].values ?? []);
console.log(JSON.stringify(Object.fromEntries(values.map(({ path, value }) => [path, value]))));
"""


def spoken(awa, seconds=1.0, baud=4800, hertz=1.0):
    seen, talker = Readings(), Talker(baud, hertz)
    seen.awa, seen.aws, seen.heading, seen.boom = awa, 10 * KNOT, awa % 360, awa / 2
    seen.rudder, seen.rotor_rpm, seen.heel = -7.5, -480.0, -12.0
    return b"".join(talker.speak(seen, 0.05) for _ in range(round(seconds / 0.05))).decode()


@pytest.mark.parametrize("awa", QUADRANTS)
def test_pynmea2_reads_every_quadrant(awa):
    read = {m.sentence_type: m for m in (pynmea2.parse(s, check=True) for s in spoken(awa).split())}
    for angle in (read["MWV"].wind_angle, read["HDM"].heading):
        assert 0 <= angle < 360 and abs(wrap(float(angle) - awa)) < 0.06
    assert (read["MWV"].reference, read["MWV"].wind_speed, read["MWV"].wind_speed_units) == (
        "R",
        10,
        "N",
    )
    assert (read["RSA"].rsa_starboard, read["RPM"].speed) == (-7.5, -480)
    transducers = {t.id: float(t.value) for t in map(read["XDR"].get_transducer, range(3))}
    assert transducers == pytest.approx(
        {"BOOM": awa / 2, "AOA": abs(awa) / 2, "ROLL": -12}, abs=0.06
    )


@pytest.mark.skipif("signalk" not in os.environ.get("NODE_PATH", ""), reason="run make signalk")
@pytest.mark.parametrize("awa", QUADRANTS)
def test_signal_k_reads_every_quadrant(awa):
    read = json.loads(
        subprocess.check_output(["node", "-e", SIGNAL_K], input=spoken(awa), text=True)
    )
    for path in ("environment.wind.angleApparent", "navigation.headingMagnetic"):
        assert abs(wrap(degrees(read[path]) - awa)) < 0.06
    assert read["environment.wind.speedApparent"] == pytest.approx(10 * KNOT, rel=1e-3)
    assert degrees(read["steering.rudderAngle"]) == pytest.approx(-7.5)
    assert read["propulsion.shaft_1.revolutions"] == -8


@given(st.sampled_from([1200, 4800, 38400]), st.floats(0.1, 4), st.floats(-180, 180))
def test_it_keeps_within_the_ports_speed(baud, hertz, awa):
    text = spoken(awa, 30, baud, hertz)
    assert 0 < 10 * len(text) / 30 < 0.85 * baud
    assert max(map(len, text.splitlines(keepends=True))) <= 82
