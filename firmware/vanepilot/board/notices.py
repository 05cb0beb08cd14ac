"""What the owner should know about each part of the board."""

from vanepilot.board.installation import Installation


def notices(board: Installation) -> dict[str, str]:
    notes = {name: source.note for name, source in board.inputs.sources.items() if source.note}
    for part in board.uncalibrated():
        notes[part] = notes.get(part) or "not calibrated: ap.calibrate('%s')" % part
    if not board.wiring.overrides():
        notes["wiring"] = "none in use, so no pin is driven"
    elif board.tables[1].overrides() != board.wiring.overrides():
        notes["wiring"] = "changed: ap.save() and ap.restart() to use it"
    if board.recorder.trouble:
        notes["log"] = board.recorder.trouble
    if board.last_refusal:
        notes["panel"] = board.last_refusal
    return notes
