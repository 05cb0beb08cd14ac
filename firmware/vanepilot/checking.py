"""Checks a value against its row."""

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.rows import Row

__all__ = ()


def allowed_text(row: "Row") -> str:
    """What a row accepts, for a person to read."""
    allowed = row[3]
    if row[2] == "talker":
        return "any, or a talker's 2 or 5 letters and digits"
    if isinstance(allowed[0], str):
        return "one of " + ", ".join(allowed)
    return ("%g to %g %s" % (allowed[0], allowed[1], row[2])).strip()


def checked(row: "Row", value: "Any") -> "Any":
    allowed = row[3]
    if row[2] == "talker" and not isinstance(value, bool):
        talker = "%02d" % value if isinstance(value, int) else str(value).strip().upper()
        if len(talker) in (2, 5) and all("0" <= c <= "9" or "A" <= c <= "Z" for c in talker):
            return talker
    if isinstance(allowed[0], str):
        word = ("on" if value else "off") if isinstance(value, bool) else value
        if isinstance(word, str) and word.strip().lower() in allowed:
            return word.strip().lower()
    elif isinstance(value, (int, float)) and not isinstance(value, bool):  # noqa: SIM102
        if allowed[0] <= value <= allowed[1]:
            if isinstance(allowed[0], float):
                return float(value)
            if value == int(value):
                return int(value)
            raise ValueError("%s must be a whole number, not %r" % (row[0], value))
    raise ValueError("%s must be %s, not %r" % (row[0], allowed_text(row), value))
