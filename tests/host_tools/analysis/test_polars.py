import csv
import json

import pytest

from support.nmea import beam_reach_log
from support.paths import shared
from vanepilot_tools.analysis import raz
from vanepilot_tools.analysis.polar import Point, Polar
from vanepilot_tools.analysis.polar_files import read_polar
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.boat import load_boat

GRID = "twa/tws;6;10\n45;4.1;5.5\n90;5.2;7.25\n150;3.9;6\n"
PAIRS = "6 45 4.1 90 5.2 150 3.9\n10 45 5.5 90 7.25 150 6\n"
RAZ = {
    (10, 0.008): (6.98, 11.54, 14.11, 14.49, 12.46, 9.31),
    (20, 0.003): (15.71, 25.74, 31.24, 31.76, 26.78, 18.93),
}


@pytest.mark.parametrize(("wind", "eta"), RAZ)
def test_razs_tables_and_one_measurement_fills_the_rest(wind, eta):
    angles = range(30, 181, 30)
    assert [raz.speed(wind, twa, eta) for twa in angles] == pytest.approx(RAZ[wind, eta], abs=0.01)
    curve = Polar([Point(wind, 30, RAZ[wind, eta][0])]).filled().curves[wind]
    assert [point.speed for point in curve[::3]] == pytest.approx(RAZ[wind, eta], rel=0.002)
    assert [point.measured for point in curve] == [True] + [False] * 15


@pytest.mark.parametrize(
    "text",
    [
        GRID,
        GRID.replace(";", "\t").upper(),
        GRID.replace(";", ","),
        GRID.replace(";", "  "),
        GRID.replace(".", ",").replace("\n", ";;\r\n;;;\r\n"),
        GRID.replace("twa/tws", ""),
        GRID.replace("twa/tws", "").replace(";", "\t"),
        "Sunfast 3300, 2024\n# comment\n\n" + GRID.replace("\n45", "\n0;0;0\n45"),
        "tws/twa;45;90;150\n6;4.1;5.2;3.9\n10;5.5;7.25;6\n",
        PAIRS,
        "!Expedition polar\npol Twa0 Bsp0 UpTwa UpBsp\n" + PAIRS,
        PAIRS.replace(" ", "\t").replace(".", ","),
    ],
)
def test_every_layout_reads_the_same(tmp_path, text):
    (tmp_path / "polar").write_bytes(text.encode("utf-16"))
    curves = read_polar(tmp_path / "polar").curves
    assert {tws: [p[1:3] for p in curve] for tws, curve in curves.items()} == {
        6: [(45, 4.1), (90, 5.2), (150, 3.9)],
        10: [(45, 5.5), (90, 7.25), (150, 6)],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRID.replace("7.25", "fast"), "line 3: 'fast'"),
        (GRID.replace(";", ",").replace(".", ","), "line 2.*commas"),
        (GRID + "90;2;3\n", "line 5: a second"),
        (GRID.replace("150", "250"), "line 4.*out of range"),
        (GRID.split("\n", 1)[1], "line 1: with no twa/tws header"),
        ("hello\n", "not a polar"),
    ],
)
def test_an_ambiguous_polar_is_refused_by_line(tmp_path, text, message):
    (tmp_path / "polar").write_text(text)
    with pytest.raises(UserError, match=message):
        read_polar(tmp_path / "polar")


@pytest.mark.parametrize("cell", ["", "#N/A"])
def test_a_spoilt_header_cell_is_named(tmp_path, cell):
    (tmp_path / "polar").write_text(f"twa/tws;6;{cell};10;12\n52;4;5;6;7\n90;5;6;7;8\n")
    with pytest.raises(UserError, match=f"line 1: the header has '{cell}'"):
        read_polar(tmp_path / "polar")


@pytest.mark.parametrize(
    ("name", "knots"),
    [
        ("javelin-expedition.txt", "7.56"),
        ("orc-beat-run-rows.csv", "7.23"),
        ("orc-plain.csv", "5.64"),
        ("sunfast3300-commented.csv", "7.80"),
    ],
)
def test_real_polars(vanepilot, name, knots):
    assert (
        vanepilot("polar", "speed", shared(f"polars/{name}"), "--tws", 10, "--twa", 90)
        == f"{knots} kn\n"
    )
    assert "vmg.beat10" in vanepilot("polar", "targets", shared(f"polars/{name}"))


def test_speed_between_and_beyond_the_table_and_targets_for_the_pilot(vanepilot, tmp_path):
    (tmp_path / "p").write_text(GRID)
    assert vanepilot("polar", "speed", "p", "--tws", 8, "--twa", -120) == "5.59 kn\n"
    assert "filled" in vanepilot("polar", "speed", "p", "--tws", 8, "--twa", 170)
    with pytest.raises(SystemExit, match="closer to the wind"):
        vanepilot("polar", "speed", "p", "--tws", 8, "--twa", 20)
    (tmp_path / "b.toml").write_text("boat.length = 5")
    vanepilot("polar", "targets", "p", "--boat", "b.toml")
    boat = load_boat(str(tmp_path / "b.toml"))
    assert (boat["boat.length"], boat["vmg.beat10"], boat["vmg.run20"]) == (5, 45, 150)


def test_a_simulated_polar_is_drawn_and_its_files_read_back(vanepilot, tmp_path):
    vanepilot("polar", "--winds", "10", "--by", "<me> $x^$")
    assert (tmp_path / "vanepilot-polar.pdf").read_bytes().startswith(b"%PDF")
    assert "<me>" not in (tmp_path / "vanepilot-polar.svg").read_text(encoding="utf-8")
    grids = [read_polar(tmp_path / f"vanepilot-polar.{ending}") for ending in ("pol", "csv")]
    assert grids[0].curves == grids[1].curves
    assert 5 < grids[0].at(10, 90).speed < 8


def test_a_logs_steady_stretches_are_measured_with_the_wind_corrected_for_height(
    vanepilot, tmp_path
):
    (tmp_path / "log").write_text("\n".join(beam_reach_log(200)))

    def points(*options):
        vanepilot("polar", "log", *options)
        with (tmp_path / "vanepilot-polar-points.csv").open() as file:
            return list(csv.DictReader(file))

    plain = points()
    assert [row["source"] for row in plain] == ["measured"] + ["filled"] * 9
    assert [float(plain[0][key]) for key in ("tws_kn", "twa_deg", "speed_kn")] == pytest.approx(
        [10, 90, 5], abs=0.1
    )
    at_ten_metres = 10 * (10 / 20) ** (1 / 7)
    expected = raz.speed(10, 90, raz.eta(at_ten_metres, 90, 5))
    assert float(points("--vane-height", 20)[0]["speed_kn"]) == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("boat", "expected"),
    [
        (
            (20, 300, 19.4, 15.52, 2.5, 3),
            {"diameter_ft": 2.92, "height_ft": 8.83, "power_hp": 1.02},
        ),
        # The book says 37 miles a gallon, but its own formulas give 47.
        (
            (50, 24000, 12.5, 10, 7, 4.5),
            {"diameter_ft": 6.4, "height_ft": 29, "diesel_nm_per_gallon": 47},
        ),
        (
            (120, 18000, 25, 10, 7, 4.5),
            {"diameter_ft": 5.86, "height_ft": 26.4, "diesel_nm_per_gallon": 28},
        ),
    ],
)
def test_norwoods_three_rotors_in_either_units(vanepilot, boat, expected):
    def size(units, *figures):
        names = ("--length", "--weight", "--speed", "--wind", "--alpha", "--aspect")
        options = [word for pair in zip(names, figures, strict=True) for word in pair]
        return json.loads(vanepilot("rotor", "--json", "--units", units, *options))

    imperial = size("imperial", *boat)
    assert {key: imperial["thom"][key] for key in expected} == pytest.approx(expected, rel=0.02)
    metric = size("metric", boat[0] * 0.3048, boat[1] * 0.45359237, *boat[2:])
    assert metric["thom"]["settings"] == imperial["thom"]["settings"]
    assert "confirmed" in metric["caution"] and "endplate" in metric
