"""A played fleet and timetable: its bill, and what it does to passengers."""

import math
from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, variance
from typing import NamedTuple

from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.tuning import BUDGET
from unhas_pipeline.study.fleets import Fleet, aircraft_of, airframe
from unhas_pipeline.study.scenarios import Scenario, Trial, scaled_hours
from unhas_pipeline.study.timetables import Toll, toll_of
from unhas_pipeline.study.varying import Ends

_WEEKS_A_MONTH = 4.35


class Harms(NamedTuple):
    """What a service does to passengers, in shares of them."""

    lost: float
    moved: float
    days_moved: float
    late: float
    """The share that finds no seat on the day that it is moved to."""


@dataclass(frozen=True, eq=False)
class Service:
    """Counts are those of the days that were played."""

    trial: Trial
    toll: Toll
    booked: int
    left: Mapping[str, int]
    """By request: those who find no seat on the day that they are moved to."""
    essential_left: int
    fees: Mapping[str, float]
    hours: Mapping[str, float]
    """Fees and hours are by aircraft, for a month, and allow for those who still wait at
    the end.
    """
    kinds: tuple[tuple[Aircraft, ...], ...]
    """The aircraft that can share their hours."""
    varied: tuple["Service", ...] = ()
    """The same fleet and timetable on varied copies of the days. All count in its figures."""

    @classmethod
    def of(cls, brief: Brief, trial: Trial, hopeless: Container[Ends] = ()) -> "Service":
        """Make the service of a scenario that has a timetable.

        No fleet could fly the `hopeless` routes.
        """
        scenario, days = trial.scenario, trial.played.days
        weeks = brief.weeks(len(days), scenario.variation)
        left = {name: count for day in days for name, count in day.left.items()}
        waiting = [(r, left[r.request_id]) for r in weeks.requests if r.request_id in left]
        alike: dict[object, list[Aircraft]] = defaultdict(list)
        for a in aircraft_of(brief, scenario.fleet):
            alike[a if scenario.in_full else (airframe(a), a.hub)].append(a)
        owed = days[-1].waiting - sum(
            n for r, n in waiting if (r.origin, r.destination) in hopeless
        )
        flown = sum(day.booked for day in days) - days[-1].waiting
        more = 1 + min(max(owed, 0) / (flown or 1), 1) * scenario.in_full
        scale = more * brief.month_days / len(days)
        return cls(
            trial,
            toll_of(weeks.rebookings(dict(scenario.timetable or ()))),
            sum(day.passengers for day in weeks.days),
            left,
            sum(
                count
                for r, count in waiting
                if weeks.airport[r.origin].essential or weeks.airport[r.destination].essential
            ),
            {n: scale * sum(day.fees.get(n, 0.0) for day in days) for n, _ in scenario.fleet},
            scaled_hours(scenario.fleet, days, scale),
            tuple(map(tuple, alike.values())),
        )

    @property
    def scenario(self) -> Scenario:
        """What was played."""
        return self.trial.scenario

    @property
    def fleet(self) -> Fleet:
        """The aircraft that fly the service."""
        return self.scenario.fleet

    @property
    def late(self) -> int:
        """How many find no seat."""
        return sum(self.left.values())

    @property
    def harms(self) -> Harms:
        """The harm on all the weeks that the service was played on."""
        plays = (self, *self.varied)
        counts = ((s.toll.lost, s.toll.moved, s.toll.days_moved, s.late) for s in plays)
        booked = sum(each.booked for each in plays) or 1
        return Harms(*(sum(own) / booked for own in zip(*counts, strict=True)))

    def month_of(self, name: str) -> tuple[float, float]:
        """An aircraft's hours and fees: their means on those weeks."""
        plays = (self, *self.varied)
        return fmean(each.hours[name] for each in plays), fmean(each.fees[name] for each in plays)

    @cached_property
    def shares(self) -> list[tuple[tuple[Aircraft, ...], float]]:
        """The aircraft of each kind, and their hours together."""
        return [(kind, sum(self.month_of(a.name)[0] for a in kind)) for kind in self.kinds]

    @cached_property
    def _all_fees(self) -> float:
        return sum(self.month_of(name)[1] for name, _ in self.fleet)

    def bill(self, factor: float = 1.0) -> float:
        """Give the bill with so many times the flying.

        Days that were played apart only give an estimate.
        """
        total, extra, unused = factor * self._all_fees, 0.0, 0.0
        for kind, hours in self.shares:
            rest = factor * hours
            for a in sorted(kind, key=lambda a: a.fuel_cost_per_hour):
                rest -= (own := min(rest, a.mgh_hours or 0.0))
                total += monthly_bill(a, own)
                unused += ((a.mgh_hours or 0.0) - own) * a.hourly_rate
            extra += rest * min(a.extra_rate + a.fuel_cost_per_hour for a in kind)
        turned = 0 if self.scenario.in_full else BUDGET.substitution * min(extra, unused)
        return total + extra - turned


def reserve_of(brief: Brief, service: Service) -> float:
    """The share by which another month may well fly more, from how the weeks differ."""
    costs: dict[int, list[float]] = defaultdict(list)
    for day in service.trial.played.days:
        flown = ((brief.aircraft[name], hours) for name, hours in day.hours.items())
        cost = sum((a.hourly_rate + a.fuel_cost_per_hour) * hours for a, hours in flown)
        costs[day.plan.day.weekday()].append(cost)
    spread = sum(variance(c) * (1 / len(c) + 1 / _WEEKS_A_MONTH) for c in costs.values() if c[1:])
    week = sum(map(fmean, costs.values()))
    error = math.sqrt(spread) / week if week else 0.0
    return min(round(BUDGET.reserve_errors * error, 4), BUDGET.most_reserve)
