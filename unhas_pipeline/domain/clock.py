"""Times of day, which the planner counts in whole minutes after local midnight."""

MINUTES_PER_DAY = 24 * 60


def clock(minutes: int) -> str:
    """Spell a time of day as HH:MM."""
    return f"{minutes // 60:02d}:{minutes % 60:02d}"
