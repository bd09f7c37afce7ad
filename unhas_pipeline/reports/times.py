"""Times of the day by the local clock and in UTC."""

from datetime import date, datetime, timedelta
from typing import NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.problem import Problem


class Moment(NamedTuple):
    """A time as it is spelt both ways."""

    local: str
    utc: str
    """Such as `03:00Z`, or `23:00Z-1` on the date before."""

    def __str__(self) -> str:
        return f"{self.local} ({self.utc})"


def moment(problem: Problem, minutes: int) -> Moment:
    """A minute of the day."""
    return _spelt(problem, minutes, problem.instant(minutes))


def landing(problem: Problem, flight: Flight) -> Moment:
    """A flight's arrival, which is by the clock that it left with, should the clocks change."""
    block = timedelta(minutes=flight.arrival - flight.departure)
    return _spelt(problem, flight.arrival, problem.instant(flight.departure) + block)


def _spelt(problem: Problem, minutes: int, utc: datetime) -> Moment:
    days = (utc.date() - problem.day).days
    return Moment(clock(minutes), f"{utc:%H:%M}Z{f'{days:+}' if days else ''}")


def clock_sentence(problem: Problem) -> str:
    """Which clock is which."""
    return f"Times are local ({problem.rules.timezone}); those with a Z are UTC."


def long_date(day: date) -> str:
    """Spell a day in full, such as "Monday 13 April 2015"."""
    return f"{day:%A} {day.day} {day:%B %Y}"
