"""The core, compiled by mpy-cross and run by real MicroPython, against CPython."""

import json
import subprocess

import mpy_cross
import pytest

from support.paths import FIRMWARE, micropython
from support.seas import voyage
from vanepilot.signals import READINGS

REPLAY = """
import json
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


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mpy")
    for source in (FIRMWARE / "vanepilot").rglob("*.py"):
        target = folder / source.relative_to(FIRMWARE).with_suffix(".mpy")
        target.parent.mkdir(parents=True, exist_ok=True)
        assert mpy_cross.run("-o", str(target), str(source)).wait() == 0
    return folder


@pytest.mark.parametrize("preset", ["catamaran", "monohull", "plain-wing", "rotor"])
def test_micropython_gives_the_same_drives_on_a_recorded_passage(preset, compiled):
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
    (compiled / "passage.json").write_text("\n".join(lines))

    done = subprocess.run(
        [micropython(), "-c", REPLAY], cwd=compiled, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    assert sum(map(abs, expected)) > 100
    assert [float(word) for word in done.stdout.split()] == pytest.approx(expected, abs=1e-6)
