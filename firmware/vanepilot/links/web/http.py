"""Just enough HTTP/1.1 for the cockpit, in pieces that never wait. Source: RFC 9112.

Microdot and its like need asyncio's loop, which would take the prompt away.
"""

import json
from time import ticks_diff, ticks_ms

from vanepilot.constant import const
from vanepilot.links.tcp import Connection
from vanepilot.links.web.rules import HEADERS, LARGEST_BODY

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

JSON = const("application/json")
_LARGEST_HEAD = const(2048)  # bytes
_ARRIVES_WITHIN_MS = const(4000)  # a whole request, from its first byte
_KEPT_OPEN_MS = const(20_000)
_LINGERS_MS = const(1000)  # after a refusal. To close on unread bytes would lose the reason for it
_MOST_DIGITS = const(9)
_REASONS = {
    200: "OK", 400: "Bad Request", 403: "Forbidden", 404: "Not Found", 411: "Length Required",
    413: "Content Too Large", 431: "Request Header Fields Too Large",
}  # fmt: skip
_EVERY_ANSWER = "".join("%s: %s\r\n" % pair for pair in HEADERS.items())


class Request:
    def __init__(self, head: bytes) -> None:
        """Raises ValueError if it is not HTTP."""
        lines = head.decode().split("\r\n")
        self.method, target, self.version = lines[0].split(" ")
        self.path = target.partition("?")[0]
        self.headers: dict[str, str] = {}
        for line in lines[1:]:
            name, value = line.split(":", 1)
            self.headers[name.lower()] = value.strip()
        length = self.headers.get("content-length", "0")
        if not length.isdigit():
            raise ValueError
        self.length = int(length) if len(length) <= _MOST_DIGITS else LARGEST_BODY + 1

    def is_the_last(self) -> bool:
        return self.version != "HTTP/1.1" or self.headers.get("connection", "").lower() == "close"


class Response:
    def __init__(
        self, body: "bytes | Iterator[bytes]", kind: str = JSON, status: int = 200, more: str = ""
    ) -> None:
        """A long `body` comes in pieces, each made when it is wanted. `more` is further headers."""
        head = "HTTP/1.1 %d %s\r\nContent-Type: %s\r\n" % (status, _REASONS[status], kind)
        head += _EVERY_ANSWER + more
        self.rest: Iterator[bytes] | None = None
        if isinstance(body, bytes):
            self.first = (head + "Content-Length: %d\r\n\r\n" % len(body)).encode() + body
        else:
            self.first = (head + "Transfer-Encoding: chunked\r\n\r\n").encode()
            self.rest = _chunked(body)


def _chunked(pieces: "Iterator[bytes]") -> "Iterator[bytes]":
    for piece in pieces:
        yield piece and ("%x\r\n" % len(piece)).encode() + piece + b"\r\n"
    yield b"0\r\n\r\n"


def as_json(value: "Any") -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def refusal(status: int, why: str) -> Response:
    return Response(as_json({"error": why}), status=status)


class Session:
    """One connection's requests, answered in turn."""

    def __init__(
        self, connection: Connection, answer: "Callable[[Request, bytes], Response]"
    ) -> None:
        self._connection = connection
        self._answer = answer
        self._heard = b""
        self._began = 0
        self._request: Request | None = None
        self._unsent = memoryview(b"")
        self._rest: Iterator[bytes] | None = None
        self._last = False  # the connection ends with this answer
        self._refused = False  # and the rest of the request is thrown away

    def work(self) -> bool:
        connection = self._connection
        if not self._unsent and self._rest:
            piece = _next_or_none(self._rest)
            self._unsent = memoryview(piece or b"")
            self._rest = None if piece is None else self._rest
        elif not self._unsent:
            busy = self._end() if self._last else self._listen()
            if not self._unsent:
                return busy
        sent = connection.send(self._unsent, bulky=bool(self._rest)) if self._unsent else 0
        self._unsent = self._unsent[sent:]
        return sent > 0 or not self._unsent

    def _end(self) -> bool:
        lingering = self._refused and ticks_diff(ticks_ms(), self._began) < _LINGERS_MS
        if not lingering:
            self._connection.close()
        return lingering and bool(self._connection.receive())

    def _listen(self) -> bool:
        connection = self._connection
        waiting = bool(self._heard or self._request)
        data = b"" if self._is_whole() else connection.receive()
        if not waiting:
            self._began = ticks_ms()
        self._heard += data
        if not self._request:
            self._read_the_head()
        request = self._request
        if request and len(self._heard) >= request.length:
            body, self._heard = self._heard[: request.length], self._heard[request.length :]
            self._request = None
            self._last = request.is_the_last()
            self._respond(self._answer(request, body))
        elif (
            ticks_diff(ticks_ms(), self._began) > _ARRIVES_WITHIN_MS
            or connection.quiet_ms() > _KEPT_OPEN_MS
        ):
            connection.close()
        return bool(data or self._unsent)

    def _is_whole(self) -> bool:
        """Whether a request is already waiting. No more is read meanwhile, so none can pile up."""
        return not self._request and b"\r\n\r\n" in self._heard

    def _read_the_head(self) -> None:
        end = self._heard.find(b"\r\n\r\n")
        if (len(self._heard) if end < 0 else end) > _LARGEST_HEAD:
            self._refuse(431, "a request's headers may have %d bytes at most" % _LARGEST_HEAD)
        elif end >= 0:
            try:
                request = Request(self._heard[:end])
            except ValueError:
                self._refuse(400, "that is not an HTTP request")
                return
            if "transfer-encoding" in request.headers:
                self._refuse(411, "a request must give its Content-Length")
            elif request.length > LARGEST_BODY:
                self._refuse(413, "a request may have %d bytes at most" % LARGEST_BODY)
            else:
                self._request, self._heard = request, self._heard[end + 4 :]

    def _refuse(self, status: int, why: str) -> None:
        self._last = self._refused = True
        self._heard = b""
        self._respond(Response(as_json({"error": why}), JSON, status, "Connection: close\r\n"))

    def _respond(self, response: Response) -> None:
        self._began = ticks_ms()
        self._unsent = memoryview(response.first)
        self._rest = response.rest


def _next_or_none(pieces: "Iterator[bytes]") -> bytes | None:
    for piece in pieces:
        return piece
    return None
