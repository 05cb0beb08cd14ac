import ast

from support.paths import FIRMWARE
from vanepilot_tools.device.slim import slim_package


def test_slimming_leaves_every_call_and_raise_on_its_own_line():
    sources = {
        path.relative_to(FIRMWARE).as_posix(): path.read_text(encoding="utf-8")
        for path in (FIRMWARE / "vanepilot").rglob("*.py")
    }

    def lines(source):
        kinds = (ast.Call, ast.Raise, ast.Return)
        return sorted(
            node.lineno
            for node in ast.walk(ast.parse(source))
            if isinstance(node, kinds) and ast.unparse(node) != "raise NotImplementedError"
        )

    slim = {path: new for path, new in slim_package(sources)[0].items() if path in sources}
    assert len(slim) > 80
    for path, (_, source) in slim.items():
        assert lines(source) == lines(sources[path]), path
