"""What a plan puts on each leg, and whether it fits."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from unhas_pipeline.checker.geometry import SLACK
from unhas_pipeline.checker.legs import leg_of, payloads, with_way_on
from unhas_pipeline.domain.plan import Flight, LegId, Plan
from unhas_pipeline.domain.problem import Problem

_SAME_KG = 0.01


class OnBoard(NamedTuple):
    """What is on board, counted from the parties and consignments."""

    passengers: int
    cargo_kg: float
    total_kg: float
    payload_kg: float
    """What the field rules allow; infinite where nothing limits it."""


def flights_by_aircraft(plan: Plan) -> dict[str, list[Flight]]:
    """The flights of each aircraft that flies."""
    flights = defaultdict(list)
    for flight in plan.flights:
        flights[flight.aircraft].append(flight)
    return flights


def loads(problem: Problem, plan: Plan) -> Iterator[tuple[Flight, OnBoard]]:
    """Pair each flight with its load."""
    people: Counter[LegId] = Counter()
    cargo: defaultdict[LegId, float] = defaultdict(float)
    for party in plan.people_aboard:
        for leg_id in party.legs:
            people[leg_id] += party.passengers
    for consignment in plan.cargo_aboard:
        for leg_id in consignment.legs:
            cargo[leg_id] += consignment.pieces * problem.request[consignment.request_id].piece_kg
    for name, flights in flights_by_aircraft(plan).items():
        aircraft = problem.network.aircraft[name]
        legs = [leg_of(problem, aircraft, f.origin, f.destination) for f in flights]
        legs = with_way_on(problem, aircraft, legs)
        for flight, payload in zip(flights, payloads(aircraft, legs), strict=True):
            count, kg = people[name, flight.leg], cargo[name, flight.leg]
            yield flight, OnBoard(count, kg, count * problem.rules.passenger_kg + kg, payload)


def load_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Legs with too few seats, or that misstate what they carry."""
    for flight, load in loads(problem, plan):
        label = f"{flight.aircraft} leg {flight.leg}"
        seats = problem.network.aircraft[flight.aircraft].seats
        if load.passengers > seats:
            yield f"{label}: has {load.passengers} passengers for {seats} seats"
        aircraft = problem.network.aircraft[flight.aircraft]
        strip_kg = leg_of(problem, aircraft, flight.origin, flight.destination).strip_kg
        if load.total_kg > strip_kg + SLACK:
            yield f"{label}: carries {load.total_kg:,.0f} kg, over the strip limit"
        if (flight.passengers, flight.seats) != (load.passengers, seats):
            yield f"{label}: miscounts its passengers or seats"
        if flight.load_kg is None:
            continue
        if not (_same(flight.cargo_kg, load.cargo_kg) and _same(flight.load_kg, load.total_kg)):
            yield f"{label}: misstates the weight of its cargo or load"
        stated = math.inf if flight.payload_kg is None else flight.payload_kg
        if not _same(max(stated, 0), max(load.payload_kg, 0)):
            yield f"{label}: misstates its payload"


def _same(one_kg: float, other_kg: float) -> bool:
    return math.isclose(one_kg, other_kg, abs_tol=_SAME_KG)
