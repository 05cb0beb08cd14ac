"""Decides where each module's code goes on the board.

Each module holds its own copy of every name and number that it uses. So each one that main.py
imports takes in those that it is the first to import. The other inner ones get short paths, and
take in those that only they keep loaded.
"""

import ast
import builtins
import re

from vanepilot_tools.device.small.source import MOVED, PACKAGE, Source

# These take a module's name, and are in vanepilot.memory. The first two may let it go again.
LOADERS = ("borrow", "keep_if_room", "load")
INNER = "m"  # the folder for moved modules. It is short, since a board keeps each one's path


def _named_whole(sources: dict[str, Source]) -> tuple[dict[str, str], tuple[str, ...]]:
    """The loader of each module, and the beginnings of those whose names cannot change."""
    loaded: dict[str, str] = {}
    fixed = set()
    for source in sources.values():
        followed = set()
        for node in source.nodes:
            match node:
                case ast.Call(func=ast.Name(id=called), args=[ast.Constant(str(name)) as text]):
                    if called in LOADERS:
                        loaded[name] = min(called, loaded.get(name, called))
                        followed.add(text)
                case ast.Call(func=ast.Attribute(attr="startswith"), args=[ast.Constant() as text]):
                    followed.add(text)
                case ast.Constant(value=str(words)) if node not in followed:
                    fixed.update(re.findall(rf"{PACKAGE}\.[\w.]*", words))
                case ast.Import():  # `import a.b` gives the use of everything in a
                    fixed.update(a.name if a.asname else a.name.split(".")[0] for a in node.names)
                case ast.ImportFrom():
                    fixed |= {f"{node.module}.{alias.name}" for alias in node.names} & set(sources)
    return loaded, tuple(fixed)


def _first_imports(source: Source) -> list[str]:
    """The modules that it loads before it does anything else."""
    found = []
    for statement in source.tree.body:
        if not isinstance(statement, ast.Import | ast.ImportFrom | ast.Pass):
            break
        found += [str(statement.module)] if isinstance(statement, ast.ImportFrom) else []
    return found


class Places:
    def __init__(self, sources: dict[str, Source], entries: list[str]) -> None:
        self._sources = sources
        self._loaded, self._fixed = _named_whole(sources)
        self._visited: set[str] = set()
        self.joined: dict[str, str] = {}  # the entry that each is in, in the order that they run
        for entry in (PACKAGE, *entries):
            self._join(entry, entry)
        inner = [name for name in sources if name not in self.joined and self._can_move(name)]
        self.moved = {name: f"{MOVED}{n:x}" for n, name in enumerate(inner) if PACKAGE in sources}
        self.hosts: list[str] = []  # the moved modules that have taken others in
        for name in self.moved:
            self._take_in_its_own(name)

    def _join(self, name: str, entry: str) -> None:
        if name in self._visited or name not in self._sources:
            return
        self._visited.add(name)
        source = self._sources[name]
        for imported in _first_imports(source):
            self._join(imported, entry)
        as_an_object = name in self._loaded or name.startswith(self._fixed)
        if name == entry or not (as_an_object or source.knows_its_place or source.rebinds_globals):
            self.joined[name] = entry

    def _take_in_its_own(self, host: str) -> None:
        """It may be used as an object, so none of its globals may have to change its name."""
        source = self._sources[host]
        renames = any(getattr(node, "asname", None) for node in source.nodes)
        unfit = renames or source.rebinds_globals or source.globals & set(dir(builtins))
        if unfit or host in self.joined or not self.stays_loaded(host):
            return
        family = list(dict.fromkeys(self._in_running_order(host)))
        while strays := [n for n in family[:-1] if not self._keepers(n) <= set(family)]:
            family = [name for name in family if name not in strays]
        if len(family) > 1:
            self.joined |= dict.fromkeys(family, self.moved[host])
            self.hosts.append(host)

    def _in_running_order(self, name: str) -> list[str]:
        found = []
        for imported in _first_imports(self._sources[name]):
            free = imported in self.moved and imported not in (*self._loaded, *self.joined)
            if free and not self._sources[imported].rebinds_globals:
                found += self._in_running_order(imported)
        return [*found, name]

    def _keepers(self, name: str) -> set[str]:
        """The modules that import it, and stay loaded."""
        return {
            source.name
            for source in self._sources.values()
            if self.stays_loaded(source.name)
            and any(isinstance(n, ast.ImportFrom) and n.module == name for n in source.nodes)
        }

    def _can_move(self, name: str) -> bool:
        source = self._sources[name]
        if source.is_public or source.knows_its_place or name.startswith(self._fixed):
            return False
        # Importing a module runs its package first, unless that has run already.
        return not any(
            package.globals and package.name not in self.joined
            for package in self._sources.values()
            if package.path.endswith("/__init__.py") and f"{name}.".startswith(package.name + ".")
        )

    def stays_loaded(self, name: str) -> bool:
        borrowed = self._loaded.get(name, "load") != "load"
        return name in self.joined or not (borrowed or name in self._fixed)

    def home(self, name: str) -> str:
        """The module that holds this one's code."""
        return self.joined.get(name) or self.moved.get(name, name)
