"""The minutes on which a take-off may fall. The search compiles these functions too.

Every take-off is at a multiple of the time step, so the least gap between two is rounded up.
"""


def round_up(minute: int, step: int) -> int:
    """Give the first multiple of the step that is no earlier."""
    return minute if step <= 1 else minute + -minute % step


def round_down(minute: int, step: int) -> int:
    """Give the last multiple of the step that is no later."""
    return minute if step <= 1 else minute - minute % step
