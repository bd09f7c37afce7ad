"""The hours that aircraft have flown, and what the limits on crews and maintenance leave them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.rules import Rules

WEEK_DAYS = 7
_PACE_DAYS = 28
"""Over how many days an aircraft's usual hours are measured."""
_FARTHEST_DAYS = 3650


class LimitKind(StrEnum):
    """What ends an aircraft's flying beyond the day."""

    WEEK = "week"
    MONTH = "month"
    DAY_OFF = "day off"
    CHECK = "check"


class Check(NamedTuple):
    """What an aircraft has left until its check: so many hours from a morning, and a last day."""

    aircraft: str
    day: date
    hours_left: float | None = None
    due_day: date | None = None


class CrewLimits(NamedTuple):
    """The hours of one aircraft, with all its crews."""

    day: float
    week: float
    month: float
    has_day_off: bool


def crew_limits(rules: Rules, aircraft: Aircraft) -> CrewLimits:
    """Give the limits that the field rules set for an aircraft's crews."""
    week, month = rules.max_week_hours * aircraft.crews, rules.max_month_hours * aircraft.crews
    return CrewLimits(rules.max_block_hours, week, month, aircraft.crews == 1)


class Cap(NamedTuple):
    """What one limit leaves an aircraft for a run of days."""

    limit: LimitKind
    first: date
    last: date
    left: int
    """Minutes, or for a day off, flying days. It is negative if the limit is broken."""

    @property
    def minutes(self) -> int:
        """What it leaves for one day."""
        return max(self.left, 0) * (MINUTES_PER_DAY if self.limit is LimitKind.DAY_OFF else 1)


class Reserve(NamedTuple):
    """The most that an aircraft may fly on a day, so that it can fly later days' bookings."""

    minutes: int
    limit: LimitKind
    until: date
    """The last of those days."""


@dataclass(frozen=True)
class Logbook:
    """The fleet's hours before the day that is being planned, and its checks."""

    hours: tuple[tuple[date, str, float], ...] = ()
    """A day, an aircraft and its hours: as reported, or else as flown."""
    checks: tuple[Check, ...] = ()
    first_day: date = date.min
    """Hours of an earlier day are the opening balance of that day's month."""

    @classmethod
    def of(cls, hours: DailyHours, checks: tuple[Check, ...], first_day: date) -> "Logbook":
        """Make a logbook whose order does not depend on where the figures came from."""
        flown = tuple(sorted((*key, amount) for key, amount in hours.items() if amount))
        return cls(flown, tuple(sorted(checks, key=lambda check: check[:2])), first_day)

    def after(self, day: date, hours: Mapping[str, float]) -> "Logbook":
        """Give the logbook with one more day's hours."""
        return replace(self, hours=(*self.hours, *((day, n, h) for n, h in hours.items() if h)))

    def for_planning(self, day: date) -> "Logbook":
        """Give the part of the logbook that bears on a day and those after it."""
        checks = [c for c in self.checks if c.day > day or c == self.check_on(c.aircraft, day)]
        first = min(day.replace(day=1), day - timedelta(_PACE_DAYS))
        since = {check.aircraft: check.day for check in checks if check.day < first}
        hours = (each for each in self.hours if since.get(each[1], first) <= each[0] < day)
        return Logbook(tuple(hours), tuple(checks), self.first_day)

    def on(self, day: date) -> dict[str, float]:
        """The hours of the aircraft that flew on a day."""
        return {name: days[day] for name, days in self._of.items() if day in days}

    def check_on(self, name: str, day: date) -> Check | None:
        """The row that counts on a day: the latest up to it."""
        own = (check for check in self.checks if check.aircraft == name and check.day <= day)
        return max(own, key=lambda check: check.day, default=None)

    def between(self, name: str, first: date, last: date) -> float:
        """The hours of a run of days. An opening balance counts whole, on its own day."""
        return math.fsum(h for day, h in self._of[name].items() if first <= day <= last)

    def in_week(self, name: str, last: date, limits: CrewLimits) -> float:
        """Give an aircraft's hours in the 7 days up to a day.

        An opening balance is spread over its month's days, but never above the limit's pace.
        """
        own, total = self._of[name], 0.0
        for day in (last - timedelta(back) for back in range(WEEK_DAYS)):
            if day >= self.first_day:
                total += own.get(day, 0.0)
            else:
                rows = (d for d in own if day <= d < self.first_day and d - day < timedelta(d.day))
                total += min(sum(own[d] / d.day for d in rows), limits.week / WEEK_DAYS)
        return total

    def days_flown(self, name: str, last: date) -> int:
        """Count on how many of the 7 days up to a day an aircraft flew.

        An opening balance says nothing of that.
        """
        days = (last - timedelta(back) for back in range(WEEK_DAYS))
        return sum(day >= self.first_day and day in self._of[name] for day in days)

    def hours_to_check(self, name: str, day: date) -> float | None:
        """Give an aircraft's hours until its check, on the evening of a day.

        None if its hours have no limit.
        """
        check = self.check_on(name, day)
        if check is None or check.hours_left is None:
            return None
        return check.hours_left - self.between(name, check.day, day)

    def check_expected(self, name: str, day: date) -> date | None:
        """The day on which its hours run out at their recent pace, or its due day if sooner."""
        check, left = self.check_on(name, day), self.hours_to_check(name, day)
        days = [check.due_day] if check and check.due_day else []
        if check and left is not None and left <= 0:
            days.append(
                max((d for d in self._of[name] if check.day <= d <= day), default=check.day)
            )
        elif left is not None:
            known = min(
                [self.first_day, *(d.replace(day=1) for d in self._of[name] if d < self.first_day)]
            )
            first = min(max(known, day - timedelta(_PACE_DAYS - 1)), day)
            pace = self.between(name, first, day) / ((day - first).days + 1)
            if left < pace * _FARTHEST_DAYS:
                days.append(day + timedelta(math.ceil(left / pace - 1e-9)))
        return min(days, default=None)

    def caps(self, name: str, day: date, limits: CrewLimits) -> Iterator[Cap]:
        """Give the caps on an aircraft's hours for the runs of days that end with a day."""
        week, month = day - timedelta(WEEK_DAYS - 1), day.replace(day=1)
        check = self.check_on(name, day)
        if check and check.due_day and day > check.due_day:
            yield Cap(LimitKind.CHECK, day, day, 0)
        elif check and (left := self.hours_to_check(name, day)) is not None:
            yield Cap(LimitKind.CHECK, check.day, day, whole_minutes(left))
        yield Cap(
            LimitKind.MONTH,
            month,
            day,
            whole_minutes(limits.month - self.between(name, month, day)),
        )
        yield Cap(
            LimitKind.WEEK, week, day, whole_minutes(limits.week - self.in_week(name, day, limits))
        )
        if limits.has_day_off:
            yield Cap(LimitKind.DAY_OFF, week, day, WEEK_DAYS - 1 - self.days_flown(name, day))

    def allowance(self, name: str, day: date, limits: CrewLimits) -> tuple[int, Cap | None]:
        """The minutes that it may fly on a day, and the cap if that is less than a day's limit."""
        cap = min(self.caps(name, day, limits), key=lambda cap: cap.minutes)
        whole_day = whole_minutes(limits.day)
        return (cap.minutes, cap) if cap.minutes < whole_day else (whole_day, None)

    @cached_property
    def _of(self) -> dict[str, dict[date, float]]:
        found: dict[str, dict[date, float]] = defaultdict(dict)
        for day, name, hours in self.hours:
            found[name][day] = found[name].get(day, 0.0) + hours
        return found


def whole_minutes(hours: float) -> int:
    """The most whole minutes within so many hours."""
    return math.floor(60 * hours + 1e-6)


def bears_on_plan(then: int, now: int, planned: int) -> bool:
    """Whether a change of the minutes that an aircraft may fly calls for a new plan.

    A plan that still fits into fewer minutes is still the best.
    """
    return now > then or now < min(then, planned)
