"""The boat's instruments as one set of readings: one source wins for each, until it goes stale."""

from vanepilot.nmea.decode import decode
from vanepilot.nmea.sentence import Checker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Decoder = Callable[[list[str]], dict[str, float]]

BAD_FIELD = "bad_field"
_ROUTE_STALE = 8.0
# Where two kinds of sentence carry one reading, the earlier here is the finer or the more direct.
_PREFERRED = ("MWV", "VWR", "HDG", "HDM", "HDT", "RMC", "VHW", "VTG")


def _rank(address: str) -> int:
    kind = address[2:]
    return _PREFERRED.index(kind) if kind in _PREFERRED else len(_PREFERRED)


class Instruments:
    def __init__(self, stale: float = 2.5, decoder: "Decoder" = decode) -> None:
        self._decode = decoder
        self.checker = Checker()
        self.stale = stale
        self._takeover = max(1.5, 0.6 * stale)  # longer than the usual second between sentences
        self.values: dict[str, float] = {}
        self.sources: dict[str, str] = {}
        self.ages: dict[str, float] = {}

    def hear(self, sentence: bytes) -> dict[str, float]:
        """Take one sentence, given without its $. Returns the readings that it won."""
        won: dict[str, float] = {}
        fields = self.checker.fields(sentence)
        if fields is None:
            return won
        try:
            values = self._decode(fields)
        except ValueError:
            self.checker.skip(BAD_FIELD)
            return won
        address = fields[0]
        for name, value in values.items():
            source = self.sources.get(name, address)
            if (
                source == address
                or self.ages[name] > self._takeover
                or _rank(address) < _rank(source)
            ):
                self.sources[name] = address
                self.ages[name] = 0.0
                self.values[name] = won[name] = value
        return won

    def wait(self, dt: float) -> None:
        """Let `dt` seconds pass."""
        ages = self.ages
        for name in ages:
            ages[name] += dt

    def get(self, name: str, stale: float = 0.0) -> float | None:
        """The reading, or None if it is stale or was never heard."""
        fresh = name in self.ages and self.ages[name] <= (stale or self.stale)
        return self.values[name] if fresh else None

    def heading(self) -> float | None:
        """Magnetic, as the pilot's own compass is; or true, on a boat that knows nothing else."""
        magnetic, true = self.get("heading"), self.get("true_heading")
        if magnetic is not None or true is None:
            return magnetic
        return (true - self.values.get("variation", 0.0)) % 360.0

    def route(self) -> float | None:
        """The plotter's heading to steer, in the same terms as `heading`."""
        magnetic, true = self.get("route", _ROUTE_STALE), self.get("true_route", _ROUTE_STALE)
        if magnetic is not None or true is None:
            return magnetic
        if "variation" in self.values:
            return (true - self.values["variation"]) % 360.0
        return true if "true_heading" in self.values and "heading" not in self.values else None
