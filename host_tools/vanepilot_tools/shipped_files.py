"""Files that live outside this package in a checkout, and inside it once it is installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]

START_UP = _ROOT / "firmware"  # boot.py and main.py
PROFILES = _ROOT / "hardware" / "profiles"
