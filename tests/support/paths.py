import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FIRMWARE = ROOT / "firmware"


def shared(name):
    """Reference data that lives beside the checkout, and may be absent."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"no ../shared/data/{name}")
    return path


def micropython():
    search = os.pathsep.join([os.environ.get("PATH", ""), str(Path(sys.executable).parent)])
    found = shutil.which("micropython", path=search)
    if not found:
        pytest.skip("no micropython on PATH: install its unix port")
    return found
