"""How many fit on a leg. The search compiles these functions, so they are plain arithmetic."""


def how_many_fit(free_seats: int) -> int:
    """The passengers whom a leg can still take."""
    return max(free_seats, 0)
