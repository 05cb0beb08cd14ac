"""The one kind of error that reaches a user as a plain message instead of a traceback."""


class UserError(ValueError):
    """Something the user can put right. The message names the cause."""
