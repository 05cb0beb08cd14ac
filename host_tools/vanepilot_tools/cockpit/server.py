"""Serves the cockpit. The page moves motors, so every request must show where it came from."""

import asyncio
import ipaddress
import secrets
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler

from vanepilot_tools.cockpit.boats import Watched
from vanepilot_tools.errors import UserError

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# An order given on a picture older than this was given about a boat that has since moved on.
_STALE_ORDER = 2.5
_ALWAYS_OBEYED = ("standby", "feather", "silence")
_NUMBER = (int, float)
_ORDERS: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys((*_ALWAYS_OBEYED, "cruise", "tack", "gybe", "save"), ()),
    **dict.fromkeys(("engage", "engage_true", "engage_compass"), ()),
    **dict.fromkeys(("sail_course", "hold_station"), ()),
    "turn": (_NUMBER,),
    "set": (str, (*_NUMBER, str, type(None))),
}


def is_loopback(address: str) -> bool:
    return address == "localhost" or ipaddress.ip_address(address).is_loopback


def _refusal(request: web.Request, token: str | None) -> str | None:
    host = request.headers.get("Host", "")
    try:
        # Any name but localhost could be a stranger's site whose DNS now points here.
        if not is_loopback(request.url.host or "") and token is None:
            return "this cockpit answers only on loopback"
    except ValueError:
        return "open the cockpit by its address, not by a name"
    origin = request.headers.get("Origin")
    if origin not in (None, f"http://{host}"):
        return "another site may not use this cockpit"
    if not request.path.startswith("/api/"):
        return None
    if request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        return "another site may not use this cockpit"
    offered = request.headers.get("Authorization", "").encode("utf-8", "replace")
    if token is not None and not secrets.compare_digest(offered, f"Bearer {token}".encode()):
        return "this cockpit needs its token: use the whole address that it printed"
    return None


async def _message(request: web.Request) -> dict[str, Any]:
    try:
        message = await request.json() if request.content_type == "application/json" else None
    except (ValueError, LookupError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise UserError("send a JSON object")
    return message


def _checked_order(message: dict[str, Any]) -> tuple[str, list[Any]]:
    verb, arguments, seen = message.get("order"), message.get("arguments", []), message.get("seen")
    kinds = _ORDERS.get(verb) if isinstance(verb, str) else None
    if kinds is None or not isinstance(arguments, list) or len(arguments) != len(kinds):
        raise UserError("that is not an order")
    if not all(map(isinstance, arguments, kinds)):
        raise UserError(f"those are not the arguments of {verb}")
    fresh = isinstance(seen, _NUMBER) and 0 <= time.monotonic() - min(seen, 1e12) < _STALE_ORDER
    if not fresh and verb not in _ALWAYS_OBEYED:
        raise UserError("the link was lost or slow, so that order was not carried out")
    return str(verb), arguments


def cockpit_app(boat: Watched, token: str | None) -> web.Application:
    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        response: web.StreamResponse
        if refusal := _refusal(request, token):
            response = web.json_response({"error": refusal}, status=403)
        else:
            try:
                response = await handler(request)
            except UserError as error:
                response = web.json_response({"error": str(error)}, status=400)
        response.headers.update(_HEADERS)
        return response

    async def page(request: web.Request) -> web.Response:
        files = {path.name: path for path in _STATIC.iterdir()}
        path = files.get(request.match_info["name"] or "index.html")
        if path is None:
            raise web.HTTPNotFound
        return web.Response(text=path.read_text(encoding="utf-8"), content_type=_TYPES[path.suffix])

    async def state(_: web.Request) -> web.Response:
        latest = boat.latest()
        return web.json_response({**latest, "seen": time.monotonic() - latest["age"]})

    async def settings(_: web.Request) -> web.Response:
        return web.json_response(await asyncio.to_thread(boat.settings))

    async def order(request: web.Request) -> web.Response:
        verb, arguments = _checked_order(await _message(request))
        await asyncio.to_thread(boat.ask, verb, *arguments)
        return web.json_response({})

    async def rehearse(request: web.Request) -> web.Response:
        message = await _message(request)
        await asyncio.to_thread(boat.rehearse, str(message.get("control")), message.get("value"))
        return web.json_response({})

    app = web.Application(middlewares=[guard], client_max_size=4096)
    app.add_routes(
        [
            web.get("/api/state", state),
            web.get("/api/settings", settings),
            web.post("/api/order", order),
            web.post("/api/sim", rehearse),
            web.get("/{name:[a-z.]*}", page),
        ]
    )
    return app


async def serve(
    boat: Watched, address: str, port: int, token: str | None, ready: Callable[[str], None]
) -> None:
    """Runs until it is cancelled. `ready` is given the page's address."""
    runner = web.AppRunner(cockpit_app(boat, token), access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, address, port).start()
        except OSError as error:
            raise UserError(
                f"cannot listen on {address}, port {port}: try another --http-port"
            ) from error
        host = f"[{address}]" if ":" in address else address
        # After the #, the token is never sent in a request line, nor kept in a server's log.
        ready(f"http://{host}:{runner.addresses[0][1]}/" + (f"#token={token}" if token else ""))
        await asyncio.Event().wait()
    finally:
        await runner.cleanup()
