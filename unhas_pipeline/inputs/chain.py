"""The chain of days that a data folder describes."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from unhas_pipeline.domain.clock import now
from unhas_pipeline.inputs.folder import DataFolder

ONE_DAY = timedelta(days=1)


def days_between(first: date, last: date) -> Iterator[date]:
    """Every day from the first to the last, both included."""
    return (first + offset * ONE_DAY for offset in range((last - first).days + 1))


def local_now(folder: DataFolder) -> datetime:
    """The time in the operation's zone."""
    return now(folder.settings.timezone)


def last_requested_day(folder: DataFolder) -> date | None:
    """The last day of the chain that has requests."""
    end = folder.settings.last_day or date.max
    return max((day for day in folder.request_days if day <= end), default=None)


def next_flying_days(folder: DataFolder, day: date, count: int) -> list[date]:
    """Up to `count` flying days after a day, within the chain and within a month."""
    end = min(folder.settings.last_day or date.max, day + 31 * ONE_DAY)
    return [d for d in days_between(day + ONE_DAY, end) if not folder.is_rest_day(d)][:count]


def flying_days_of_month(folder: DataFolder, day: date) -> tuple[int, int]:
    """The month's flying days before a day, and from that day on."""
    month = [
        d for d in days_between(day.replace(day=1), day + 31 * ONE_DAY) if d.month == day.month
    ]
    flying = [d for d in month if not folder.is_rest_day(d)]
    return sum(d < day for d in flying), sum(d >= day for d in flying)
