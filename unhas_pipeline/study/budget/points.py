"""A played fleet and timetable: its bill, and what it does to passengers."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, variance

from unhas_pipeline.domain.leases import monthly_bill
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.tuning import BUDGET
from unhas_pipeline.study.fleets import Fleet, aircraft_of, airframe
from unhas_pipeline.study.scenarios import Scenario, Trial
from unhas_pipeline.study.timetables import Toll, toll_of

_WEEKS_A_MONTH = 4.35


@dataclass(frozen=True, eq=False)
class Service:
    """Counts are those of the days that were played."""

    trial: Trial
    toll: Toll
    booked: int
    left: Mapping[str, int]
    """By request: those who find no seat on the day that they are moved to."""
    essential_left: int
    fees: float
    shares: tuple[tuple[tuple[Aircraft, ...], float], ...]
    """Aircraft that can share their hours, and those hours of a month."""

    @classmethod
    def of(cls, brief: Brief, trial: Trial) -> "Service":
        """Of a scenario that has a timetable."""
        scenario, days = trial.scenario, trial.played.days
        weeks = brief.weeks(len(days))
        left = {name: count for day in days for name, count in day.left.items()}
        alike: dict[object, list[Aircraft]] = defaultdict(list)
        for a in aircraft_of(brief, scenario.fleet):
            alike[a if scenario.in_full else (airframe(a), a.hub)].append(a)
        return cls(
            trial,
            toll_of(weeks.rebookings(dict(scenario.timetable or ()))),
            sum(day.passengers for day in weeks.days),
            left,
            sum(
                left[r.request_id]
                for r in weeks.requests
                if r.request_id in left
                and (weeks.airport[r.origin].essential or weeks.airport[r.destination].essential)
            ),
            brief.month_days / len(days) * sum(sum(day.fees.values()) for day in days),
            tuple((tuple(k), sum(trial.figures.hours[a.name] for a in k)) for k in alike.values()),
        )

    @property
    def scenario(self) -> Scenario:
        """What was played."""
        return self.trial.scenario

    @property
    def fleet(self) -> Fleet:
        """Its aircraft."""
        return self.scenario.fleet

    @property
    def late(self) -> int:
        """How many find no seat."""
        return sum(self.left.values())

    def bill(self, factor: float = 1.0) -> float:
        """With so many times the flying. Days that were played apart only give an estimate."""
        total, extra, unused = factor * self.fees, 0.0, 0.0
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
