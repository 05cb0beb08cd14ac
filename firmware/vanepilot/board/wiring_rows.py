"""The released name of wiring/rows.py."""

from vanepilot.board.wiring.rows import PIN, ROWS

__all__ = ["PIN", "ROWS"]
