"""The minutes on which a take-off may fall. The search compiles these functions too.

Since every take-off is on a mark, any least gap between two, even a negative one, rounds up.
"""


def mark_from(minute: int, step: int) -> int:
    """The first mark that is no earlier."""
    return minute if step <= 1 else minute + -minute % step


def mark_until(minute: int, step: int) -> int:
    """The last mark that is no later."""
    return minute if step <= 1 else minute - minute % step
