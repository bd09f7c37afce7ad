"""The rules that the journeys of passengers and of cargo obey alike."""

from collections.abc import Iterator
from itertools import pairwise

from unhas_pipeline.domain.plan import Consignment, Party, Plan
from unhas_pipeline.domain.problem import Problem


def journey_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Every rule that a party or a consignment breaks on its way."""
    for party in plan.parties:
        yield from (f"{party.request_id}: {fault}" for fault in _journey(problem, plan, party))
    for cargo in plan.consignments:
        yield from (f"{cargo.request_id}: its cargo {f}" for f in _journey(problem, plan, cargo))


def _journey(problem: Problem, plan: Plan, party: Party | Consignment) -> Iterator[str]:
    request, allowed = problem.request[party.request_id], problem.overrides.transfer_airports
    flights = [plan.flight[leg] for leg in party.legs]
    if (flights[0].origin, flights[-1].destination) != (request.origin, request.destination):
        yield "is not flown from its origin to its destination"
    if not request.pickup.earliest <= flights[0].departure <= request.pickup.latest:
        yield "leaves outside its pickup window"
    if not request.delivery.earliest <= flights[-1].arrival <= request.delivery.latest:
        yield "arrives outside its delivery window"
    transfers = 0
    for before, after in pairwise(flights):
        if before.destination != after.origin:
            yield f"boards at {after.origin}, where it is not"
        if (before.aircraft, before.leg + 1) != (after.aircraft, after.leg):
            transfers += 1
            if after.departure - before.arrival < problem.rules.transfer_minutes:
                yield f"misses its connection at {after.origin}"
            if allowed is not None and after.origin not in allowed:
                yield f"transfers at {after.origin}, which the overrides do not allow"
            if problem.rules.in_the_field and not _has_transfers(problem, after.origin):
                yield f"transfers at {after.origin}, which is no transfer airport"
    if transfers > problem.rules.max_transfers:
        yield f"transfers more often than the limit of {problem.rules.max_transfers}"


def _has_transfers(problem: Problem, code: str) -> bool:
    airport = problem.network.airport[code]
    if airport.transfers is not None:
        return airport.transfers
    return airport.refuel or any(aircraft.hub == code for aircraft in problem.network.fleet)
