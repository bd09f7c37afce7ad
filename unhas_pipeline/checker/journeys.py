"""The rules on journeys: legs and transfers, the check-in, and the way out before a return."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from unhas_pipeline.checker.past import flown_legs
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Link, Priority
from unhas_pipeline.domain.plan import Consignment, Flight, Party, Plan
from unhas_pipeline.domain.problem import Problem


def journey_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Every rule that a party or a consignment breaks on its way."""
    for party in plan.parties:
        yield from (f"{party.request_id}: {fault}" for fault in _journey(problem, plan, party))
    for cargo in plan.consignments:
        yield from (f"{cargo.request_id}: its cargo {f}" for f in _journey(problem, plan, cargo))
    flown = flown_legs(problem)
    for party in plan.parties:
        request = problem.request[party.request_id]
        if request.together and party.legs[0] not in flown:
            gone = (p for p in (*plan.parties, *plan.part_way) if p.legs[0] in flown)
            ahead = sum(p.passengers for p in gone if p.request_id == party.request_id)
            if party.passengers + ahead < request.passengers:
                yield f"{party.request_id}: is split, though it is to fly together"


def _journey(problem: Problem, plan: Plan, party: Party | Consignment) -> Iterator[str]:
    """Check a party's journey. A limit must not strand passengers who are already on their way."""
    request, allowed = problem.request[party.request_id], problem.overrides.transfer_airports
    flights, flown = [plan.flight[leg] for leg in party.legs], flown_legs(problem)
    if (flights[0].origin, flights[-1].destination) != (request.origin, request.destination):
        yield "is not flown from its origin to its destination"
    transfers = []
    for before, after in pairwise(flights):
        if before.destination != after.origin:
            yield f"boards at {after.origin}, where it is not"
        stays = (before.aircraft, before.leg + 1) == (after.aircraft, after.leg)
        if not stays and (after.aircraft, after.leg) not in flown:
            transfers.append(after.origin)
            if after.departure - before.arrival < problem.rules.transfer_minutes:
                yield f"misses its connection at {after.origin}"
            if allowed is not None and after.origin not in allowed:
                yield f"transfers at {after.origin}, which the overrides do not allow"
    if party.legs[0] in flown:
        return
    if isinstance(party, Party) and request.priority != Priority.EVACUATION:
        called_at = {code for code, _ in problem.network.called_at}
        for code in sorted(
            {request.origin, request.destination} & problem.network.unserved - called_at
        ):
            yield f"is flown, though {code} is not served that day"
    if not request.pickup.earliest <= flights[0].departure <= request.pickup.latest:
        yield "leaves outside its pickup window"
    if not request.delivery.earliest <= flights[-1].arrival <= request.delivery.latest:
        yield "arrives outside its delivery window"
    for code in transfers:
        if problem.rules.in_the_field and not _has_transfers(problem, code):
            yield f"transfers at {code}, which is no transfer airport"
    if len(transfers) > problem.rules.max_transfers:
        yield f"transfers more often than the limit of {problem.rules.max_transfers}"


def _has_transfers(problem: Problem, code: str) -> bool:
    airport = problem.network.airport[code]
    if airport.transfers is not None:
        return airport.transfers
    return airport.refuel or any(aircraft.hub == code for aircraft in problem.network.fleet)


def check_in_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """The requests that have more passengers on such flights than were due by then."""
    if (check_in := problem.check_in) is None:
        return
    flown, closed = flown_legs(problem), defaultdict[str, list[Flight]](list)
    for party in plan.parties:
        first, request = plan.flight[party.legs[0]], problem.request[party.request_id]
        is_free = party.legs[0] in flown or request.priority == Priority.EVACUATION
        if first.departure - check_in.minutes < check_in.now and not is_free:
            closed[party.request_id] += [first] * party.passengers
    for request_id, seats in closed.items():
        for count, flight in enumerate(sorted(seats, key=lambda f: f.departure), start=1):
            expected = sum(
                due.passengers
                for due in check_in.due
                if (due.request_id, due.airport) == (request_id, flight.origin)
                and due.take_off <= flight.departure
            )
            if count > expected:
                yield f"{request_id}: leaves at {clock(flight.departure)}, but its check-in is over"
                break


def link_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """The requests with more passengers on board than have made the trip before."""
    later, flown, left = {link.later for link in problem.links}, flown_legs(problem), Counter[str]()
    parties = (party for party in (*plan.parties, *plan.part_way) if party.request_id in later)
    for party in sorted(parties, key=lambda each: plan.flight[each.legs[0]].departure):
        name, take_off = party.request_id, plan.flight[party.legs[0]].departure
        left[name] += party.passengers
        own = (link for link in problem.links if link.later == name)
        absent = sum(_not_there(problem, plan, link, take_off) for link in own)
        if party.legs[0] not in flown and left[name] + absent > problem.request[name].passengers:
            yield f"{name}: leaves with passengers who have not made their way out"


def _not_there(problem: Problem, plan: Plan, link: Link, minute: int) -> int:
    """Count the passengers who are not back from their way out. Late ones are absent all day."""
    if link.earlier_day > problem.day:
        return link.passengers
    to_come = sum(r.passengers for r in problem.requests if r.booked_id == link.earlier)
    if link.earlier_day == problem.day:
        for party in plan.parties:
            if party.request_id == link.earlier and plan.flight[party.legs[-1]].arrival <= minute:
                to_come -= party.passengers
    return min(link.passengers, to_come)
