"""The cockpit's page as three files, since a board has few connections to serve it on."""

import gzip
import json
import re
from graphlib import TopologicalSorter
from pathlib import Path

from vanepilot.safety.explanations import explanations

STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import \{(.*)\} from "\./(.*)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|const) ([\w$]+))", re.MULTILINE)


def sources() -> dict[str, str]:
    """Every file of the page, by name."""
    found = {path.name: path.read_text(encoding="utf-8") for path in sorted(STATIC.iterdir())}
    keys = ("name", "title", "response", "advice", "explains")
    rows = [{key: row[key] for key in keys} for row in explanations()]
    return found | {"explanations.js": f"export const EXPLANATIONS = {json.dumps(rows)};\n"}


def _bundle(files: dict[str, str]) -> str:
    """Each module runs in a scope of its own, after those that it imports."""
    modules = {name: text for name, text in files.items() if name.endswith(".js")}
    needs = {name: [found[1] for found in _IMPORT.findall(text)] for name, text in modules.items()}
    parts = ["const modules = {};"]
    for name in TopologicalSorter(needs).static_order():
        exports = ", ".join(found[1] for found in _EXPORT.findall(modules[name]))
        text = _IMPORT.sub(r'const {\1} = modules["\2"];\n', _EXPORT.sub(r"\1", modules[name]))
        parts.append(f'modules["{name}"] = (() => {{\n{text}return {{ {exports} }};\n}})();')
    return "\n".join(parts) + "\n"


def page_files() -> dict[str, bytes]:
    files = sources()
    files["cockpit.js"] = _bundle(files)
    return {name: files[name].encode() for name in ("index.html", "cockpit.css", "cockpit.js")}


def files_for_a_board() -> dict[str, bytes]:
    """By their paths on its disk. A board cannot compress, so it is given both forms."""
    files = {f"vanepilot/tables/page/{name}": data for name, data in page_files().items()}
    return files | {path + ".gz": gzip.compress(data, mtime=0) for path, data in files.items()}
