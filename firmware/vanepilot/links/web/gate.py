"""Who may use the cockpit. On a network that others share, a phone must pair first."""

import binascii
import hashlib
from time import ticks_diff, ticks_ms

from vanepilot.constant import const
from vanepilot.links.web.http import Request
from vanepilot.links.web.rules import foreign
from vanepilot.links.wifi import Wifi

_BETWEEN_GUESSES_MS = const(1000)
UNPAIRED = const("this phone must pair first, with the board's password")


def _digest(text: str) -> str:
    return binascii.hexlify(hashlib.sha256(text.encode()).digest()).decode()


class Gate:
    def __init__(self, wifi: Wifi) -> None:
        self._wifi = wifi
        # It follows from the password, so a phone stays paired until that is changed.
        self._token = _digest("vanepilot pairing " + wifi.password)
        self._guessed: dict[str, int] = {}  # when each address last gave a wrong password

    def refusal(self, request: Request) -> str | None:
        # Any other name could be a stranger's site, whose DNS now points here.
        wifi, host = self._wifi, request.headers.get("host", "").partition(":")[0].lower()
        address = wifi.address()
        names = (address, wifi.name + ".local", "localhost" if address == "127.0.0.1" else address)
        if host not in names:
            return "open the cockpit by the board's own address, http://" + address
        return foreign(request.headers, request.path.startswith("/api/"))

    def is_paired(self, request: Request) -> bool:
        offered = request.headers.get("authorization", "")
        # Digests are compared, so that the time taken tells nothing of the token.
        return not self._wifi.shared or _digest(offered) == _digest("Bearer " + self._token)

    def pair(self, password: object, peer: str) -> str:
        """Gives the token, or raises ValueError."""
        now, guessed = ticks_ms(), self._guessed.items()
        self._guessed = {k: at for k, at in guessed if ticks_diff(now, at) < _BETWEEN_GUESSES_MS}
        if peer in self._guessed:
            raise ValueError("wait a second before you try again")
        if _digest(str(password).strip().lower()) != _digest(self._wifi.password.lower()):
            self._guessed[peer] = now
            raise ValueError("that is not the board's password. vanepilot wifi shows it")
        return self._token
