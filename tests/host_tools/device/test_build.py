import ast
import json
import subprocess

import pytest

from support.paths import FIRMWARE, micropython
from vanepilot.board.wiring import Wiring
from vanepilot.settings import Settings
from vanepilot_tools.device.cold_floats import (
    SELDOM_REACHED,
    divide_by_reciprocals,
    divide_cold_floats,
)
from vanepilot_tools.device.lines import on_original_lines
from vanepilot_tools.device.slim import slim_package


def read_sources():
    return {
        path.relative_to(FIRMWARE).as_posix(): path.read_text(encoding="utf-8")
        for path in (FIRMWARE / "vanepilot").rglob("*.py")
    }


def test_slimming_leaves_every_call_and_raise_on_its_own_line():
    sources = read_sources()

    def lines(source):
        return sorted(
            node.lineno
            for node in ast.walk(ast.parse(source))
            if isinstance(node, ast.Call | ast.Raise)
            and ast.unparse(node) != "raise NotImplementedError"
        )

    slim = {path: new for path, new in slim_package(sources)[0].items() if path in sources}
    assert len(slim) > 80
    for path, (_, source) in slim.items():
        assert lines(source) == lines(sources[path]), path


def test_only_a_statement_that_cannot_fail_gives_up_its_line():
    source = "def f(o, x):\n    o.a = 1\n    o.b = o.c = x\n\n    o.d = 1 / x\n    o.e = o.f\n"
    body = ast.parse(on_original_lines(ast.parse(source))).body[0].body
    assert [statement.lineno for statement in body] == [2, 2, 5, 6]


def test_a_return_keeps_its_line_only_if_it_can_fail():
    source = "def f(o, x):\n    if x:\n        return x\n    if o:\n        return o.a\n"
    tests = ast.parse(on_original_lines(ast.parse(source))).body[0].body
    assert [(test.lineno, test.body[0].lineno) for test in tests] == [(2, 2), (4, 5)]


_READ_ROWS = """
import gc, json
from vanepilot.settings import Settings
from vanepilot.board.wiring_rows import ROWS
gc.collect()
before, settings = gc.mem_alloc(), Settings({"boat.length": 12.0})
gc.collect()
held = gc.mem_alloc() - before
print(json.dumps([held, ROWS, [(settings[row[0]],) + row[2:] for row in settings.all_rows()]]))
"""


def test_a_board_reads_the_same_rows_from_flash_and_holds_little_of_them(compiled):
    printed = subprocess.check_output([micropython(), "-c", _READ_ROWS], cwd=compiled)
    held, wiring, rows = json.loads(printed)
    assert wiring == json.loads(json.dumps(Wiring().all_rows()))
    settings = Settings({"boat.length": 12.0})
    for (value, *details), row in zip(rows, settings.all_rows(), strict=True):
        assert value == pytest.approx(settings[row[0]])
        assert repr(details) == repr([row[2], list(row[3]), row[4]])
    assert held < 25_000  # in 64 bits; whole rows take twice that


def test_a_float_that_only_configure_uses_becomes_a_quotient_of_the_same_value():
    module = ast.parse(
        "def configure(x): return x**0.7, -0.86 * x, 0.3, 1e-7\ndef step(x): return 0.3 * x"
    )
    divide_cold_floats(module, "vanepilot/control/helm.py")
    source, made = ast.unparse(module), {}
    exec(source, made)
    assert made["configure"](3) == (3**0.7, -0.86 * 3, 0.3, 1e-7)
    assert "0.7" not in source and "0.86" not in source and source.count("0.3") == 2


def test_a_reciprocal_that_is_only_multiplied_by_becomes_a_division():
    module = ast.parse("def f(x): return 0.25 * x * 3, x * 0.2, 0.5 * x, x > 0.5, 0.1 * 0.125")
    divide_by_reciprocals(module)
    source, made = ast.unparse(module), {}
    exec(source, made)
    assert made["f"](10) == (7.5, 2.0, 5.0, True, 0.0125)
    assert "0.2" not in source and source.count("0.5") == 2


def test_each_function_listed_as_seldom_reached_is_still_in_the_firmware():
    source = "".join(read_sources().values())
    assert [name for name in SELDOM_REACHED if f"def {name}(" not in source] == []


def test_private_constants_that_share_a_line_are_written_in_place():
    source = "_A, _B = 2.5, 'b'\nC, D = 3, 4\ndef f(): return _A, _B, C, D\n"
    slim, made = slim_package(read_sources() | {"vanepilot/x.py": source})[0], {}
    exec(slim["vanepilot/x.py"][1], made)
    assert made["f"]() == (2.5, "b", 3, 4)
    assert made.keys() == {"__builtins__", "C", "D", "f"}
