"""The chain of days that a data folder describes."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta

from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.bookings.reading import LONGEST_GAP, YEARS_AHEAD
from unhas_pipeline.inputs.folder import DataFolder

ONE_DAY = timedelta(days=1)


def days_between(first: date, last: date) -> Iterator[date]:
    """Every day from the first to the last, both included."""
    return (first + offset * ONE_DAY for offset in range((last - first).days + 1))


def local_now(folder: DataFolder) -> datetime:
    """The time in the operation's zone."""
    return now(folder.settings.timezone)


def require_near(folder: DataFolder, published: Iterable[date], day: date) -> None:
    """Refuse a day that is as far from today and from the operation's days as no booking may be."""
    today = local_now(folder).date()

    def is_near(days: Iterable[date]) -> bool:
        return any(abs(day - other) <= LONGEST_GAP for other in days)

    if day.year > today.year + YEARS_AHEAD:
        raise UnhasError(f"{day} is over {YEARS_AHEAD} years ahead. Is the year right?")
    if not (is_near([today, *published]) or is_near(folder.request_days)):
        raise UnhasError(
            f"{day} is over {LONGEST_GAP.days} days from today and from all bookings. "
            "Is the year right?"
        )


def last_requested_day(folder: DataFolder) -> date | None:
    """The last day of the chain that has requests."""
    end = folder.settings.last_day or date.max
    return max((day for day in folder.request_days if day <= end), default=None)


def next_flying_days(folder: DataFolder, day: date, count: int) -> list[date]:
    """List up to `count` flying days after a day, within the chain and within a month."""
    end = min(folder.settings.last_day or date.max, day + 31 * ONE_DAY)
    return [d for d in days_between(day + ONE_DAY, end) if not folder.is_rest_day(d)][:count]


def flying_days_of_month(folder: DataFolder, day: date) -> tuple[int, int]:
    """The month's flying days before a day, and from that day on."""
    month = [
        d for d in days_between(day.replace(day=1), day + 31 * ONE_DAY) if d.month == day.month
    ]
    flying = [d for d in month if not folder.is_rest_day(d)]
    return sum(d < day for d in flying), sum(d >= day for d in flying)
