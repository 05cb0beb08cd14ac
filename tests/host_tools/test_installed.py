"""The wheel, away from the checkout."""

import json
import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from support.paths import ROOT


def test_the_wheel_sails_builds_firmware_and_holds_the_cockpit(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    where = "from vanepilot_tools.shipped_files import PROFILES as p; print(p / 'pico.toml')"
    assert run("-c", where).startswith(str(site))
    assert (site / "vanepilot_tools/shipped/hardware/profiles/pico.toml").exists()
    assert (site / "vanepilot_tools/cockpit/static/index.html").exists()
    card = json.loads(run("-m", "vanepilot_tools", "sim", "--duration", "30", "--json"))
    assert card["mean_speed_kn"] > 5
    run("-m", "vanepilot_tools", "build", "board")
    assert (tmp_path / "board/boot.py").exists() and (
        tmp_path / "board/vanepilot/pilot.mpy"
    ).exists()
