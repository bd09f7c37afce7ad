"""Where a plan goes past a limit of the field rules, and by how much.

Under the field rules these are faults, and under the thesis rules warnings.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from unhas_pipeline.checker.geometry import SLACK, miles, minutes
from unhas_pipeline.checker.hours import check_excesses, crew_excesses
from unhas_pipeline.checker.legs import CheckedLeg, fuel_minutes, fuel_used_at_start, legs_of
from unhas_pipeline.checker.loads import flights_by_aircraft, loads
from unhas_pipeline.checker.timing import light, whole_minutes
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import DIRECT_KT
from unhas_pipeline.domain.words import counted, duration


class Breach(NamedTuple):
    """A leg, a crew or a party that is past one limit."""

    excess: float
    """Minutes, or kilograms for a payload."""
    who: str
    what: str
    affected: int = 1
    """A party counts for its passengers."""

    def __str__(self) -> str:
        return f"{self.who}: {self.what}"


def daylight(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The legs that take off or land outside daylight, each at its worse end."""
    if not problem.rules.daylight:
        return
    for flight in plan.flights:
        dark = [
            *_in_the_dark(problem, flight, "leaves", flight.origin, flight.departure),
            *_in_the_dark(problem, flight, "reaches", flight.destination, flight.arrival),
        ]
        if dark:
            yield max(dark)


def fuel(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The legs that land with less than the reserve."""
    for name, route in plan.routes.items():
        aircraft = problem.network.aircraft[name]
        yield from fuel_on_route(problem, aircraft, legs_of(problem, aircraft, route))


def fuel_on_route(
    problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg]
) -> Iterator[Breach]:
    """The legs of one route that land with less than the reserve."""
    endurance, reserve = aircraft.range_nm / aircraft.speed_kt * 60, aircraft.reserve_minutes
    used = fuel_used_at_start(problem, aircraft)
    for leg in legs:
        used += fuel_minutes(aircraft, leg)
        if (excess := used + reserve - endurance) > SLACK:
            yield Breach(
                excess,
                aircraft.name,
                f"is {counted(math.ceil(excess - SLACK), 'minute')} short of its fuel reserve "
                f"of {reserve} after {leg.origin}-{leg.destination}"
                + " and the next day's flight to fuel"
                * bool(leg.onward_miles),
            )
        if leg.refuels:
            used = 0.0


def payload(problem: Problem, plan: Plan, *, only_with_cargo: bool = False) -> Iterator[Breach]:
    """The legs that carry more than their payload."""
    for flight, load in loads(problem, plan):
        excess = load.total_kg - load.payload_kg
        if excess > SLACK and (load.cargo_kg or not only_with_cargo):
            what = f"carries {load.total_kg:,.0f} kg, {math.ceil(excess - SLACK):,} kg"
            yield Breach(excess, _label(flight), f"{what} over its payload")


def crew(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The crews past a limit on their hours, each at the worst."""
    rules = problem.rules
    for name, flights in flights_by_aircraft(plan).items():
        aircraft = problem.network.aircraft[name]
        start = problem.start(aircraft)
        untimed = 0 if rules.in_the_field else aircraft.overhead_minutes
        block = start.block_minutes + sum(f.arrival - f.departure + untimed for f in flights)
        began = flights[0].departure if start.duty_from is None else start.duty_from
        worst = max(
            _hours(name, "block time", block, rules.max_block_hours),
            _hours(name, "duty", flights[-1].arrival - began, rules.max_duty_hours),
            *(Breach(by, name, what) for by, what in crew_excesses(problem, aircraft, block)),
        )
        if worst.excess > 0:
            yield worst


def maintenance(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The aircraft that fly past their check."""
    for name, flights in flights_by_aircraft(plan).items():
        aircraft = problem.network.aircraft[name]
        block = problem.start(aircraft).block_minutes + sum(
            f.arrival - f.departure for f in flights
        )
        if found := [*check_excesses(problem, aircraft, block, flights[-1].destination)]:
            yield Breach(max(found)[0], name, max(found)[1])


def journey_time(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The parties that travel too much longer than the direct flight."""
    for party in plan.parties:
        direct = direct_minutes(problem, problem.request[party.request_id])[-1]
        taken = plan.flight[party.legs[-1]].arrival - plan.flight[party.legs[0]].departure
        if (excess := taken - direct - problem.rules.max_detour_minutes) > 0:
            what = (
                f"travels for {duration(taken)}, {counted(excess, 'minute')} more than is allowed "
                f"on a direct trip of {duration(direct)}"
            )
            yield Breach(excess, party.request_id, what, party.passengers)


def direct_minutes(problem: Problem, request: Request) -> range:
    """The time against which a detour is measured: two values on the very edge of a minute."""
    return minutes(miles(problem, request.origin, request.destination), DIRECT_KT)


def _in_the_dark(
    problem: Problem, flight: Flight, verb: str, code: str, moment: int
) -> Iterator[Breach]:
    first, last = light(problem, code)
    for excess, when in (
        (first - moment, "before sunrise"),
        (moment - last, "after usable daylight ends"),
    ):
        if excess > 0:
            what = f"{verb} {code} at {clock(moment)}, {counted(excess, 'minute')} {when}"
            yield Breach(excess, _label(flight), what)


def _hours(name: str, kind: str, used: int, limit_hours: float) -> Breach:
    limit = whole_minutes(limit_hours)
    return Breach(
        used - limit, name, f"has {duration(used)} of {kind} for a limit of {duration(limit)}"
    )


def _label(flight: Flight) -> str:
    return f"{flight.aircraft} leg {flight.leg}"
