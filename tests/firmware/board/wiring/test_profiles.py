import ast

import pytest

from support.paths import ROOT
from vanepilot.board.models import MODELS, identify, usual_model
from vanepilot.board.wiring import Wiring
from vanepilot.board.wiring.pin_rules import problems
from vanepilot_tools import tomlfile
from vanepilot_tools.boatfile import load_profile
from vanepilot_tools.device.harness import harness
from vanepilot_tools.shipped_files import PROFILES
from vanepilot_tools.sitl.serial_chips import PypilotController, Vesc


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
        ("esp32-psram", {"rig.pwm": 16}, "PSRAM takes it"),
        ("esp32-psram", {"board.chip": "esp32s3"}, "board.chip must be esp32"),
        ("esp32-s3", {"helm.pwm": 25}, "no such pin"),
        ("esp32-s3", {"helm.pwm": 35}, "octal PSRAM"),
        ("esp32-s3", {"helm.pwm": 19}, "console"),
        ("esp32-s3", {"helm.enable": 45}, "whether the chip boots"),
        ("esp32-s3", {"vane.pin": 38}, "analogue"),
        ("pico-2-w", {"panel.led": 25}, "belongs to the radio"),
        ("pico-2", {"i2c0.sda": 5, "i2c0.scl": 4}, "SDA is not on it"),
    ],
)
def test_the_pin_rules_catch_mistakes(profile, changes, why):
    assert why in "; ".join(problems(Wiring({**load_profile(profile), **changes})))


@pytest.mark.parametrize(
    ("machine", "model"),
    [
        ("Raspberry Pi Pico with RP2040", "pico"),
        ("Raspberry Pi Pico W with RP2040", "pico-w"),
        ("Raspberry Pi Pico2 with RP2350", "pico-2"),
        ("Raspberry Pi Pico 2 W with RP2350-RISCV", "pico-2-w"),
        ("Generic ESP32 module with ESP32", "esp32"),
        ("Generic ESP32 module with SPIRAM with ESP32", "esp32-psram"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", "esp32-s3"),
        ("Generic ESP32S3 module with ESP32-S3", "esp32-s3-quad"),
        ("ESP32C3 module with ESP32-C3", None),
        ("linux [GCC 14.2.1] version", None),
    ],
)
def test_each_board_is_told_by_the_name_in_its_stock_image(machine, model):
    assert identify(machine) == model


def test_each_board_has_a_profile():
    profiles = [load_profile(name) for name in tomlfile.shipped(PROFILES)]
    models = {each.get("board.model") or usual_model(each["board.chip"]) for each in profiles}
    assert {row[0] for row in MODELS} - models == {"esp32-s3-quad"}
    assert problems(Wiring(load_profile("esp32-s3")), "esp32-s3-quad") == []


@pytest.mark.parametrize(
    ("profile", "model", "why"),
    [
        ("pico", "pico-w", ""),
        ("pico", "pico-2", ""),
        ("pico-racer", "pico-2-w", ""),
        ("esp32-psram", "esp32", ""),
        ("esp32", "esp32-psram", "rig.pwm cannot be pin 16 on an ESP32 with PSRAM"),
        ("esp32", "esp32-s3", "helm.pwm cannot be pin 25 on an ESP32-S3"),
        ("pico", "esp32", "the wiring is for a Pico, and this is an ESP32"),
    ],
)
def test_stored_wiring_is_judged_by_the_board_that_it_is_on(profile, model, why):
    found = "; ".join(problems(Wiring(load_profile(profile)), model))
    assert why in found and bool(why) == bool(found)


@pytest.mark.parametrize("profile", ["pico-2-w", "esp32-psram", "esp32-psram-rotor", "esp32-s3"])
def test_the_newer_boards_profiles_steer(power_up, profile):
    board = power_up(profile)
    assert board.type("ap.engage(75)") == ""
    board.cast_off()
    board.run(25)
    assert board.vessel.awa == pytest.approx(75, abs=6) and board.state()["alarms"] == {}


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
