"""Why passengers wait even in the plan that flies the most.

The reason is the first restriction whose lifting lets one of them fly with the fleet to themselves.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.drafts import Layout, layout_of
from unhas_pipeline.solver.groups import Group, Trip
from unhas_pipeline.solver.instance import build_instance
from unhas_pipeline.solver.reach import split_by_reach
from unhas_pipeline.solver.stem import grow_stem
from unhas_pipeline.solver.walks import Walk, Walks

_PROBE_WORK = 20_000
_PROBE_WORK_PER_AIRCRAFT = 2_000
_BUDGET_PROBE_WORK = 4e6


def forced_reasons(
    walks: Walks, problem: Problem, waiting: Mapping[Group, int]
) -> dict[Group, Reason]:
    """The reason for each group, given how many of it wait. Every group of the day is listed."""
    reasons = {
        g: r for g, count in waiting.items() if count and (r := _at_a_glance(problem, g.trip))
    }
    free = replace(problem, rules=replace(problem.rules, daily_budget=None), keep=None)
    if problem.rules.daily_budget is not None and any(waiting.values()):
        reasons |= dict.fromkeys(_held_by_budget(walks, free, waiting), Reason.OVER_BUDGET)
    free = replace(free, overrides=Overrides())
    for group, count in waiting.items():
        if 0 < count < group.passengers:
            reasons.setdefault(group, Reason.NO_SEATS)
    all_open = replace(free.network, closed_airports=frozenset(), closed_legs=frozenset())
    for reason, relaxed in (
        (Reason.NO_SEATS, free),
        (Reason.TIME_WINDOW, free),
        (Reason.CLOSED, replace(free, network=all_open)),
    ):
        trips = {
            group: _lifted(group.trip, windows=reason != Reason.NO_SEATS)
            for group, count in waiting.items()
            if count and group not in reasons
        }
        flyable = _flyable_alone(walks, relaxed, list(dict.fromkeys(trips.values())))
        reasons |= {group: reason for group, trip in trips.items() if trip in flyable}
    return {group: reasons.get(group, Reason.OUT_OF_RANGE) for group in waiting if waiting[group]}


def _at_a_glance(problem: Problem, trip: Trip) -> Reason | None:
    network, ends = problem.network, (trip.origin, trip.destination)
    if network.closed_airports.intersection(ends):
        return Reason.CLOSED
    runway = min(network.airport[code].runway_m for code in ends)
    in_service = [aircraft for aircraft in network.fleet if aircraft.name not in network.grounded]
    if not in_service:
        return Reason.NO_SEATS
    return Reason.NO_RUNWAY if all(aircraft.runway_m > runway for aircraft in in_service) else None


def _lifted(trip: Trip, windows: bool) -> Trip:
    trip = replace(trip, aircraft=None)
    return replace(trip, pickup=Window(), delivery=Window()) if windows else trip


def _flyable_alone(walks: Walks, problem: Problem, trips: Sequence[Trip]) -> set[Trip]:
    groups, _ = split_by_reach(problem, [Group(trip, (("", 1),)) for trip in trips])
    if not groups:
        return set()
    instance = build_instance([problem], groups)
    empty = layout_of(instance)
    start = Layout(empty.routes, empty.parties, instance.group_records["top_price"])
    work = _PROBE_WORK + _PROBE_WORK_PER_AIRCRAFT * len(instance.fleet)
    alone = np.eye(len(groups), dtype=int)
    results = walks.run(
        [Walk(instance, start, work, (3, 1), demand=one) for one in alone], brief=True
    )
    return {
        group.trip
        for number, (group, drafts) in enumerate(zip(groups, results, strict=True))
        if drafts[0].waiting[number] == 0
    }


def _held_by_budget(walks: Walks, unlimited: Problem, waiting: Mapping[Group, int]) -> list[Group]:
    """The groups of which more would fly without the budget."""
    groups, _ = split_by_reach(unlimited, waiting)
    if not groups:
        return []
    instance = build_instance([unlimited], groups)
    work = _BUDGET_PROBE_WORK * min(len(groups) / 30, 10)
    front = grow_stem(walks, instance, [layout_of(instance)], work)
    return [g for n, g in enumerate(groups) if front and front[0].waiting[n] < waiting[g]]
