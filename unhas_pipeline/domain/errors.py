"""The failures that a user can put right."""


class UnhasError(Exception):
    """A failure whose message tells the user all they need, so no traceback is shown."""
