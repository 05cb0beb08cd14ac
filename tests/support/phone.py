"""A phone that talks HTTP to a virtual board, in the board's own time."""

import http.client
import io
import json
import socket
from itertools import count

from vanepilot.board.storage.checked_file import encode

WIFI = {"name": "vanepilot-test", "password": "abcd-efgh-jkmn"}
_IDS = count()


def with_wifi(power_up, firmware, profile="pico-2-w", wifi=None, files=None, **options):
    files = {"wifi.cfg": encode(WIFI | (wifi or {})), **(files or {})}
    board = power_up(profile, firmware=firmware, files=files, **options)
    board.http_port = board.network.forward(80, 0)
    return board


class _Received(io.BytesIO):
    def makefile(self, *_):
        return self


class Phone:
    def __init__(self, board, address="127.0.0.1"):
        self.board, self.token, self._address = board, None, address
        self.connect()

    def connect(self):
        self.socket = socket.socket()
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.bind((self._address, 0))
        self.socket.connect(("127.0.0.1", self.board.http_port))
        self.socket.setblocking(False)

    def send(self, path, body=None, **headers):
        data = b"" if body is None else json.dumps(body).encode()
        usual = {"Host": "127.0.0.1", "Content-Type": "application/json"}
        usual |= {"Content-Length": len(data)}
        usual |= {"Authorization": f"Bearer {self.token}"} if self.token else {}
        usual |= {name.replace("_", "-"): value for name, value in headers.items()}
        lines = [f"{'GET' if body is None else 'POST'} {path} HTTP/1.1"]
        lines += [f"{name}: {value}" for name, value in usual.items()]
        self.socket.sendall("\r\n".join(lines).encode() + b"\r\n\r\n" + data)

    def drain(self):
        received = b""
        try:
            while piece := self.socket.recv(65536):
                received += piece
        except BlockingIOError:
            return received
        if not received:
            raise ConnectionResetError
        return received

    def answer(self, seconds=20):
        """Its status and its body, which is decoded if it is JSON."""
        received = b""
        for self.ticks_waited in range(1, 20 * seconds):
            self.board.run(0.05)
            received += self.drain()
            if b"\r\n\r\n" in received:
                response = http.client.HTTPResponse(_Received(received))
                response.begin()
                try:
                    body = response.read()
                except http.client.IncompleteRead:
                    continue
                is_json = response.getheader("Content-Type") == "application/json"
                return response.status, json.loads(body) if is_json else body
        raise TimeoutError(received[:200])

    def call(self, path, body=None, **headers):
        self.send(path, body, **headers)
        return self.answer()

    def get(self, path):
        status, body = self.call(path)
        assert status == 200, body
        return body

    def state(self):
        return self.get("/api/state")

    def order(self, verb, *arguments):
        """Gives the refusal, or None."""
        message = {"order": verb, "arguments": arguments, "seen": self.state()["seen"]}
        answer = self.call("/api/order", message | {"id": next(_IDS)})[1]
        self.seen = answer.get("seen")
        return answer.get("error")
