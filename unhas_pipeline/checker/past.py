"""A day that was planned again: what has flown stands, and the rules bind what has not."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Consignment, LegId, Party, Plan
from unhas_pipeline.domain.positions import start_after
from unhas_pipeline.domain.problem import Problem

Traveller = TypeVar("Traveller", Party, Consignment)


def flown_legs(problem: Problem) -> frozenset[LegId]:
    """The legs that stand."""
    return frozenset((f.aircraft, f.leg) for f in (problem.past.flights if problem.past else ()))


def still_ahead(problem: Problem, plan: Plan) -> tuple[Problem, Plan]:
    """The day from where the aircraft are, and the legs to come with all who are on them."""
    if (past := problem.past) is None:
        return problem, plan
    starts = {a.name: start_after(problem, a, past.of(a.name)) for a in problem.network.fleet}
    budget, flown = problem.rules.daily_budget, flown_legs(problem)
    if budget is not None:
        budget = max(budget - sum(flight.cost for flight in past.flights), 0.0)
    ahead = replace(
        problem,
        starts={name: replace(s, ready=max(s.ready, past.until)) for name, s in starts.items()},
        rules=replace(problem.rules, daily_budget=budget),
        overrides=Overrides(),
    )
    return ahead, Plan(
        flights=tuple(f for f in plan.flights if (f.aircraft, f.leg) not in flown),
        parties=tuple(party for party in plan.parties if party.legs[0] not in flown),
        part_way=_without(
            flown, [*plan.part_way, *(p for p in plan.parties if p.legs[0] in flown)]
        ),
        cargo_part_way=_without(flown, plan.cargo_aboard),
    )


def _without(flown: frozenset[LegId], travellers: Iterable[Traveller]) -> tuple[Traveller, ...]:
    return tuple(
        replace(each, legs=tuple(leg for leg in each.legs if leg not in flown))
        for each in travellers
    )


def past_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Flown legs or loads that differ, and those on the way who do not wait where they are."""
    flown, past = flown_legs(problem), problem.past
    for flight in past.flights if past else ():
        now = plan.flight.get((flight.aircraft, flight.leg))
        if now is None or replace(now, number=flight.number) != flight:
            yield f"{flight.aircraft} leg {flight.leg}: has flown, but is changed"
    gone: Iterable[Party | Consignment]
    gone = (*past.parties, *past.consignments, *past.gave_up, *past.cargo_gave_up) if past else ()
    before = _boarded(flown, gone)
    after = _boarded(flown, (*plan.people_aboard, *plan.cargo_aboard))
    for each in plan.dropped_out:
        if not flown.issuperset(each.legs):
            yield f"{each.request_id}: has cancelled, but takes a leg that has not left"
    for request_id in sorted({key[0] for key in (before - after) + (after - before)}):
        yield f"{request_id}: is not on the flown legs as it really was"
    balance: Counter[tuple[str, str, bool]] = Counter()
    left: tuple[Party | Consignment, ...] = (*plan.part_way, *plan.cargo_part_way)
    for each in left:
        place = plan.flight[each.legs[-1]].destination
        balance[each.request_id, place, isinstance(each, Party)] += _size(each)
    for spill in plan.spillage:
        balance[spill.request_id, spill.waits_at, True] -= spill.passengers
    for cargo in plan.cargo_left:
        balance[cargo.request_id, cargo.waits_at, False] -= cargo.pieces
    for (request_id, place, _), count in balance.items():
        if count and place not in ("", problem.request[request_id].origin):
            yield f"{request_id}: those who wait at {place} are not those who were left there"


def notice_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Take-offs that are new or earlier, and too soon for a crew to be told."""
    if (past := problem.past) is None:
        return
    told = [f for leg, f in (problem.keep or Plan()).flight.items() if leg not in past.used_up]
    for leg in sorted(plan.flight.keys() - flown_legs(problem)):
        flight = plan.flight[leg]
        is_known = any(
            (f.aircraft, f.origin, f.destination) == (leg[0], flight.origin, flight.destination)
            and f.departure <= flight.departure
            for f in told
        )
        if past.until <= flight.departure < past.until + past.notice and not is_known:
            yield f"{leg[0]} leg {leg[1]}: leaves with less than {past.notice} minutes' notice"


def overstay_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Aircraft that stand too long where they last landed, though they could have left in time."""
    if (past := problem.past) is None:
        return
    ahead, to_fly = still_ahead(problem, plan)
    for name, route in to_fly.routes.items():
        limit, flown = problem.network.airport[route[0]].max_ground_minutes, past.of(name)
        if limit is None or not flown:
            continue
        start, deadline = ahead.starts[name], flown[-1].arrival + limit
        start = replace(start, ready=max(start.ready, past.until + past.notice), leave_by=deadline)
        is_pinned = problem.overrides.routes.get(name) == plan.routes[name]
        way = route if is_pinned else (route[0], problem.network.aircraft[name].hub)
        could_leave = not route_faults(replace(ahead, starts={name: start}), {name: way})
        if could_leave and plan.flight[name, len(flown) + 1].departure > deadline:
            yield f"{name}: the ground time at {route[0]} is over {limit} minutes"


def _size(traveller: Party | Consignment) -> int:
    return traveller.passengers if isinstance(traveller, Party) else traveller.pieces


def _boarded(
    flown: frozenset[LegId], travellers: Iterable[Party | Consignment]
) -> Counter[tuple[str, bool, tuple[LegId, ...]]]:
    counts: Counter[tuple[str, bool, tuple[LegId, ...]]] = Counter()
    for each in travellers:
        if legs := tuple(leg for leg in each.legs if leg in flown):
            counts[each.request_id, isinstance(each, Party), legs] += _size(each)
    return counts
