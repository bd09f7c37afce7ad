"""A fleet's hours and checks while a scenario is played."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from statistics import fmean

from unhas_pipeline.domain.logbook import WEEK_DAYS, Check, Logbook, crew_limits, whole_minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.study.brief import Brief

_SCARCITY_POWER = 3
_MOST_SCARCITY = 20


class Upkeep:
    """The days stand for one month, so they get their share of a month's limit on hours.

    The aircraft begin at different points between two checks, as those of a real fleet do.
    """

    def __init__(
        self,
        brief: Brief,
        fleet: Sequence[Aircraft],
        days: Sequence[Problem],
        has_checks: bool = True,
    ) -> None:
        self._brief, self._fleet, self._days = brief, fleet, [day.day for day in days]
        rules, share = days[0].rules, len(days) / brief.month_days
        months = ((a.name, crew_limits(rules, a).month * share) for a in fleet)
        self._hours = {name: max(hours, rules.max_block_hours) for name, hours in months}
        checks = tuple(Check(name, days[0].day, hours) for name, hours in self._hours.items())
        self._logbook = Logbook(checks=checks if rules.in_the_field else ())
        rhythms = {
            n: lease.check_every_hours for n, lease in brief.lease.items() if lease.check_days
        }
        self._to_check = {
            name: every * (place + 0.5) / len(rhythms)
            for place, (name, every) in enumerate(rhythms.items())
            if every and has_checks
        }
        self._back_on: dict[str, date] = {}
        runs = zip(self._days, self._days[WEEK_DAYS - 1 :], strict=False)
        self.needs_days_off = any(last - first < timedelta(WEEK_DAYS) for first, last in runs)

    def applied_to(self, day: Problem) -> Problem:
        """The day with the hours so far, and without the aircraft that are in their checks."""
        out = frozenset(name for name, back in self._back_on.items() if day.day < back)
        network = replace(day.network, fleet=tuple(self._fleet), grounded=out)
        return replace(day, network=network, logbook=self._logbook)

    def allows(self, day: Problem, hours: Mapping[str, float]) -> bool:
        """Whether an earlier scenario's flying of a day still keeps the limits."""
        day = self.applied_to(day)
        return day.network.grounded.isdisjoint(hours) and all(
            whole_minutes(flown) <= day.allowances[name][0] for name, flown in hours.items()
        )

    def scarcity(self, day: Problem, aircraft: Aircraft) -> float:
        """A factor on its weight, which keeps its hours for the flights that only it can make.

        It rises once the aircraft is ahead of the pace that would last to the end, and with each
        day in a row where a day off will be needed.
        """
        name, left = aircraft.name, self._logbook.hours_to_check(aircraft.name, day.day)
        if left is None:
            return 1.0
        days_left = len(self._days) - self._days.index(day.day)
        ahead = self._hours[name] / len(self._days) * days_left / max(left, 1e-3)
        factor = max(ahead, 1.0) ** _SCARCITY_POWER
        if self.needs_days_off and aircraft.crews == 1:
            days = (day.day - timedelta(back) for back in range(1, WEEK_DAYS + 1))
            factor *= (
                1 + next((n for n, d in enumerate(days) if name not in self._logbook.on(d)), 0) / 2
            )
        return min(factor, _MOST_SCARCITY)

    def note(self, day: date, hours: Mapping[str, float]) -> None:
        """Count a day's flying. A check begins after the day that comes nearest to its hour."""
        self._logbook = self._logbook.after(day, hours)
        for name in hours.keys() & self._to_check.keys():
            usual = fmean(flown for _, own, flown in self._logbook.hours if own == name)
            self._to_check[name] -= hours[name]
            if self._to_check[name] < usual / 2:
                lease = self._brief.lease[name]
                self._to_check[name] += lease.check_every_hours or 0.0
                self._back_on[name] = day + timedelta(1 + (lease.check_days or 0))
