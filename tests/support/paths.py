from pathlib import Path

import pytest

from vanepilot_tools.errors import UserError
from vanepilot_tools.sitl.process import find_micropython

ROOT = Path(__file__).resolve().parents[2]
FIRMWARE = ROOT / "firmware"


def shared(name):
    """Reference data that lives beside the checkout, and may be absent."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"no ../shared/data/{name}")
    return path


def micropython():
    try:
        return find_micropython()
    except UserError as error:
        pytest.skip(str(error))
