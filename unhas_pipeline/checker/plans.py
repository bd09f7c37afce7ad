"""The rules that a whole plan obeys."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from unhas_pipeline.checker.geometry import miles, minutes
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.plan import Flight, LegId, Party, Plan, Reason
from unhas_pipeline.domain.problem import Problem


def plan_faults(problem: Problem, plan: Plan) -> list[str]:
    """Every rule that a plan breaks."""
    if unknown := list(_unknown_names(problem, plan)):
        return unknown
    faults = route_faults(problem, plan.routes)
    for check in (_flights, _separation, _seats, _everyone_counted, _choices, _overrides):
        faults += check(problem, plan)
    for party in plan.parties:
        faults += (f"{party.request_id}: {fault}" for fault in _journey(problem, plan, party))
    return faults


def _unknown_names(problem: Problem, plan: Plan) -> Iterator[str]:
    for flight in plan.flights:
        if flight.aircraft not in problem.network.aircraft:
            yield f"{flight.aircraft}: is not in the fleet that day"
        for code in {flight.origin, flight.destination} - set(problem.network.airport):
            yield f"{flight.aircraft}: lands at the unknown airport {code}"
    for request_id in [*(party.request_id for party in plan.parties), *plan.waiting]:
        if request_id not in problem.request:
            yield f"{request_id}: was never requested"
    for party in plan.parties:
        if not party.legs or not set(party.legs) <= set(plan.flight):
            yield f"{party.request_id}: is on a leg that nobody flies"


def _flights(problem: Problem, plan: Plan) -> Iterator[str]:
    previous: dict[str, Flight] = {}
    for flight in plan.flights:
        label, before = f"{flight.aircraft} leg {flight.leg}", previous.get(flight.aircraft)
        aircraft = problem.network.aircraft[flight.aircraft]
        distance = miles(problem, flight.origin, flight.destination)
        if flight.leg != (before.leg + 1 if before else 1):
            yield f"{label}: is numbered out of turn"
        if before and before.destination != flight.origin:
            yield f"{label}: starts where the aircraft is not"
        if before and flight.departure - before.arrival < problem.turnaround(flight.origin):
            yield f"{label}: the turnaround at {flight.origin} is too short"
        if flight.departure < problem.rules.day_opens or flight.arrival > problem.rules.day_closes:
            yield f"{label}: is outside the flying day"
        if flight.arrival - flight.departure not in minutes(distance, aircraft.speed_kt):
            yield f"{label}: has the wrong flight time"
        if (
            abs(flight.distance_nm - distance) + abs(flight.cost - distance * aircraft.cost_per_nm)
            > 0.01
        ):
            yield f"{label}: has the wrong distance or cost"
        previous[flight.aircraft] = flight


def _separation(problem: Problem, plan: Plan) -> Iterator[str]:
    movements = defaultdict(list)
    for flight in plan.flights:
        movements["leave", flight.origin].append((flight.departure, flight.aircraft))
        movements["reach", flight.destination].append((flight.arrival, flight.aircraft))
    for (verb, code), times in movements.items():
        for (early, one), (late, other) in pairwise(sorted(times)):
            if late - early < problem.rules.separation_minutes:
                yield f"{one} and {other} {verb} {code} too close together at {clock(early)}"


def _seats(problem: Problem, plan: Plan) -> Iterator[str]:
    on_board: Counter[LegId] = Counter()
    for party in plan.parties:
        for leg_id in party.legs:
            on_board[leg_id] += party.passengers
    for (name, leg), flight in plan.flight.items():
        seats = problem.network.aircraft[name].seats
        if on_board[name, leg] > seats:
            yield f"{name} leg {leg}: has {on_board[name, leg]} passengers for {seats} seats"
        if (flight.passengers, flight.seats) != (on_board[name, leg], seats):
            yield f"{name} leg {leg}: miscounts its passengers or seats"


def _journey(problem: Problem, plan: Plan, party: Party) -> Iterator[str]:
    request, allowed = problem.request[party.request_id], problem.overrides.transfer_airports
    flights = [plan.flight[leg] for leg in party.legs]
    if (flights[0].origin, flights[-1].destination) != (request.origin, request.destination):
        yield "is not flown from its origin to its destination"
    if not request.pickup.earliest <= flights[0].departure <= request.pickup.latest:
        yield "leaves outside its pickup window"
    if not request.delivery.earliest <= flights[-1].arrival <= request.delivery.latest:
        yield "arrives outside its delivery window"
    if party.transfers > problem.rules.max_transfers:
        yield f"transfers more often than the limit of {problem.rules.max_transfers}"
    for before, after in pairwise(flights):
        if before.destination != after.origin:
            yield f"boards at {after.origin}, where it is not"
        if (before.aircraft, before.leg + 1) != (after.aircraft, after.leg):
            if after.departure - before.arrival < problem.rules.transfer_minutes:
                yield f"misses its connection at {after.origin}"
            if allowed is not None and after.origin not in allowed:
                yield f"transfers at {after.origin}, which the overrides do not allow"


def _everyone_counted(problem: Problem, plan: Plan) -> Iterator[str]:
    counted = plan.waiting
    for party in plan.parties:
        counted[party.request_id] += party.passengers
    for request in problem.requests:
        if (count := counted[request.request_id]) != request.passengers:
            yield f"{request.request_id}: {count} fly or wait, of {request.passengers} passengers"
    sizes = [*(p.passengers for p in plan.parties), *(s.passengers for s in plan.spillage)]
    if min(sizes, default=1) < 1:
        yield "a party or a spill has no passengers"


def _choices(problem: Problem, plan: Plan) -> Iterator[str]:
    chosen = [problem.request[s.request_id] for s in plan.spillage if s.reason == Reason.CHOICE]
    for request in chosen:
        if request.requested_day < problem.day or request.priority != Priority.NORMAL:
            yield f"{request.request_id}: must fly, but is spilled by choice"
    if chosen and plan.flown < problem.rules.min_flown_share * problem.passengers - 1e-6:
        yield "passengers are spilled by choice below the floor"


def _overrides(problem: Problem, plan: Plan) -> Iterator[str]:
    overrides = problem.overrides
    for name, route in overrides.routes.items():
        if plan.routes.get(name, ()) != route:
            yield f"{name}: does not fly its pinned route"
    for request_id in sorted(overrides.must_fly.intersection(plan.waiting)):
        yield f"{request_id}: is spilled against an override"
    for pin in overrides.seats:
        on_board = sum(
            party.passengers
            for party in plan.parties
            if party.request_id == pin.request_id and pin.aircraft in dict(party.legs)
        )
        if on_board < pin.passengers:
            yield f"{pin.request_id}: has fewer than {pin.passengers} on {pin.aircraft}"
