"""Joins a virtual board's prompt to this terminal, or to a serial port of its own."""

import os
import select
import signal
import sys
import tty
from collections.abc import Callable

from vanepilot_tools.sitl.process import BoardProcess

_PROMPT = b">>> "
_CTRL_C = b"\x03"
_LOOKS_EVERY = 0.1  # seconds
_PIECE = 4096


class Terminal:
    def __init__(self, board: BoardProcess, own_port: bool) -> None:
        self._board = board
        board_end, self._port = os.openpty()
        tty.setraw(self._port)
        self.port_name = os.ttyname(self._port) if own_port else None
        self._at_the_prompt = False
        self._leaving = False
        board.power_up(board_end, board_end)
        os.close(board_end)

    def run(self, is_ready: Callable[[], bool], announce: Callable[[], None]) -> None:
        """Until Ctrl-C at the prompt, Ctrl-D, or a request to terminate."""
        signal.signal(signal.SIGINT, lambda *_: self._interrupt())
        signal.signal(signal.SIGTERM, lambda *_: self._leave())
        while not (is_ready() or self._leaving or self._board.ended.wait(_LOOKS_EVERY / 5)):
            pass
        if is_ready():
            announce()
        watched = [] if self.port_name else [self._port, sys.stdin.fileno()]
        while not (self._leaving or self._board.ended.is_set()):
            for source in select.select(watched, [], [], _LOOKS_EVERY)[0]:
                if not (self._show() if source == self._port else self._send(source)):
                    watched.remove(source)

    def _show(self) -> bool:
        try:
            printed = os.read(self._port, _PIECE)
        except OSError:
            return False
        self._at_the_prompt = printed.endswith(_PROMPT)
        sys.stdout.buffer.write(printed.replace(b"\r", b""))
        sys.stdout.buffer.flush()
        return bool(printed)

    def _send(self, keyboard: int) -> bool:
        """The terminal edits each line, and sends it whole."""
        typed = os.read(keyboard, _PIECE)
        self._at_the_prompt = self._at_the_prompt and not typed
        os.write(self._port, typed.replace(b"\r\n", b"\n").replace(b"\n", b"\r"))
        if not typed and sys.stdin.isatty():
            self._leave()
        return bool(typed)

    def _interrupt(self) -> None:
        if self._at_the_prompt or not sys.stdin.isatty() or self.port_name:
            self._leave()
        else:
            os.write(self._port, _CTRL_C)

    def _leave(self) -> None:
        self._leaving = True
