"""Searching several days for the least harm to passengers, whatever the flying costs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.logbook import WEEK_DAYS, Logbook
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group, group_requests
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, flown
from unhas_pipeline.solver.tabu.effort import day_size_of, size_of, work_for
from unhas_pipeline.solver.tabu.instance import Instance, build_instance
from unhas_pipeline.solver.tabu.starts import intentions_of, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stem
from unhas_pipeline.solver.tabu.tuning import FORESIGHT
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks

MAY_WAIT = Rank.FIRM
"""The rank of normal passengers on a `levelled` day. They may fly on any later day."""
_OUTWEIGHS = 1e4


class Harm(tuple[int, ...]):
    """How bad a week is: those who never fly, by rank from the highest, then the days
    others wait.
    """

    @classmethod
    def of(cls, left: Iterable[tuple[Group, int]], days_waited: int) -> "Harm":
        """Work out the harm from how many of some groups are left."""
        counts = dict.fromkeys(sorted(Rank, reverse=True), 0)
        for group, count in left:
            counts[group.trip.rank] += int(count)
        return cls((*counts.values(), days_waited))

    def raised_by(self, share: float) -> "Harm":
        """Raise each count by a share, rounded down."""
        return Harm(int(count * (1 + share)) for count in self)

    def plus(self, other: "Harm") -> "Harm":
        """Add two harms."""
        return Harm(a + b for a, b in zip(self, other, strict=True))


class WeekPlan(NamedTuple):
    """One way to fly the days."""

    harm: Harm
    plans: tuple[Intention, ...]
    minutes: list[dict[str, int]]
    """By day and aircraft."""


def levelled(day: Problem) -> Problem:
    """A day on which a normal passenger counts as much as on any other.

    Those who have waited for a week go first again, and those on a kept plan count as confirmed.
    """
    kept = day.keep or Plan()
    seated = {party.request_id for party in kept.parties} - kept.waiting.keys()

    def level(request: Request) -> Request:
        is_recent = day.day - request.requested_day < timedelta(WEEK_DAYS)
        return replace(
            request,
            requested_day=day.day if is_recent else request.requested_day,
            confirmed=request.confirmed or request.request_id in seated,
            spill_penalty=0.0,
        )

    return replace(
        day,
        requests=tuple(map(level, day.requests)),
        rules=replace(day.rules, hour_price=0.0, transfer_price=0.0),
        keep=None,
        unserved_next=frozenset(day.network.airport),
    )


def hopeful_groups(days: Sequence[Problem], number: int) -> list[Group]:
    """The groups of a day that might fly on it or, if they may wait, on a later one."""
    found, stranded = split_by_reach(days[number], group_requests(days[number], number))
    stranded = [group for group in stranded if group.trip.rank == MAY_WAIT]
    for later in days[number + 1 :]:
        if stranded:
            more, stranded = split_by_reach(later, stranded)
            found += more
    return found


@dataclass
class Week:
    """A planning task of some `levelled` days, and the groups that are to fly on them."""

    walks: Walks
    days: Sequence[Problem]
    groups: Sequence[Group]

    def __post_init__(self) -> None:
        instance = build_instance(self.days, self.groups, patient=MAY_WAIT)
        record, groups = instance.record, instance.group_records
        day_price = FORESIGHT.delay_legs * instance.leg_value
        offsets = self._days_from_first
        record["conditions"][: len(self.days)]["delay_price"] = day_price * offsets
        groups["spill_penalty"] = day_price * (offsets[-1] + 1 - offsets[groups["first_day"]])
        never = groups["spill_penalty"] + FORESIGHT.never_days * day_price
        groups["top_price"] = np.where(self._may_wait, never, never + groups["top_price"])
        groups["fare"] = groups["top_price"]  # so that no price sinks
        record["stay_price"] = _OUTWEIGHS * groups["top_price"].max(initial=1.0)
        self._instance: Instance = instance

    @property
    def scatter(self) -> float:
        """The share by which the harm that two searches find may differ by chance."""
        return FORESIGHT.scatter * min(day_size_of(self._instance), 1)

    def without_caps(self, logbook: Logbook) -> "Week":
        """Give the same days, each of which may use all the hours that a logbook leaves."""
        week = replace(self, days=[replace(day, logbook=logbook) for day in self.days])
        week._instance.record["has_caps"] = False
        return week

    def quickly(self, start: Sequence[Intention]) -> WeekPlan | None:
        """The best of a few short walks, which end once nobody waits."""
        layout, best = self._layout(start), list[Candidate]()
        work = max(FORESIGHT.first_work * size_of(self._instance), FORESIGHT.least_work)
        for wave in range(FORESIGHT.waves):
            tasks = [Walk(self._instance, layout, work * 2**wave, FORESIGHT.tolerance)] * THREADS
            found = [each[0] for each in self.walks.run(tasks, brief=not wave) if each]
            best = sorted([*best, *found], key=self._harm)[:1]
            if not best or not any(self._harm(best[0])):
                break
            layout = best[0]
        return self._flown(best[0]) if best else None

    def search(self, starts: Sequence[Sequence[Intention]], effort: float) -> WeekPlan | None:
        """The best of two populations of walks.

        The first takes small steps, and saves hours. The second takes steps that make people wait.
        """
        least, best = FORESIGHT.least_day_work * len(self.days), list[Candidate]()
        work, layouts = max(work_for(self._instance, effort), least), [*map(self._layout, starts)]
        for stride in FORESIGHT.strides:
            instance = replace(self._instance, leg_value=stride * self._instance.leg_value)
            front = grow_stem(self.walks, instance, best or layouts, work / len(FORESIGHT.strides))
            best = sorted([*best, *front], key=self._harm)[:1]
        return self._flown(best[0]) if best else None

    @property
    def _may_wait(self) -> np.ndarray:
        return np.array([group.trip.rank == MAY_WAIT for group in self.groups], bool)

    @property
    def _days_from_first(self) -> np.ndarray:
        return np.array([(day.day - self.days[0].day).days for day in self.days])

    def _layout(self, start: Sequence[Intention]) -> Layout:
        prices = self._instance.group_records["top_price"]
        return replace(layout_from(self._instance, start), prices=prices)

    def _harm(self, candidate: Candidate) -> Harm:
        """Measure a candidate.

        Those who may wait and never fly count until the day after the last.
        """
        groups, offsets = self._instance.group_records, self._days_from_first
        own = offsets[groups["first_day"]]
        waited = sum(
            flown(self._instance, parties) @ (at - own)
            for at, parties in zip(offsets, candidate.parties, strict=True)
        )
        waited += (self._may_wait * candidate.waiting) @ (offsets[-1] + 1 - own)
        return Harm.of(zip(self.groups, candidate.waiting, strict=True), int(waited))

    def _flown(self, candidate: Candidate) -> WeekPlan:
        names = [aircraft.name for aircraft in self._instance.fleet]
        minutes = [
            {
                name: int(route["minutes"][: route["legs"]].sum())
                for name, route in zip(names, routes, strict=True)
            }
            for routes in candidate.routes
        ]
        return WeekPlan(
            self._harm(candidate), intentions_of(self._instance, candidate, since=0), minutes
        )
