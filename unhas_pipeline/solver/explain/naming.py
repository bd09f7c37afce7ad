"""Turning a schedule of groups into flights and the parties of named requests."""

from collections import Counter
from collections.abc import Iterator, Sequence

from unhas_pipeline.domain.plan import Flight, Hops, LegId, Party, Plan, Spill
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Schedule


def name_plan(
    problem: Problem, groups: Sequence[Group], schedule: Schedule, spillage: Sequence[Spill]
) -> Plan:
    """The plan of a schedule. Requests that had a journey in a kept plan get it back first."""
    sizes: Counter[tuple[str, tuple[LegId, ...]]] = Counter()
    for request_id, legs, passengers in _hand_out_seats(problem, groups, schedule):
        sizes[request_id, legs] += passengers
    parties = tuple(Party(name, size, legs) for (name, legs), size in sorted(sizes.items()) if size)
    loads: Counter[LegId] = Counter()
    for party in parties:
        loads.update(dict.fromkeys(party.legs, party.passengers))
    flights = []
    for (name, number), leg in lay_out_legs(problem, schedule.routes).items():
        departure = schedule.departures[name, number]
        miles = problem.distance_nm(leg.origin, leg.destination)
        flights.append(
            Flight(
                aircraft=name,
                leg=number,
                origin=leg.origin,
                destination=leg.destination,
                departure=departure,
                arrival=departure + leg.minutes,
                distance_nm=miles,
                cost=leg.block_nm * problem.network.aircraft[name].cost_per_nm,
                seats=leg.seats,
                passengers=loads[name, number],
            )
        )
    return Plan(tuple(flights), parties, tuple(spillage))


def _hand_out_seats(
    problem: Problem, groups: Sequence[Group], schedule: Schedule
) -> Iterator[tuple[str, tuple[LegId, ...], int]]:
    kept = problem.keep or Plan()
    published: Counter[tuple[str, Hops]] = Counter()
    for party in kept.parties:
        published[party.request_id, kept.hops(party)] += party.passengers
    unseated = []
    for group, flown in zip(groups, schedule.flown(len(groups)), strict=True):
        unseated.append(Counter(dict(group.members)))
        unseated[-1].subtract(dict(group.waiting_members(group.passengers - flown)))
    free = dict(sorted(schedule.seated.items()))
    for only_published in (True, False):
        for journey in free:
            hops = journey.hops(schedule.routes)
            for request_id, left in unseated[journey.group].items():
                claim = min(left, published[request_id, hops]) if only_published else left
                seats = min(claim, free[journey])
                free[journey] -= seats
                unseated[journey.group][request_id] -= seats
                yield request_id, journey.legs, seats
