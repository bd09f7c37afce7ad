"""The failures that a user can put right."""

from datetime import date


class UnhasError(Exception):
    """A failure whose message tells the user all they need, so no traceback is shown."""


def faulty_plan_error(day: date, faults: list[str]) -> UnhasError:
    """The error for a plan that the checker rejects."""
    return UnhasError(
        "\n  ".join([f"The plan of {day} breaks rules and is not published:", *faults])
    )
