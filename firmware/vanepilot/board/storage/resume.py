"""Notes on the disk that the pilot is working, so that a reset never passes unnoticed."""

import os

from vanepilot.board.storage.checked_file import encode
from vanepilot.memory import borrow
from vanepilot.modes import ENGAGED, STANDBY, Refused
from vanepilot.pilot import Pilot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.board.station import Station

_PATH = "under_way.cfg"
_WARNING_SECONDS = 5
_GIVES_UP_SECONDS = 60
# A fault that resets the board again and again must end in standby.
_MOST_RESUMES = 3
_PROVED_SECONDS = 600
_VERBS = {"apparent": "engage", "true": "engage_true", "compass": "engage_compass"}


class Resume:
    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot
        self._noted: dict[str, Any] | None = None
        self.pending: dict[str, Any] | None = None
        self._resumes = 0
        self.allowed = pilot.settings["boat.resume"] == "on"
        files = borrow("vanepilot.board.storage.files")
        if not files.exists(_PATH):
            return
        pilot.log.sound("restarted", "the board reset while the pilot was working")
        try:
            self._noted = noted = files.read(_PATH)
        except (OSError, ValueError):
            self._noted = {}
            return
        self._resumes = noted.get("resumes", 0) + 1
        if self.allowed and "target" in noted and self._resumes <= _MOST_RESUMES:
            self.pending = noted

    def due(self, station: "Station") -> bool:
        """Resume if it is time. Returns whether the note on the disk needs writing."""
        pilot = self._pilot
        if self.pending:
            if (
                pilot.mode != STANDBY
                or "emergency_stop" in pilot.alarms
                or pilot.log.seconds > _GIVES_UP_SECONDS
            ):
                self.pending = None
            elif pilot.log.seconds >= _WARNING_SECONDS:
                try:
                    station.order(_VERBS[self.pending["reference"]], self.pending["target"])
                except Refused:
                    return False
                pilot.log.sound("restarted", "the board reset, and the pilot resumed her course")
            return False
        if pilot.log.seconds > _PROVED_SECONDS:
            self._resumes = 0
        return self._note() != self._noted

    def _note(self) -> "dict[str, Any] | None":
        pilot = self._pilot
        if pilot.mode == STANDBY:
            return None
        if pilot.mode != ENGAGED or not self.allowed:
            return {}
        course = pilot.course
        return {
            "reference": course.reference,
            "target": round(course.target),
            "resumes": self._resumes,
        }

    def write(self) -> None:
        self._noted = note = self._note()
        try:
            if note is None:
                os.remove(_PATH)
            else:
                with open(_PATH, "wb") as file:
                    file.write(encode(note))
        except OSError:
            pass  # a full disk must not stop the pilot
