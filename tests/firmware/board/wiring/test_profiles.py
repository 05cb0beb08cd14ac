import ast

import pytest

from support.paths import ROOT
from support.serial_chips import PypilotController, Vesc
from vanepilot.board.wiring import Wiring
from vanepilot.board.wiring.pin_rules import problems
from vanepilot_tools import tomlfile
from vanepilot_tools.boatfile import load_profile
from vanepilot_tools.device.harness import harness
from vanepilot_tools.shipped_files import PROFILES


@pytest.mark.parametrize("name", tomlfile.shipped(PROFILES))
def test_each_profile_obeys_its_chip_and_matches_its_drawing(name):
    assert problems(Wiring(tomlfile.read(PROFILES / f"{name}.toml"))) == []
    assert load_profile(name)["vane.sensor"] != "as5600", "plain I2C cannot go up a mast"
    drawing = (ROOT / "hardware" / "drawings" / f"{name}.svg").read_text()
    for (board,), _, (part,) in (map(dict.values, wires) for wires in harness(name)["connections"]):
        for pin, role in zip(board, part, strict=True):
            assert f":{pin}<" in drawing or f">{pin}<" in drawing, "run make harness"
            assert f">{role}<" in drawing, "run make harness"


@pytest.mark.parametrize(
    ("profile", "changes", "why"),
    [
        ("pico", {"helm.dir": 6}, "both use pin 6"),
        ("pico", {"helm.dir": 24}, "does not bring it out"),
        ("pico", {"i2c0.sda": 5, "i2c0.scl": 4}, "SDA is not on it"),
        ("pico", {"nmea.uart": 1}, "TX is not on it"),
        ("pico", {"rudder.channel": 0}, "fixed address"),
        ("pico", {"rudder.channel": None}, "fixed address"),
        ("pico", {"helm.dir": None}, "helm.dir is not set"),
        ("pico", {"rig.pwm": 22, "anemometer.pin": 10}, "PWM signal"),
        ("pico-robot", {"rig.output": "pwm_dir", "rig.dir": 8}, "PWM frequency"),
        ("pico-robot", {"vane.sensor": "pot", "vane.pin": 9}, "analogue"),
        ("esp32", {"helm.enable": 39, "panel.stop": None}, "only an input"),
        ("esp32", {"helm.enable": 0}, "not quiet"),
        ("esp32", {"helm.enable": 7}, "does not have it free"),
        ("esp32", {"vane.pin": 4, "rig.enable": None}, "analogue"),
        ("esp32", {"panel.stop": 12, "panel.buzzer": None}, "whether the chip boots"),
        ("esp32-rotor", {"rotor.uart": 0}, "console"),
        ("esp32-rotor", {"rotor.uart": 1}, "both use UART 1"),
    ],
)
def test_the_pin_rules_catch_mistakes(profile, changes, why):
    assert why in "; ".join(problems(Wiring({**load_profile(profile), **changes})))


def test_the_serial_models_agree_with_the_protocols_own_vectors():
    assert PypilotController.crc(b"123456789") == 0xF7
    assert PypilotController.crc(bytes.fromhex("C7E803")) == 0x9D
    assert Vesc.packet(bytes.fromhex("0800000BB8")).hex() == "02050800000bb8f80403"


def test_boot_py_knows_every_output_and_takes_nothing_else_for_a_pin():
    source = (ROOT / "firmware/boot.py").read_text()
    endings = ast.literal_eval(source.split("OUTPUTS = ")[1].splitlines()[0])
    rows = [row for row in Wiring().all_rows() if row[0].endswith(endings)]
    assert {row[2] for row in rows} == {"pin"}
    assert {"helm.pwm", "rig.pwm2", "rotor.enable", "rig.clutch"} <= {row[0] for row in rows}
