"""Small helpers for the sentences that users read."""


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 leg" or "2 legs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sentence(text: str) -> str:
    """A clause with a capital letter and a full stop."""
    return f"{text[:1].upper()}{text[1:]}{'' if text.endswith(('.', '?')) else '.'}"
