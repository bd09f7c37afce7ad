"""The failures that a user can put right."""

from datetime import date


class UnhasError(Exception):
    """A failure whose message tells the user all they need, so no traceback is shown."""


class FaultyPlanError(UnhasError):
    """A plan that the checker rejects."""

    def __init__(self, day: date, faults: list[str]) -> None:
        heading = f"The plan of {day} breaks rules and is not published:"
        super().__init__("\n  ".join([heading, *faults]))
