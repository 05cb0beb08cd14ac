"""Joins a module's seldom-used strings into one, since each string costs a board 28 bytes more."""

import ast

from vanepilot_tools.device.cold import COLD_FUNCTIONS, swap_constants

_INTERNED = 10  # MicroPython keeps strings up to this length with its names
# Cutting a string out takes time, so this is done only in and for these.
_COLD_FUNCTIONS = (*COLD_FUNCTIONS, "check", "_unready", "_load_parts")
_COLD_CALLS = (
    "sound", "trip", "freeze", "_fail", "_reject", "print", "borrow", "Refused", "OSError",
)  # fmt: skip


def _is_cold(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).rpartition(".")[2] in _COLD_CALLS
    if isinstance(node, ast.Assign):  # an alarm's words, too long for the line that raises it
        return ast.unparse(node.targets[0]) == "cause"
    return isinstance(node, ast.Raise) or (
        isinstance(node, ast.FunctionDef) and node.name in _COLD_FUNCTIONS
    )


def _text(node: ast.AST) -> str:
    value = node.value if isinstance(node, ast.Constant) else None
    return value if isinstance(value, str) and len(value) > _INTERNED and value.isascii() else ""


def join_cold_text(module: ast.Module) -> None:
    functions = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
    places = [node for function in functions for node in ast.walk(function) if _is_cold(node)]
    cold = {node for place in places for node in ast.walk(place) if _text(node)}
    warm = {_text(node) for node in ast.walk(module) if node not in cold}
    texts = sorted({_text(node) for node in cold} - warm)
    joined = "".join(texts)

    def cut(node: ast.Constant) -> str | None:
        if (text := _text(node)) not in texts:
            return None
        start = joined.index(text)
        return f"{joined!r}[{start}:{start + len(text)}]"

    if len(texts) > 1:
        swap_constants(module, cut)
