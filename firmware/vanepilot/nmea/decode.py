"""From the fields of a sentence to readings, in the pilot's own signs and units."""

from vanepilot.maths import KNOT, wrap
from vanepilot.nmea.sentence import TALKER

TYPE_CHECKING = False
if TYPE_CHECKING:
    Values = dict[str, float]

_SPEED_UNITS = {"N": KNOT, "M": 1.0, "K": 1 / 3.6, "S": 0.44704}
_TRANSDUCERS = {"ROLL": "heel", "HEEL": "heel", "HEEL ANGLE": "heel", "BOOM": "boom"}
_FASTEST = 100.0  # m/s; anything above is a fault or a talker's way of saying "no data"


def _text(fields: list[str], index: int) -> str:
    return fields[index].strip() if index < len(fields) else ""


def _number(
    fields: list[str], index: int, low: float = -360.0, high: float = 360.0
) -> float | None:
    """None for an empty field. Raises ValueError for one that is not a number in range."""
    text = _text(fields, index)
    if not text:
        return None
    value = float(text)
    if not low <= value <= high:
        raise ValueError(text)
    return value


def _speed(fields: list[str], *places: int) -> float | None:
    """The first speed given at one of these places, each of which is followed by its unit."""
    for index in places:
        value = _number(fields, index, -1000.0, 1000.0)
        if value is not None:
            unit = _SPEED_UNITS.get(_text(fields, index + 1))
            if unit is None or abs(value * unit) > _FASTEST:
                raise ValueError(fields[index])
            return value * unit
    return None


def _signed(fields: list[str], index: int, positive: str, negative: str) -> float | None:
    """A number whose sign is the letter after it."""
    value = _number(fields, index)
    if value is None:
        return None
    letter = _text(fields, index + 1)
    if letter not in (positive, negative) and value not in (0.0, 180.0):
        raise ValueError(letter)
    return -value if letter == negative else value


def _put(values: "Values", name: str, value: float | None) -> None:
    if value is None:
        return
    if name in ("aws", "sog") and value < 0.0:
        raise ValueError(name)
    if name in ("heading", "true_heading", "cog", "route", "true_route"):
        value %= 360.0
    values[name] = wrap(value) if name == "awa" else value


def _time_of_day(fields: list[str], index: int) -> float | None:
    text = _text(fields, index)
    if len(text) < 6:
        return None
    hours, minutes, seconds = int(text[:2]), int(text[2:4]), float(text[4:])
    if not (0 <= hours < 24 and 0 <= minutes < 60 and 0.0 <= seconds < 61.0):
        raise ValueError(text)
    return hours * 3600 + minutes * 60 + seconds


def _mwv(fields: list[str], values: "Values") -> None:
    # T is true wind, though still measured from the bow. Steering by it as apparent would be wrong.
    if _text(fields, 2) == "R" and _text(fields, 5) in ("A", ""):
        _put(values, "awa", _number(fields, 1))
        _put(values, "aws", _speed(fields, 3))


def _vwr(fields: list[str], values: "Values") -> None:
    _put(values, "awa", _signed(fields, 1, "R", "L"))
    _put(values, "aws", _speed(fields, 3, 5, 7))


def _vhw(fields: list[str], values: "Values") -> None:
    _put(values, "true_heading", _number(fields, 1))
    _put(values, "heading", _number(fields, 3))
    _put(values, "boat_speed", _speed(fields, 5, 7))


def _hdg(fields: list[str], values: "Values") -> None:
    heading = _number(fields, 1)
    if heading is not None:
        _put(values, "heading", heading + (_signed(fields, 2, "E", "W") or 0.0))
    _put(values, "variation", _signed(fields, 4, "E", "W"))


def _hdm(fields: list[str], values: "Values") -> None:
    _put(values, "heading", _number(fields, 1))


def _hdt(fields: list[str], values: "Values") -> None:
    _put(values, "true_heading", _number(fields, 1))


def _rmc(fields: list[str], values: "Values") -> None:
    _put(values, "time", _time_of_day(fields, 1))
    if _text(fields, 2) == "A" and _text(fields, 12) != "N":
        knots = _number(fields, 7, 0.0, _FASTEST)
        _put(values, "sog", None if knots is None else knots * KNOT)
        _put(values, "cog", _number(fields, 8))
        _put(values, "variation", _signed(fields, 10, "E", "W"))


def _vtg(fields: list[str], values: "Values") -> None:
    if len(fields) == 5:  # the old form: four numbers and no letters
        fields = ["", fields[1], "T", fields[2], "M", fields[3], "N", fields[4], "K"]
    if _text(fields, 9) != "N":
        _put(values, "cog", _number(fields, 1))
        _put(values, "sog", _speed(fields, 5, 7))


def _rsa(fields: list[str], values: "Values") -> None:
    if _text(fields, 2) in ("A", ""):
        _put(values, "rudder", _number(fields, 1, -90.0, 90.0))


def _rpm(fields: list[str], values: "Values") -> None:
    if fields[0] == TALKER + "RPM":  # anybody else's is an engine's
        _put(values, "rotor_rpm", _number(fields, 3, -1e5, 1e5))


def _xdr(fields: list[str], values: "Values") -> None:
    for at in range(1, len(fields) - 3, 4):
        name = _TRANSDUCERS.get(_text(fields, at + 3))
        if name and fields[at] == "A" and _text(fields, at + 2) in ("D", ""):
            _put(values, name, _number(fields, at + 1, -180.0, 180.0))


def _apb(fields: list[str], values: "Values") -> None:
    if _text(fields, 1) == _text(fields, 2) == "A" and _text(fields, 15) != "N":
        at = 13 if _text(fields, 13) else 11  # the heading to steer, or else the waypoint's bearing
        if _text(fields, at + 1) in ("M", "T"):
            _put(
                values,
                "route" if _text(fields, at + 1) == "M" else "true_route",
                _number(fields, at),
            )


def _clock(fields: list[str], values: "Values") -> None:
    _put(values, "time", _time_of_day(fields, 5 if fields[0].endswith("GLL") else 1))


DECODERS = {
    "MWV": _mwv,
    "VWR": _vwr,
    "VHW": _vhw,
    "HDG": _hdg,
    "HDM": _hdm,
    "HDT": _hdt,
    "RMC": _rmc,
    "VTG": _vtg,
    "RSA": _rsa,
    "RPM": _rpm,
    "XDR": _xdr,
    "APB": _apb,
    "GGA": _clock,
    "GLL": _clock,
    "ZDA": _clock,
}


def decode(fields: list[str]) -> "Values":
    """The readings in a sentence, which may be none. Raises ValueError if a field is nonsense."""
    values: Values = {}
    address = fields[0]
    if len(address) == 5 and address[0] != "P" and address[2:] in DECODERS:
        DECODERS[address[2:]](fields, values)
    return values
