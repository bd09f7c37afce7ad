"""Small helpers for the sentences that users read."""


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 leg" or "2 legs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
