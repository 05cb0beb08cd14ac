"""Serves a simulated boat as NMEA 0183 over TCP, on loopback, for OpenCPN or Signal K."""

import contextlib
import socket
from cmath import phase, rect
from datetime import UTC, datetime
from math import degrees

from vanepilot.maths import KNOT
from vanepilot.nmea.encode import Talker, bearing, sentence
from vanepilot.nmea.instruments import Instruments
from vanepilot.nmea.sentence import pieces
from vanepilot_tools.course import Position, offset
from vanepilot_tools.errors import UserError
from vanepilot_tools.sim.voyage import TICK, Voyage

_MOST_CLIENTS = 8


def _position(value: float, width: int, letters: str) -> str:
    whole, minutes = divmod(round(abs(value) * 60, 5), 60)
    return f"{whole:0{width}.0f}{minutes:08.5f},{letters[value < 0]}"


def position_fields(position: Position) -> str:
    return f"{_position(position[0] / 1e7, 2, 'NS')},{_position(position[1] / 1e7, 3, 'EW')}"


def gps_and_log(voyage: Voyage) -> bytes:
    """What the boat's own instruments would add to the pilot's sentences."""
    vessel, now = voyage.vessel, datetime.now(UTC)
    over_ground = complex(vessel.surge, vessel.sway) * rect(1, vessel.yaw)
    over_ground += complex(*voyage.weather.current)
    place = position_fields(offset(voyage.scenario.start, *vessel.position))
    way = f"{abs(over_ground) / KNOT:.2f},{bearing(degrees(phase(over_ground)))}"
    return sentence(f"GPRMC,{now:%H%M%S},A,{place},{way},{now:%d%m%y},0.0,E,A") + sentence(
        f"IIVHW,,T,,M,{abs(vessel.speed) / KNOT:.2f},N,,K"
    )


class NmeaServer:
    """Nothing here waits, so no client can hold the boat up. One that does not read is dropped."""

    def __init__(self, voyage: Voyage, port: int) -> None:
        try:
            self._listener = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            raise UserError(f"cannot serve NMEA on port {port}: {error.strerror}") from error
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self._voyage = voyage
        self._talker = Talker(38400, 2.0)
        self._plotter = Instruments()
        self._plotter.variation = 0.0
        self._clients: dict[socket.socket, bytes] = {}

    def tick(self) -> None:
        with contextlib.suppress(OSError):
            if len(self._clients) < _MOST_CLIENTS:
                client = self._listener.accept()[0]
                client.setblocking(False)
                self._clients[client] = b""
        data = self._talker.speak(self._voyage.pilot.seen, TICK)
        if self._voyage.ticks % 20 == 0:
            data += gps_and_log(self._voyage)
        for client in list(self._clients):
            try:
                client.sendall(data)
                self._listen(client)
            except OSError:
                del self._clients[client]
                client.close()
        self._plotter.wait(TICK)
        self._voyage.sensors.readings.route = self._plotter.route()
        self._voyage.sensors.readings.xte = self._plotter.get("xte", 8.0)

    def _listen(self, client: socket.socket) -> None:
        with contextlib.suppress(BlockingIOError):
            lines, _, rest = (self._clients[client] + client.recv(4096)).rpartition(b"\n")
            self._clients[client] = rest[-200:]
            for heard in pieces(lines):
                self._plotter.hear(heard)

    def close(self) -> None:
        for connection in (self._listener, *self._clients):
            connection.close()
