"""Gives the firmware's inner modules short names on the board.

A board keeps each module's dotted name and its file's path in memory for ever, and a package costs
as much as a small module. Tracebacks still name the source file.
"""

import ast
from collections import Counter

# Programs import these by name, so each leaves a stub that points to its new place.
PUBLIC = (
    "vanepilot.safety.guard", "vanepilot.board.loop", "vanepilot.board.console",
    "vanepilot.board.wiring_rows", "vanepilot.board.pin_rules",
)  # fmt: skip
# A rig's drive is loaded by a name that is worked out, so these must keep their last word.
_DRIVES = "vanepilot.control.rig."


def dotted(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def short_names(modules: dict[str, ast.Module]) -> dict[str, str]:
    """By dotted name. A module keeps its last word if the board holds that word anyway."""
    nodes = [node for module in modules.values() for node in ast.walk(module)]
    held = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    leaves = {dotted(path): dotted(path).rpartition(".")[2] for path in modules}
    uses, names, numbered = Counter(leaves.values()), {_DRIVES: "vanepilot."}, 0
    for name, leaf in sorted(leaves.items()):
        if name.count(".") < 2:
            continue
        if name.startswith(_DRIVES) or (uses[leaf] == 1 and leaf in held):
            names[name] = f"vanepilot.{leaf}"
        else:
            names[name], numbered = f"vanepilot._{numbered:x}", numbered + 1
    return names


def rename_imports(module: ast.Module, names: dict[str, str]) -> None:
    """In import statements, and in the strings that `load` and `borrow` are given."""
    for node in ast.walk(module):
        if isinstance(node, ast.ImportFrom) and node.module in names:
            node.module = names[node.module]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = names.get(node.value, node.value)


def board_path(path: str, names: dict[str, str]) -> str:
    name = names.get(dotted(path))
    return name.replace(".", "/") + ".py" if name else path


def traceback_name(path: str) -> str:
    """A source file in one of the package's folders is named from that folder.

    That saves heap. The board's explain.py puts the package's name back for `pilot_error`.
    """
    return path.removeprefix("vanepilot/") if path.count("/") > 1 else path
