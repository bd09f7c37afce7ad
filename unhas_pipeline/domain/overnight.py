"""Bookings that take two trips, with a night between them.

In a plan, their passengers fly part of the way and then wait there. The day hands the second trip
on as a request of its own, so only those who have made the first one make it.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple, TypeVar

from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Party, Plan, Reason, Spill
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import short_date

Traveller = TypeVar("Traveller", Party, Consignment)


class Stay(NamedTuple):
    """Where a booking spends the night, and the first day on which it can go on."""

    place: str
    until: date


def stays_in(plan: Plan) -> dict[str, str]:
    """Find where a plan has a request's passengers or cargo spend the night."""
    waiting: tuple[Spill | CargoLeft, ...] = (*plan.spillage, *plan.cargo_left)
    return {each.request_id: each.waits_at for each in waiting if each.reason == Reason.OVERNIGHT}


def to_first_trips(problem: Problem, places: Mapping[str, str]) -> Problem:
    """The day on which these requests ask only to reach the place of their night."""
    requests = (
        replace(r, destination=places[r.request_id], delivery=Window())
        if r.request_id in places
        else r
        for r in problem.requests
    )
    keep = problem.keep and as_first_trips(problem.keep, places)
    return replace(problem, requests=tuple(requests), keep=keep)


def as_first_trips(plan: Plan, places: Mapping[str, str]) -> Plan:
    """A plan of that day: whoever reaches the place of the night has arrived."""

    def split(
        travellers: tuple[Traveller, ...],
    ) -> tuple[tuple[Traveller, ...], tuple[Traveller, ...]]:
        there = [t for t in travellers if plan.hops(t)[-1][2] == places.get(t.request_id)]
        return tuple(there), tuple(t for t in travellers if t not in there)

    (parties, part_way), (cargo, cargo_part_way) = split(plan.part_way), split(plan.cargo_part_way)
    return replace(
        plan,
        parties=(*plan.parties, *parties),
        part_way=part_way,
        spillage=tuple(s for s in plan.spillage if s.waits_at != places.get(s.request_id)),
        consignments=(*plan.consignments, *cargo),
        cargo_part_way=cargo_part_way,
        cargo_left=tuple(c for c in plan.cargo_left if c.waits_at != places.get(c.request_id)),
    )


def as_whole_trips(problem: Problem, plan: Plan, stays: Mapping[str, Stay]) -> Plan:
    """The reverse: whoever has made a first trip waits for the second."""
    parties = [party for party in plan.parties if party.request_id in stays]
    cargo = [each for each in plan.consignments if each.request_id in stays]
    people, pieces = Counter[str](), Counter[str]()
    for party in parties:
        people[party.request_id] += party.passengers
    for each in cargo:
        pieces[each.request_id] += each.pieces
    onward = {
        name: f"It goes on to {problem.request[name].destination} on {short_date(until)}."
        for name, (_, until) in stays.items()
    }
    return replace(
        plan,
        parties=tuple(party for party in plan.parties if party not in parties),
        part_way=(*plan.part_way, *parties),
        spillage=(
            *plan.spillage,
            *(
                Spill(name, n, Reason.OVERNIGHT, None, onward[name], stays[name].place)
                for name, n in people.items()
            ),
        ),
        consignments=tuple(each for each in plan.consignments if each not in cargo),
        cargo_part_way=(*plan.cargo_part_way, *cargo),
        cargo_left=(
            *plan.cargo_left,
            *(
                CargoLeft(name, n, Reason.OVERNIGHT, onward[name], stays[name].place)
                for name, n in pieces.items()
            ),
        ),
    )
