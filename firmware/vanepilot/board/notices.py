"""What the owner should know about each part of the board."""

from vanepilot.board.installation import Installation


def level_only(board: Installation) -> bool:
    """Whether the compass has a calibration that never measured its downward field."""
    compass = board.inputs.sources.get("compass")
    return bool(compass and compass.gives) and "compass.fit" not in board.calibration.given


def notices(board: Installation) -> dict[str, str]:
    notes = {name: source.note for name, source in board.inputs.sources.items() if source.note}
    for part in board.uncalibrated():
        notes[part] = notes.get(part) or "not calibrated: ap.calibrate('%s')" % part
    if level_only(board):
        notes["compass"] = notes.get("compass") or (
            "calibrated on two axes only, so it is wrong when she heels. "
            "Do it again: ap.calibrate('compass')"
        )
    if not board.wiring.held:
        notes["wiring"] = "none in use, so no pin is driven"
    elif board.tables[1].given != board.wiring.given:
        notes["wiring"] = "changed: ap.save() and ap.restart() to use it"
    if board.recorder.trouble:
        notes["log"] = board.recorder.trouble
    if board.last_refusal:
        notes["panel"] = board.last_refusal
    return notes
