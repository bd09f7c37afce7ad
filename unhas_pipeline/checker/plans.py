"""The rules that a whole plan obeys."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from unhas_pipeline.checker import breaches
from unhas_pipeline.checker.downtimes import clashes
from unhas_pipeline.checker.journeys import check_in_faults, journey_faults, link_faults
from unhas_pipeline.checker.legs import leg_of
from unhas_pipeline.checker.loads import load_faults
from unhas_pipeline.checker.overrides import override_faults
from unhas_pipeline.checker.past import (
    flown_legs,
    notice_faults,
    overstay_faults,
    past_faults,
    still_ahead,
)
from unhas_pipeline.checker.routes import route_faults, takes_a_night
from unhas_pipeline.checker.schedule import schedule_faults
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.overnight import as_first_trips, stays_in, to_first_trips
from unhas_pipeline.domain.plan import Consignment, Flight, Party, Plan, Reason
from unhas_pipeline.domain.problem import Problem


def plan_faults(problem: Problem, plan: Plan) -> list[str]:
    """Every rule that a plan breaks."""
    if unknown := list(_unknown_names(problem, plan)):
        return unknown
    faults = [*link_faults(problem, plan), *_nights(problem, plan)]
    if places := stays_in(plan):
        problem, plan = to_first_trips(problem, places), as_first_trips(plan, places)
    ahead, to_fly = still_ahead(problem, plan)
    faults += route_faults(ahead, to_fly.routes)
    for check in (_flights, _hours, load_faults, _field_limits):
        faults += check(ahead, to_fly)
    for check in (
        past_faults,
        notice_faults,
        overstay_faults,
        check_in_faults,
        _separation,
        _everyone_counted,
        _cargo_counted,
        _choices,
        override_faults,
        schedule_faults,
        journey_faults,
    ):
        faults += check(problem, plan)
    return faults


def _unknown_names(problem: Problem, plan: Plan) -> Iterator[str]:
    for flight in plan.flights:
        if flight.aircraft not in problem.network.aircraft:
            yield f"{flight.aircraft}: is not in the fleet that day"
        for code in {flight.origin, flight.destination} - set(problem.network.airport):
            yield f"{flight.aircraft}: lands at the unknown airport {code}"
    travelling: list[Party | Consignment] = [*plan.people_aboard, *plan.cargo_aboard]
    for request_id in [*(p.request_id for p in travelling), *plan.waiting, *plan.waiting_pieces]:
        if request_id not in problem.request:
            yield f"{request_id}: was never requested"
    for party in travelling:
        if not party.legs or not set(party.legs) <= plan.flight.keys():
            yield f"{party.request_id}: is on a leg that nobody flies"


def _nights(problem: Problem, plan: Plan) -> Iterator[str]:
    """The rest is checked as if those who spend a night on the way were booked only that far."""
    for request_id, place in stays_in(plan).items():
        if place not in problem.network.airport or not takes_a_night(problem, place):
            yield f"{request_id}: spends the night at {place}, which is no hub or night stop"


def _flights(problem: Problem, plan: Plan) -> Iterator[str]:
    previous: dict[str, Flight] = {}
    for flight in plan.flights:
        label, before = f"{flight.aircraft} leg {flight.leg}", previous.get(flight.aircraft)
        aircraft = problem.network.aircraft[flight.aircraft]
        leg = leg_of(problem, aircraft, flight.origin, flight.destination)
        flown = len(problem.past.of(flight.aircraft)) if problem.past else 0
        if flight.leg != (before.leg if before else flown) + 1:
            yield f"{label}: is numbered out of turn"
        if before and before.destination != flight.origin:
            yield f"{label}: starts where the aircraft is not"
        if before and flight.departure - before.arrival < problem.turnaround(flight.origin):
            yield f"{label}: the turnaround at {flight.origin} is too short"
        longest = problem.network.airport[flight.origin].max_ground_minutes
        if before and longest is not None and flight.departure - before.arrival > longest:
            yield f"{label}: the ground time at {flight.origin} is over {longest} minutes"
        if flight.arrival - flight.departure not in leg.minutes:
            yield f"{label}: has the wrong flight time"
        stated = flight.distance_nm, flight.lease_cost, flight.fuel_cost, flight.fees
        if math.dist(stated, (leg.miles, leg.lease, leg.fuel, leg.fee)) > 0.01:
            yield f"{label}: has the wrong distance or cost"
        previous[flight.aircraft] = flight


def _hours(problem: Problem, plan: Plan) -> Iterator[str]:
    network = problem.network
    for flight in plan.flights:
        label = f"{flight.aircraft} leg {flight.leg}"
        if flight.departure < problem.rules.day_opens or flight.arrival > problem.rules.day_closes:
            yield f"{label}: is outside the flying day"
        if flight.departure < (ready := problem.start(network.aircraft[flight.aircraft]).ready):
            yield f"{label}: leaves before the aircraft is ready at {clock(ready)}"
        if flight.departure % (step := problem.rules.time_step_minutes):
            yield f"{label}: does not leave on a multiple of {step} minutes"
        ends = (flight.origin, flight.departure), (flight.destination, flight.arrival)
        for clash in clashes(problem, network.aircraft[flight.aircraft], *ends):
            yield f"{label}: flies during {clash.what}"
        for code, time in ends:
            if not network.airport[code].opens <= time <= network.airport[code].closes:
                yield f"{label}: is at {code} at {clock(time)}, outside its opening hours"


def _separation(problem: Problem, plan: Plan) -> Iterator[str]:
    movements, flown = defaultdict(list), flown_legs(problem)
    for flight in plan.flights:
        is_past = (flight.aircraft, flight.leg) in flown
        movements["leave", flight.origin].append((flight.departure, flight.aircraft, is_past))
        movements["reach", flight.destination].append((flight.arrival, flight.aircraft, is_past))
    for (verb, code), times in movements.items():
        for (early, one, gone), (late, other, too) in pairwise(sorted(times)):
            if late - early < problem.rules.separation_minutes and not (gone and too):
                yield f"{one} and {other} {verb} {code} too close together at {clock(early)}"


def _field_limits(problem: Problem, plan: Plan) -> Iterator[str]:
    """Fuel is left to the routes. Cargo is weighed whichever rules bind."""
    in_the_field = problem.rules.in_the_field
    yield from map(str, breaches.payload(problem, plan, only_with_cargo=not in_the_field))
    if in_the_field:
        for find in (breaches.daylight, breaches.crew, breaches.maintenance, breaches.journey_time):
            yield from map(str, find(problem, plan))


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


def _cargo_counted(problem: Problem, plan: Plan) -> Iterator[str]:
    counted = plan.waiting_pieces
    for consignment in plan.consignments:
        counted[consignment.request_id] += consignment.pieces
    for request in problem.requests:
        if (count := counted[request.request_id]) != request.pieces:
            yield f"{request.request_id}: {count} fly or wait, of {request.pieces} pieces"
    sizes = [*(c.pieces for c in plan.consignments), *(left.pieces for left in plan.cargo_left)]
    if min(sizes, default=1) < 1:
        yield "a consignment or some cargo left has no pieces"


def _choices(problem: Problem, plan: Plan) -> Iterator[str]:
    chosen = [problem.request[s.request_id] for s in plan.spillage if s.reason == Reason.CHOICE]
    for request in chosen:
        if request.requested_day < problem.day or request.priority != Priority.NORMAL:
            yield f"{request.request_id}: must fly, but is spilled by choice"
        if request.confirmed:
            yield f"{request.request_id}: is confirmed, but is spilled by choice"
        for code in sorted(problem.unserved_next & {request.origin, request.destination}):
            yield f"{request.request_id}: is spilled by choice, but {code} is not served next day"
    if chosen and plan.flown < problem.rules.min_flown_share * problem.passengers - 1e-6:
        yield "passengers are spilled by choice below the floor"
