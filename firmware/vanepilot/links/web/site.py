"""The cockpit's routes. docs/phone.md lists them."""

import json
from time import ticks_diff, ticks_ms

from vanepilot.board.console import Console
from vanepilot.board.loop import Board
from vanepilot.constant import const
from vanepilot.errand import ERRAND
from vanepilot.links.tcp import Connection, Tcp
from vanepilot.links.web.clock import Clock
from vanepilot.links.web.desk import SETTING_UP, Desk
from vanepilot.links.web.downloads import PAGE, log, page, rows, with_items
from vanepilot.links.web.gate import UNPAIRED, Gate
from vanepilot.links.web.http import JSON, Request, Response, Session, as_json, refusal
from vanepilot.links.web.rules import order_in
from vanepilot.links.wifi import Wifi
from vanepilot.memory import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_PORT = const(80)
_STATE_LASTS_MS = const(140)  # every phone is given the same one, however often they ask
_FRESH_HOLD = const(0.6)  # seconds. A finger that is reported later than this counts as lifted


class Site:
    def __init__(self, board: Board, console: Console, wifi: Wifi) -> None:
        self._board = board
        self._console = console
        self._wifi = wifi
        self._gate = Gate(wifi)
        self._clock = Clock(board.status)
        self._desk = Desk(board)
        self._state: Response | None = None
        self._state_made = 0

    def listen_on(self, tcp: Tcp) -> None:
        tcp.listen(_PORT, self._session)

    def _session(self, connection: Connection) -> Session:
        return Session(connection, lambda request, body: self._answer(request, body, connection))

    def work(self) -> bool:
        self._clock.advance()
        self._desk.work()
        if ticks_diff(ticks_ms(), self._state_made) > _STATE_LASTS_MS:
            self._state = None
        return False

    def _answer(self, request: Request, body: bytes, connection: Connection) -> Response:
        why = self._gate.refusal(request)
        if why:
            return refusal(403, why)
        route = request.method, request.path
        try:
            if request.method == "GET" and request.path in PAGE:
                return page(request)
            if route == ("GET", "/api/state"):
                return self._state or self._new_state()
            if route == ("POST", "/api/pair"):
                password = _message(request, body).get("password")
                return Response(as_json({"token": self._gate.pair(password, connection.peer)}))
            if not self._gate.is_paired(request):
                return refusal(403, UNPAIRED)
            found = None
            if request.method == "GET":
                found = self._get(request.path)
            elif request.method == "POST":
                found = self._post(request, body)
            return found or refusal(404, "there is no such page")
        except (ValueError, OSError) as error:
            return refusal(400, str(error))

    def _get(self, path: str) -> Response | None:
        board = self._board
        if path == "/api/settings":
            return Response(rows(board.tables[0]))
        if path == "/api/wiring":
            return Response(rows(board.next_wiring))
        if path == "/api/job":
            return Response(as_json(self._desk.job.report()))
        if path == "/api/course":
            return Response(as_json(borrow("vanepilot.board.console.courses").stored(board)))
        if path == "/api/mission":
            courses = borrow("vanepilot.board.console.courses")
            return Response(with_items(courses.items_of(board, courses.stored(board)), b"", b""))
        if path == "/api/backup":
            return Response(borrow("vanepilot.links.web.backup").backup(board))
        if path == "/api/log":
            # A write holds the motors still, so under way the last minute stays unwritten.
            if not board.status.drives.rudder_on:
                board.flush_log()
            return Response(log(board.recorder.files), "application/octet-stream")
        return None

    def _post(self, request: Request, body: bytes) -> Response | None:
        clock = self._clock
        if request.path == "/api/order":
            message = _message(request, body)
            verb, arguments = order_in(message, SETTING_UP)
            clock.admit(verb, message.get("seen"), body)
            self._state = None
            self._desk.obey(verb, arguments)
        elif request.path == "/api/hold":
            message = _message(request, body)
            held = message.get("held") is True and clock.age(message.get("seen")) < _FRESH_HOLD
            self._desk.job.hold(message.get("press"), held)
        else:
            return None
        return Response(as_json({"seen": clock.stamp()}))

    def _new_state(self) -> Response:
        board = self._board
        self._state_made = ticks_ms()
        state = self._console.state()
        ERRAND.give_way()
        state["name"] = self._wifi.name
        state["seen"] = self._clock.stamp()
        state["age"] = 0
        state["trouble"] = None
        state["board"] = {
            "job": self._desk.job.revision(),
            "motors": sorted(board.outputs),
            "fitted": board.fitted(),
            "uncalibrated": board.uncalibrated(),
            "shared": self._wifi.shared,
        }
        self._state = Response(as_json(state))
        return self._state


def _message(request: Request, body: bytes) -> "dict[str, Any]":
    message = None
    # A form on another site cannot send this type.
    if request.headers.get("content-type", "").startswith(JSON):
        try:
            message = json.loads(body.decode())
        except ValueError:
            pass
    if not isinstance(message, dict):
        raise ValueError("send a JSON object")
    return message
