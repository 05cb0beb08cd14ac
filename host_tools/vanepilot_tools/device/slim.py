"""Removes from the firmware what only a reader or a type checker needs.

A board holds every name that a module mentions in memory, whether or not it is used. This leaves
the behaviour alone: the tests run the result under MicroPython against CPython running the source.
"""

import ast
import re
from copy import copy

from vanepilot_tools.device.cold_floats import divide_by_reciprocals, divide_cold_floats
from vanepilot_tools.device.cold_text import join_cold_text
from vanepilot_tools.device.flatten import PUBLIC, board_path, rename_imports, short_names
from vanepilot_tools.device.lines import on_original_lines

# Owners and their programs call into these, perhaps with arguments by name.
_PUBLIC = ("vanepilot/pilot.py", "vanepilot/orders.py", "/table.py", "/console/__init__.py")
_PUBLIC_CONSTANTS = ("/guard.py", "/maths.py")
# Elsewhere a number's type may matter, as it does in a row of settings.
_ONLY_SUMS = (
    "/control/", "/estimate/", "/safety/", "/coaching/", "/pilot.py", "t/orders.py", "/sensors/",
    "/drivers/", "/nmea/", "/motors.py", "/recorder.py", "/navigation/", "/remote.py",
)  # fmt: skip
# Drives are set straight from these modules' zeros and ones.
_GIVE_FLOATS = ("/guard.py",)
_CONSTANT = re.compile(r"_?[A-Z][A-Z0-9_]*")


class _Slimmer(ast.NodeTransformer):
    def __init__(self, constants: dict[str, ast.expr]) -> None:
        self._constants = constants

    def visit_Name(self, node: ast.Name) -> ast.expr:
        found = self._constants.get(node.id)
        return ast.copy_location(copy(found), node) if found else node

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        if ast.unparse(node.body[-1]) == "raise NotImplementedError":
            return ast.copy_location(ast.Pass(), node)
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None:
            return ast.copy_location(ast.Pass(), node)
        return self.generic_visit(ast.copy_location(ast.Assign([node.target], node.value), node))

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        is_docstring = isinstance(node.value, ast.Constant)
        return ast.copy_location(ast.Pass(), node) if is_docstring else self.generic_visit(node)


def _use_whole_numbers(module: ast.Module, least: int) -> None:
    """A float in a module takes 20 bytes of heap, and a small int none. Sums come out the same."""
    for node in ast.walk(module):
        if isinstance(node, ast.Constant) and isinstance(node.value, float):  # noqa: SIM102
            if least <= node.value <= 1000 and node.value.is_integer():
                node.value = int(node.value)


def _singly(statement: ast.stmt) -> list[ast.stmt]:
    """Private constants that share a line, each as if it had its own."""
    match statement:
        case ast.Assign(targets=[ast.Tuple(elts=names)], value=ast.Tuple(elts=values)) if all(
            _is_private(ast.unparse(name)) and isinstance(value, ast.Constant)
            for name, value in zip(names, values, strict=True)
        ):
            pairs = zip(names, values, strict=True)
            return [ast.copy_location(ast.Assign([n], v), statement) for n, v in pairs]
    return [statement]


def _constants(module: ast.Module) -> dict[str, ast.Constant]:
    return {
        statement.targets[0].id: statement.value
        for statement in module.body
        if isinstance(statement, ast.Assign)
        and isinstance(statement.value, ast.Constant)
        and isinstance(statement.targets[0], ast.Name)
        and _CONSTANT.fullmatch(statement.targets[0].id)
    }


def _shared_constants(modules: dict[str, ast.Module]) -> dict[str, dict[str, ast.Constant]]:
    """For each module, the constants that cost less written out than looked up by name."""
    nodes = [node for module in modules.values() for node in ast.walk(module)]
    by_name = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    by_name |= {
        str(node.value) for node in nodes if isinstance(node, ast.Constant)
    }  # as in __all__
    return {
        path: {
            name: constant
            for name, constant in _constants(module).items()
            if name[0] == "_" or not (name in by_name or path.endswith(_PUBLIC_CONSTANTS))
        }
        for path, module in modules.items()
    }


def _stripped(
    module: ast.Module, path: str, shared: dict[str, dict[str, ast.Constant]]
) -> ast.Module:
    constants: dict[str, ast.expr] = dict(shared[path])
    for statement in module.body:
        if isinstance(statement, ast.ImportFrom):
            home = str(statement.module).replace(".", "/")
            offered = shared.get(home + ".py") or shared.get(home + "/__init__.py", {})
            constants |= {a.name: offered[a.name] for a in statement.names if a.name in offered}
    dropped = (*(f"{name} =" for name in shared[path]), "TYPE_CHECKING =", "if TYPE_CHECKING:")
    module.body = [s for s in module.body if not ast.unparse(s).startswith(dropped)]
    _Slimmer(constants).visit(module)
    if any(folder in path for folder in _ONLY_SUMS):
        _use_whole_numbers(module, 2 if path.endswith(_GIVE_FLOATS) else 0)
    used = {node.id for node in ast.walk(module) if isinstance(node, ast.Name)}
    if "__all__" in used:
        used |= {str(node.value) for node in ast.walk(module) if isinstance(node, ast.Constant)}
    for statement in module.body:
        if isinstance(statement, ast.ImportFrom):
            statement.names = [name for name in statement.names if name.name in used]
    module.body = [s for s in module.body if not isinstance(s, ast.ImportFrom) or s.names]
    return module


def _is_private(name: str) -> bool:
    return len(name) > 1 and name[0] == "_" and name[1] != "_"


class _Shortener(ast.NodeTransformer):
    """Gives private names, and the arguments of inner workings, short names from one small pool."""

    def __init__(self, names: dict[str, str], public: bool, keywords: set[str]) -> None:
        self._names, self._public, self._keywords = names, public, keywords
        self._arguments: dict[str, str] = {}

    def _short(self, name: str) -> str:
        if _is_private(name):
            return self._names.setdefault(name, f"_{len(self._names):x}")
        return name

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        node.attr = self._short(node.attr)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        node.id = self._arguments.get(node.id) or self._short(node.id)
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        node.arg = self._arguments.get(node.arg, node.arg)
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        node.name = self._short(node.name)
        return self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self._arguments
        if not outer and (_is_private(node.name) or not self._public):
            names = [a.arg for a in node.args.args if a.arg not in self._keywords | {"self"}]
            self._arguments = {name: f"a{index}_" for index, name in enumerate(names)}
        node.name = self._short(node.name)
        self.generic_visit(node)
        self._arguments = outer
        return node


def _families(nodes: dict[str, list[ast.AST]]) -> dict[str, str]:
    """Groups modules by inheritance: a class and its subclasses must agree on private names."""
    classes = [(p, n) for p, each in nodes.items() for n in each if isinstance(n, ast.ClassDef)]
    family = {path: path for path in nodes}
    for path, child in classes:
        for home, parent in classes:
            if parent.name in map(ast.unparse, child.bases):
                old, new = family[path], family[home]
                family = {each: new if was == old else was for each, was in family.items()}
    return family


def slim_package(sources: dict[str, str]) -> tuple[dict[str, tuple[str, str]], dict[str, str]]:
    """For each source by its path, its path on the board and its source. And the new names."""
    modules = {path: ast.parse(source) for path, source in sources.items()}
    for module in modules.values():
        module.body = [single for statement in module.body for single in _singly(statement)]
    shared = _shared_constants(modules)
    modules = {path: _stripped(module, path, shared) for path, module in modules.items()}
    # MicroPython needs no file to make a folder a package.
    modules = {path: module for path, module in modules.items() if len(module.body) > 1}
    nodes = {path: list(ast.walk(module)) for path, module in modules.items()}
    keywords = {
        n.arg for each in nodes.values() for n in each if isinstance(n, ast.keyword) and n.arg
    }
    families = _families(nodes)
    pools: dict[str, dict[str, str]] = {}
    slim, moved = {}, short_names(modules)
    for path, module in modules.items():
        rename_imports(module, moved)
        join_cold_text(module)
        divide_by_reciprocals(module)
        divide_cold_floats(module, path)
        names = pools.setdefault(families[path], {})
        shortener = _Shortener(names, path.endswith(_PUBLIC), keywords)
        source = on_original_lines(shortener.visit(module))
        source = source.encode("ascii", "backslashreplace").decode() + "\n"
        slim[path] = board_path(path, moved), source
    for name in PUBLIC:
        path = name.replace(".", "/") + ".py"
        slim[f"{path} (moved)"] = path, f"from {moved[name]} import *\n"
    return slim, moved
