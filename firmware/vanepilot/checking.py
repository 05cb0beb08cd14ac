"""Checks new values against their rows, and explains a mistake. In memory only meanwhile."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Row = tuple[str, Any, str, tuple[Any, ...], str]

_ORDERED = (
    ("rotor.safe_rpm", "rotor.max_rpm"),
    ("rotor.avoid_from", "rotor.avoid_to"),
    ("battery.flat", "battery.low"),
)


def indexed(table: "Any") -> "Any":
    rows = {row[0]: row for row in table.all_rows()}
    return {name: rows[name][1] for name in rows}, rows.get


def _likeness(one: str, other: str) -> float:
    marked = "^" + one + "$"
    shared = sum(marked[i : i + 2] in "^" + other + "$" for i in range(len(marked) - 1))
    return shared / (len(one) + len(other) + 2)


def nearest(word: str, words: "Any") -> str:
    """The member of `words` that `word` was most likely meant to be."""
    word = word.lower()[:40]
    ending = word[max(word.find("."), 0) :]  # the right name under the wrong part is a sure guess
    return str(max(words, key=lambda each: each.endswith(ending) + _likeness(word, each)))


def unknown(name: str, names: list[str]) -> ValueError:
    return ValueError("unknown setting %r: did you mean %s?" % (name, nearest(str(name), names)))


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


def trial(table: "Any", values: "dict[str, Any]") -> "Any":
    merged = dict(table.given)
    for name, value in values.items():
        row = table.row(name)
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = checked(row, value)
    copy = type(table)()
    copy.given = merged
    copy.check()
    return copy


def table_for(tables: "list[Any]", name: str) -> "Any":
    for table in tables:
        if name in table:
            return table
    raise unknown(name, [known for table in tables for known in table.names()])


def change(tables: "list[Any]", values: "dict[str, Any]", permit: "Any") -> None:
    """Give each value to its own table, once `permit` has seen every table's share."""
    shares = [
        (table, {name: values[name] for name in values if table_for(tables, name) is table})
        for table in tables
    ]
    for table, share in shares:
        if share:
            permit(table, table.trial(share))
    for table, share in shares:
        if share:
            table.update(share)


def in_order(settings: "Any") -> None:
    for lesser, greater in _ORDERED:
        if settings[lesser] > settings[greater]:
            raise ValueError("%s must not be above %s" % (lesser, greater))
