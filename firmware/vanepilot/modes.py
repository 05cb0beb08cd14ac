"""The pilot's modes, and its way of saying no."""

STANDBY = "standby"
CRUISE = "cruise"
ENGAGED = "engaged"
FEATHER = "feather"
REMOTE = "remote"


class Refused(ValueError):
    """An order that the pilot will not carry out now. The message says why."""
