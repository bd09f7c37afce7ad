"""Small helpers for the sentences that users read."""

from datetime import date


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 leg" or "2 legs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def money(amount: float, currency: str, *, signed: bool = False) -> str:
    """An amount in whole units, such as "USD 3,501" or "USD +120"."""
    return f"{currency} {round(amount):{'+' if signed else ''},}".strip()


def sentence(text: str) -> str:
    """A clause with a capital letter and a full stop."""
    return f"{text[:1].upper()}{text[1:]}{'' if text.endswith(('.', '?')) else '.'}"


def short_date(day: date) -> str:
    """Spell a day briefly, such as "Mon 13 Apr"."""
    return f"{day:%a} {day.day} {day:%b}"


def duration(minutes: int) -> str:
    """Spell a length of time, such as "2 h 05 min"."""
    return f"{minutes // 60} h {minutes % 60:02d} min" if minutes >= 60 else f"{minutes} min"
