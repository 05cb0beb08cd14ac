"""Removes from the firmware what only a reader or a type checker needs.

A board holds every name that a module mentions in memory, whether or not it is used. This leaves
the behaviour alone: the tests run the result under MicroPython against CPython running the source.
"""

import ast
import re

# Owners and their programs call into these, perhaps with arguments by name.
_PUBLIC = ("/pilot.py", "/table.py", "/console.py")
_PRIVATE_CONSTANT = re.compile(r"_[A-Z][A-Z0-9_]*")


class _Slimmer(ast.NodeTransformer):
    def __init__(self, constants: dict[str, ast.expr]) -> None:
        self._constants = constants

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._constants.get(node.id, node)

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None:
            return ast.Pass()
        return self.generic_visit(ast.Assign([node.target], node.value, lineno=node.lineno))


def _constant(statement: ast.stmt) -> tuple[str, ast.expr] | None:
    """The name and value of a private number, or of anything else that is cheap to repeat."""
    if isinstance(statement, ast.Assign) and isinstance(name := statement.targets[0], ast.Name):
        value = statement.value
        if _PRIVATE_CONSTANT.fullmatch(name.id) and isinstance(value, ast.Constant):
            return name.id, value
    return None


def _stripped(source: str) -> ast.Module:
    module = ast.parse(source)
    constants = dict(filter(None, map(_constant, module.body)))
    module.body = [
        statement
        for statement in module.body
        if not _constant(statement)
        and not ast.unparse(statement).startswith(("TYPE_CHECKING =", "if TYPE_CHECKING:"))
    ]
    _Slimmer(constants).visit(module)
    used = {node.id for node in ast.walk(module) if isinstance(node, ast.Name)}
    if "__all__" not in used:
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


def slim_package(sources: dict[str, str]) -> dict[str, str]:
    """Takes and gives each module's source, by its path."""
    modules = {path: _stripped(source) for path, source in sources.items()}
    nodes = {path: list(ast.walk(module)) for path, module in modules.items()}
    keywords = {
        n.arg for each in nodes.values() for n in each if isinstance(n, ast.keyword) and n.arg
    }
    classes = {
        path: [n for n in each if isinstance(n, ast.ClassDef)] for path, each in nodes.items()
    }
    bases = {
        ast.unparse(base) for found in classes.values() for each in found for base in each.bases
    }
    shared: dict[str, str] = {}  # a class and its subclasses must agree on their private names
    slim = {}
    for path, module in modules.items():
        related = any(each.bases or each.name in bases for each in classes[path])
        shortener = _Shortener(shared if related else {}, path.endswith(_PUBLIC), keywords)
        source = ast.unparse(shortener.visit(module))
        slim[path] = source.encode("ascii", "backslashreplace").decode() + "\n"
    return slim
