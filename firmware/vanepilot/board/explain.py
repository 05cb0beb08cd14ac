"""Puts an error in a tick into words. In memory only once the motors have been stopped."""

import io
import sys


def explained(error: Exception) -> str:
    """The error, with the file and line that raised it."""
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[arg-type]
    places = [line for line in text.getvalue().split("\n") if line.startswith("  File ")]
    where = places[-1][7:].split(", in ")[0].replace('"', "") if places else "an unknown place"
    if "/" in where and not where.startswith("vanepilot/"):  # see flatten.traceback_name
        where = "vanepilot/" + where
    return "%s: %s, at %s" % (type(error).__name__, error, where)
