"""The checker's own account of a route's legs: time, cost, fuel and payload."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.checker.geometry import miles, minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem

_NOWHERE_NM = 20_000


class CheckedLeg(NamedTuple):
    """One aircraft's flight between two airports, under the day's rules."""

    origin: str
    destination: str
    miles: float
    minutes: range
    """One value, or two on the very edge of a minute."""
    lease: float
    fuel: float
    fee: float
    strip_kg: float
    """The most load that the strips at its ends allow."""
    refuels: bool
    """Whether the aircraft takes fuel after it."""
    onward_miles: float = 0.0
    """For the last leg to a night stop without fuel: how far the nearest fuel is from there."""

    @property
    def cost(self) -> float:
        """The whole of it."""
        return self.lease + self.fuel + self.fee


def leg_of(problem: Problem, aircraft: Aircraft, origin: str, destination: str) -> CheckedLeg:
    """A leg, with the aircraft's overhead where the field rules bind."""
    distance = miles(problem, origin, destination)
    overhead = aircraft.overhead_minutes if problem.rules.in_the_field else 0
    airborne = minutes(distance, aircraft.speed_kt)
    strips = (
        limit.max_payload_kg
        for limit in problem.network.strip_limits
        if limit.airport in (origin, destination)
        and aircraft.type in (limit.types or [aircraft.type])
    )
    return CheckedLeg(
        origin,
        destination,
        distance,
        range(airborne.start + overhead, airborne.stop + overhead),
        (distance + aircraft.speed_kt * overhead / 60) * aircraft.cost_per_nm,
        (distance / aircraft.speed_kt + overhead / 60) * aircraft.fuel_cost_per_hour,
        problem.network.airport[destination].landing_fee,
        min(strips, default=math.inf),
        _has_fuel(problem, aircraft, destination),
    )


def legs_of(problem: Problem, aircraft: Aircraft, route: Route) -> list[CheckedLeg]:
    """The legs of a route."""
    return with_way_on(
        problem, aircraft, [leg_of(problem, aircraft, *ends) for ends in pairwise(route)]
    )


def with_way_on(problem: Problem, aircraft: Aircraft, legs: list[CheckedLeg]) -> list[CheckedLeg]:
    """Give the legs with fuel for the way on.

    If they end where there is no fuel, the last must carry tomorrow's too.
    """
    if not legs or legs[-1].refuels:
        return legs
    place = legs[-1].destination
    ways = (
        miles(problem, place, code)
        for code in problem.network.airport
        if _has_fuel(problem, aircraft, code) and is_a_way(problem, aircraft, place, code)
    )
    return [*legs[:-1], legs[-1]._replace(onward_miles=min(ways, default=_NOWHERE_NM))]


def is_a_way(problem: Problem, aircraft: Aircraft, origin: str, destination: str) -> bool:
    """Whether a leg could be flown on some day, if the fuel lasts."""
    return (
        problem.network.airport[destination].runway_m >= aircraft.runway_m
        and (origin, destination) not in problem.network.closed_legs
        and not lacks_customs(problem, origin, destination)
    )


def lacks_customs(problem: Problem, origin: str, destination: str) -> list[str]:
    """The ends of a leg across a border that have no customs."""
    here, there = problem.network.airport[origin], problem.network.airport[destination]
    return [end.code for end in (here, there) if here.country != there.country and not end.customs]


def fuel_used_at_start(problem: Problem, aircraft: Aircraft) -> float:
    """The minutes of fuel that an aircraft lacks at its first take-off."""
    start = problem.start(aircraft)
    return 0.0 if _has_fuel(problem, aircraft, start.place) else start.fuel_used_minutes


def fuel_minutes(aircraft: Aircraft, leg: CheckedLeg) -> float:
    """The unrounded block time, with the overhead whichever rules bind, and any way on to fuel."""
    legs = 2 if leg.onward_miles else 1
    return (
        leg.miles + leg.onward_miles
    ) / aircraft.speed_kt * 60 + legs * aircraft.overhead_minutes


def payloads(aircraft: Aircraft, legs: Sequence[CheckedLeg]) -> list[float]:
    """The kilograms that the field rules allow on each leg; infinite where nothing limits them."""
    return list(_payloads_backwards(aircraft, legs))[::-1]


def _payloads_backwards(aircraft: Aircraft, legs: Sequence[CheckedLeg]) -> Iterator[float]:
    cabin = math.inf if aircraft.payload_kg is None else aircraft.payload_kg
    useful = math.inf if aircraft.useful_load_kg is None else aircraft.useful_load_kg
    ahead = 0.0
    for leg in reversed(legs):
        ahead = fuel_minutes(aircraft, leg) + (0.0 if leg.refuels else ahead)
        fuel_kg = (aircraft.fuel_kg_per_hour or 0.0) * (ahead + aircraft.reserve_minutes) / 60
        yield min(cabin, useful - fuel_kg, leg.strip_kg)


def _has_fuel(problem: Problem, aircraft: Aircraft, code: str) -> bool:
    return code == aircraft.hub or problem.network.airport[code].refuel
