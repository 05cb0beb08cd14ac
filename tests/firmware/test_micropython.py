"""The core, compiled by mpy-cross and run by real MicroPython, against CPython."""

import json
import subprocess

import pytest

from support.paths import FIRMWARE, micropython
from support.seas import voyage
from vanepilot.signals import READINGS

REPLAY = """
import json, sys
sys.path.insert(0, sys.argv[1])
from vanepilot import Pilot, Readings, Settings
from vanepilot.signals import READINGS
with open("passage.json") as file:
    pilot, readings = Pilot(Settings(json.loads(file.readline()))), Readings()
    for line in file:
        order, values = json.loads(line)
        if order:
            getattr(pilot, order[0])(*order[1:])
        for name, value in zip(READINGS, values):
            setattr(readings, name, value)
        drives = pilot.step(readings, 0.05)
        print(drives.rudder, drives.rig, drives.rotor)
"""
ORDERS = {
    20: ["engage", 40],
    600: ["tack"],
    1400: ["engage", -130],
    2200: ["gybe"],
    3400: ["feather"],
}


@pytest.mark.parametrize("preset", ["catamaran", "monohull", "plain-wing", "rotor"])
def test_micropython_gives_the_same_drives_on_a_recorded_passage(preset, compiled, tmp_path):
    trip = voyage(preset)
    pilot = type(trip.pilot)(trip.vessel.boat.settings())
    lines, expected = [json.dumps(pilot.settings.overrides())], []
    for tick in range(3800):
        order = ORDERS.get(tick)
        if order:
            getattr(pilot, order[0])(*order[1:])
        readings = trip.sensors.read(0.05)
        lines.append(json.dumps([order, [getattr(readings, name) for name in READINGS]]))
        drives = pilot.step(readings, 0.05)
        expected += [drives.rudder, drives.rig, drives.rotor]
        trip.vessel.step(drives, 0.05)
    (tmp_path / "passage.json").write_text("\n".join(lines))

    done = subprocess.run(
        [micropython(), "-c", REPLAY, compiled], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    assert sum(map(abs, expected)) > 100
    assert [float(word) for word in done.stdout.split()] == pytest.approx(expected, abs=1e-6)


def test_the_source_also_runs_as_it_is_and_steers_by_the_vane_alone():
    script = """
from vanepilot import Pilot, Readings, Settings
pilot, readings = Pilot(Settings({"boat.length": 7.0})), Readings()
readings.awa = 60.0
for tick in range(30):
    if tick == 20:
        pilot.engage(awa=40)
    drives = pilot.step(readings, 0.05)
print(drives.rudder)
"""
    assert float(subprocess.check_output([micropython(), "-c", script], cwd=FIRMWARE)) > 0.5
