"""Writes floats as divisions by whole numbers, which a board need not hold."""

import ast
from fractions import Fraction

from vanepilot_tools.device.cold import COLD_FUNCTIONS, swap_constants

# A division takes time, so this is done only in what the usual Pilot.step seldom or never reaches.
_COLD_MODULES = (
    "/manoeuvre.py", "/meter.py", "/weave.py", "/display.py", "/board/", "/nmea/", "/drivers/",
)  # fmt: skip
# These reach a float of their own only in a turn, with a fault or with no sensor; or else in so few
# ticks that the heap saved is worth the time.
SELDOM_REACHED = (
    "_check_current", "_check_log", "_check_vane", "_coming_wind", "_end", "_examine",
    "_gauge_swing", "_is_fresh", "_miss", "_reject", "_schedule", "_weigh", "after_luffing",
    "battery", "course", "dead", "exact", "helm", "is_late", "keep_down", "meet_stop", "spin_down",
    "trailing", "unanswered", "weather",
)  # fmt: skip
# Any float holds these exactly, so their quotient rounds as the decimal does.
_LARGEST = 10_000


def _floats(tree: ast.AST) -> dict[ast.AST, float]:
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return {node: node.value for node in constants if isinstance(node.value, float)}


def divide_by_reciprocals(module: ast.Module) -> None:
    """Where a module only ever multiplies by 0.25, it can as quickly divide by 4."""
    products: dict[ast.AST, tuple[ast.BinOp, ast.expr]] = {
        factor: (node, other)
        for node in ast.walk(module)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        for factor, other in ((node.left, node.right), (node.right, node.left))
    }
    floats = _floats(module)
    held_anyway = {value for node, value in floats.items() if node not in products}
    for factor, value in floats.items():
        over, under = Fraction(str(value)).as_integer_ratio()
        if value not in held_anyway and over == 1 and under <= _LARGEST:
            product, other = products[factor]
            if isinstance(product.op, ast.Mult):  # not if its other factor was one too
                product.left, product.op = other, ast.Div()
                product.right = ast.copy_location(ast.Constant(under), other)


def divide_cold_floats(module: ast.Module, path: str) -> None:
    wholly_cold = any(part in path for part in _COLD_MODULES)
    cold = {
        node
        for function in ast.walk(module)
        if isinstance(function, ast.FunctionDef)
        and (function.name in COLD_FUNCTIONS + SELDOM_REACHED or wholly_cold)
        for node in _floats(function)
    }
    held_anyway = {value for node, value in _floats(module).items() if node not in cold}

    def quotient(node: ast.Constant) -> str | None:
        if node not in cold or node.value in held_anyway:
            return None
        over, under = Fraction(str(node.value)).as_integer_ratio()
        return f"{over} / {under}" if max(over, under) <= _LARGEST else None

    swap_constants(module, quotient)
