"""Two ways to take an edit into a kept plan: the one that disturbs least, and the cheapest."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.outcome import Cheaper, Outcome
from unhas_pipeline.domain.plan import Party, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group, in_seating_order, people, waiting_requests
from unhas_pipeline.solver.day.schedule import Journey, rides_of
from unhas_pipeline.solver.day.standing import sound_legs
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.explain.outcomes import finish
from unhas_pipeline.solver.explain.outlines import schedule_from
from unhas_pipeline.solver.seating.empty_rotations import (
    is_from_hub,
    keeps_ground_times,
    rotations,
    without_legs,
)
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, layout_of
from unhas_pipeline.solver.tabu.conversions import candidate_from, party_records, schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch
from unhas_pipeline.solver.tabu.instance import Instance, build_instance
from unhas_pipeline.solver.tabu.probes import probe_work
from unhas_pipeline.solver.tabu.starts import kept_intention, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stems

_LEAST_PROBES = 12
_SELECTION = "keep"


def finish_kept(
    search: DaySearch, kept: Plan, chosen: Candidate, work: float
) -> tuple[Outcome, Callable[[], Outcome]]:
    """The least change, and what finishes the cheapest way.

    `chosen` changes the fewest legs. If it disturbs anyone, another way is sought. An enquiry gets
    the cheapest way that disturbs nobody, so that it is not quoted a needless aircraft.
    """
    problem, work = search.problem, max(work, _LEAST_PROBES * probe_work(search.problem))
    demand = search.instance.group_records["passengers"] - chosen.waiting
    outcome = finish(search, chosen, _SELECTION)
    if not search.instance.groups:
        return outcome, lambda: outcome
    disturbed, unbound = _disturbed(problem, kept, outcome.plan), replace(problem, keep=None)
    if any(request.promise == "asked" for request in problem.requests):
        if gentle := _undisturbing(search, unbound, kept, demand, work):
            other = finish(search, gentle, _SELECTION)
            if (_disturbed(problem, kept, other.plan), other.plan.cost + 1) < (
                disturbed,
                outcome.plan.cost,
            ):
                outcome = other
        return outcome, lambda: outcome
    if disturbed and (gentle := _undisturbing(search, problem, kept, demand, work)):
        other = finish(search, gentle, _SELECTION)
        if _disturbed(problem, kept, other.plan) < disturbed:
            outcome = other
    outcome = _without_spare_rotation(search, kept, outcome, demand)
    free = build_instance([unbound], search.instance.groups)
    starts = [Layout(chosen.routes, chosen.parties, None), layout_of(free)]
    found = _flying(search, free, starts, work, demand)
    if found is None or found.cost >= outcome.plan.cost - 1:
        return outcome, lambda: outcome
    routes, own = found.named_routes(free, 0), outcome.plan.routes
    differ = tuple(name for name in sorted({*routes, *own}) if routes.get(name) != own.get(name))
    cheaper = Cheaper(outcome.plan.cost - found.cost, differ)
    return replace(outcome, cheaper=cheaper), lambda: finish(search, found, _SELECTION)


def on_kept_routes(search: DaySearch, kept: Plan) -> Outcome | None:
    """Change only seats and times, if as many then fly and nobody else is disturbed."""
    problem, pinned = search.problem, search.problem.overrides.routes
    if any(route != kept.routes.get(name, ()) for name, route in pinned.items()):
        return None
    search.offer_plan(kept)
    if not search.front or search.front[0].named_routes(search.instance, 0) != kept.routes:
        return None
    if waiting_requests(people(search.waiting(search.front[0]))) != kept.waiting:
        return None
    if any(n for group, n in search.waiting(search.front[0]).items() if group.trip.is_cargo):
        return None
    search.explains = False
    outcome = finish(search, search.front[0], _SELECTION)
    outcome = _without_spare_rotation(
        search, kept, outcome, search.instance.group_records["passengers"] - search.front[0].waiting
    )
    plan = replace(outcome.plan, spillage=kept.spillage)
    if (
        _disturbed(problem, kept, plan)
        or outcome.plan.waiting != kept.waiting
        or plan_faults(problem, plan)
    ):
        return None
    return replace(
        outcome, plan=plan, warnings=(*cautions(problem, plan), *field_warnings(problem, plan))
    )


def _without_spare_rotation(
    search: DaySearch, kept: Plan, outcome: Outcome, demand: Any
) -> Outcome:
    """Drop a rotation that carries only those whom the edit moves, if they fit on other flights."""
    problem, plan, groups = search.problem, outcome.plan, search.instance.groups
    staying = {leg for party, _, _ in _untouched(problem, kept) for leg in party.legs}
    [outline] = (step.outline for step in outcome.front if step.chosen)
    for legs in rotations(problem, plan.routes):
        name = legs[0][0]
        is_spare = staying.isdisjoint(legs) and plan.routes[name] == kept.routes.get(name)
        if outline and is_spare and is_from_hub(problem, plan.routes, legs):
            fewer = without_legs(schedule_from(problem, groups, outline), legs)
            if not keeps_ground_times(problem, fewer):
                continue
            fewer = search.seater.fill(fewer.routes, fewer)
            if np.all(np.array(fewer.flown(len(groups))) >= demand):
                other = finish(search, candidate_from(search.instance, fewer), _SELECTION)
                if _disturbed(problem, kept, other.plan) <= _disturbed(problem, kept, plan):
                    return other
    return outcome


def _flying(
    search: DaySearch, instance: Instance, starts: list[Layout], work: float, demand: Any
) -> Candidate | None:
    """The best candidate that flies so many of each group."""
    everyone = instance.group_records["passengers"]
    front = grow_stems(search.walks, instance, starts, work, demand)
    return next((each for each in front if np.all(everyone - each.waiting >= demand)), None)


def _untouched(problem: Problem, kept: Plan) -> Iterator[tuple[Party, int, int]]:
    """The parties whose flights can all stay, with their first take-off and last landing."""
    sound = sound_legs(problem, kept)
    for party in kept.parties:
        if party.request_id in problem.request and sound.keys() >= set(party.legs):
            yield party, kept.flight[party.legs[0]].departure, sound[party.legs[-1]]


def _disturbed(problem: Problem, kept: Plan, plan: Plan) -> int:
    """How many of those now leave or land at another time, or on another aircraft."""
    journeys: Counter[tuple[object, ...]] = Counter()
    for party, leaves, lands in _untouched(problem, kept):
        journeys[party.request_id, party.legs[0][0], leaves, lands] += party.passengers
    for party in plan.parties:
        first, last = plan.flight[party.legs[0]], plan.flight[party.legs[-1]]
        journeys[party.request_id, first.aircraft, first.departure, last.arrival] -= (
            party.passengers
        )
    return (+journeys).total()


def _undisturbing(
    search: DaySearch, problem: Problem, kept: Plan, demand: Any, work: float
) -> Candidate | None:
    """A search in which those parties have windows of a minute, and so keep their times."""
    groups, parents, seated = list[Group](), list[int](), {}
    left, unseated = demand.copy(), [group.requests for group in search.instance.groups]
    routes = layout_from(search.instance, kept_intention(search.problem)).routes
    by_rank = in_seating_order(search.instance.groups)
    for party, leaves, lands in _untouched(problem, kept):
        size, name = party.passengers, party.request_id
        for number, group in by_rank:
            count = min(size, unseated[number][name], left[number])
            if count and _may_be_held(group, leaves, lands):
                size, left[number] = size - count, left[number] - count
                unseated[number][name] -= count
                trip = replace(
                    group.trip, pickup=Window(leaves, leaves), delivery=Window(lands, lands)
                )
                if _flies_as_kept(problem, kept, party):
                    seated[Journey(len(groups), rides_of(party.legs))] = count
                groups.append(
                    Group(replace(trip, aircraft=party.legs[0][0]), ((name, int(count)),))
                )
                parents.append(number)
    for number, group in enumerate(search.instance.groups):
        if left[number]:
            groups.append(replace(group, members=(("", int(left[number])),)))
            parents.append(number)
    held = build_instance([problem], groups)
    start = Layout(routes, (party_records(held, seated),), held.group_records["top_price"])
    if (found := _flying(search, held, [start], work, held.group_records["passengers"])) is None:
        return None
    schedule, merged = schedule_of(held, found), Counter[Journey]()
    for journey, count in schedule.seated.items():
        merged[journey._replace(group=parents[journey.group])] += count
    return candidate_from(search.instance, replace(schedule, seated=merged))


def _may_be_held(group: Group, leaves: int, lands: int) -> bool:
    trip = group.trip
    take_off, landing = trip.take_off, trip.landing
    in_time = take_off[0] <= leaves <= take_off[1] and landing[0] <= lands <= landing[1]
    return in_time and not (trip.is_cargo or trip.aircraft or trip.rank >= Rank.EVACUATION_CARGO)


def _flies_as_kept(problem: Problem, kept: Plan, party: Party) -> bool:
    """Whether the legs of a party's aircraft have the numbers that they had."""
    pinned, routes = problem.overrides.routes, kept.routes
    return all(pinned.get(name, routes[name]) == routes[name] for name, _ in party.legs)
