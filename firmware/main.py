"""Starts the pilot's timer, and leaves the prompt free with the console at `ap`."""

from vanepilot.board.console import Console
from vanepilot.board.loop import Board

ap = Console(Board().start(globals().get("heartbeat")))
ap.greet()
