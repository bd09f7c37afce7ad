"""The one clock, and times of day, which the planner counts in minutes after local midnight."""

import re
import time
from collections.abc import Iterable
from datetime import date, datetime
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.errors import UnhasError

MINUTES_PER_DAY = 24 * 60
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def now(zone: str = "UTC") -> datetime:
    """The date and time in a zone. No other code reads them from the machine."""
    return datetime.fromtimestamp(time.time(), ZoneInfo(zone))


def today(zone: str = "UTC") -> date:
    """The date in a zone."""
    return now(zone).date()


def clock(minutes: int) -> str:
    """Spell a time of day as HH:MM."""
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


def spelt_weekdays(days: Iterable[int], between: str = "/") -> str:
    """Spell weekdays, where 0 is Monday, as the airports file takes them."""
    return between.join(_WEEKDAYS[day] for day in days) or "never"


def minute_of(text: str) -> int:
    """Read a time of day that is spelt as HH:MM."""
    if not (found := re.fullmatch("([01]?[0-9]|2[0-3]):([0-5][0-9])", text.strip())):
        raise UnhasError(f"{text!r} is not a time of day such as 11:00")
    return 60 * int(found[1]) + int(found[2])
