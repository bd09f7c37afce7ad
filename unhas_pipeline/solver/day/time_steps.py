"""The minutes of take-offs, and a crew's duty. The search compiles these functions too.

Every take-off is at a multiple of the time step, so the least gap between two is rounded up.
"""


def round_up(minute: int, step: int) -> int:
    """Give the first multiple of the step that is no earlier."""
    return minute if step <= 1 else minute + -minute % step


def round_down(minute: int, step: int) -> int:
    """Give the last multiple of the step that is no later."""
    return minute if step <= 1 else minute - minute % step


def least_duty(unbroken: int, first_latest: int, last_earliest: int, last_minutes: int) -> int:
    """Give the least time from a route's first take-off to its last landing.

    `unbroken` is the time between its first and last take-off if the aircraft never waits.
    """
    return max(unbroken, last_earliest - first_latest) + last_minutes
