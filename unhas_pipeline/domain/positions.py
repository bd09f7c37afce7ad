"""Where an aircraft stands after some flights, and what it and its crew have used."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start


class Away(StrEnum):
    """Why an aircraft spends a night away from its hub. The values are what users read."""

    NIGHT_STOP = "night stop"
    GROUNDED = "grounded"
    NOT_HOME = "not flown home"


class NightAway(NamedTuple):
    """A night that an aircraft spends away from its hub."""

    place: str
    why: Away

    def __str__(self) -> str:
        words = {
            Away.NIGHT_STOP: "night stop at {}",
            Away.GROUNDED: "grounded at {}",
            Away.NOT_HOME: "stays at {}, not flown home",
        }
        return words[self.why].format(self.place)


def nights_away(problem: Problem, plan: Plan, rest_day: bool = False) -> dict[str, NightAway]:
    """Find the aircraft that a plan leaves away from their hubs, and where they spend the night."""
    network, routes, found = problem.network, plan.routes, {}
    out = network.grounded | {o.aircraft for o in network.outages if o.ends == MINUTES_PER_DAY}
    for aircraft in network.fleet:
        name, pinned = aircraft.name, problem.overrides.routes.get(aircraft.name)
        place = routes[name][-1] if name in routes else problem.start(aircraft).place
        is_meant = (place, name) in network.night_stops or pinned == () or rest_day
        is_meant |= name in problem.parked or any(
            each.ends_away and each.route[-1] == place for each in problem.rotations
        )
        if place != aircraft.hub:
            why = Away.NIGHT_STOP if is_meant and place in network.night_places else Away.NOT_HOME
            found[name] = NightAway(place, Away.GROUNDED if name in out else why)
    return found


def start_after(problem: Problem, aircraft: Aircraft, flights: Sequence[Flight]) -> Start:
    """How an aircraft goes on after the first flights of its day."""
    morning = problem.start(aircraft)
    if not flights:
        return morning
    place, used = flights[-1].destination, morning.fuel_used_minutes
    for flight in flights:
        used = 0.0 if has_fuel(problem, aircraft, flight.origin) else used
        used = max(used, _fuel_left_behind(problem, aircraft, flight))
        used += _fuel_minutes(problem, aircraft, flight)
    return Start(
        place=place,
        ready=flights[-1].arrival + problem.turnaround(place),
        fuel_used_minutes=0.0 if has_fuel(problem, aircraft, place) else used,
        block_minutes=morning.block_minutes + sum(f.arrival - f.departure for f in flights),
        duty_from=flights[0].departure,
        visited=(flights[0].origin, *(flight.destination for flight in flights)),
    )


def has_fuel(problem: Problem, aircraft: Aircraft, code: str) -> bool:
    """Whether an aircraft can refuel at an airport."""
    return code == aircraft.hub or problem.network.airport[code].refuel


def _fuel_left_behind(problem: Problem, aircraft: Aircraft, flight: Flight) -> float:
    """The minutes by which a leg's load kept the tanks from being full at take-off."""
    useful, per_hour = aircraft.useful_load_kg, aircraft.fuel_kg_per_hour
    if not problem.rules.in_the_field or useful is None or not per_hour:
        return 0.0
    lifted = 60 * (useful - (flight.load_kg or 0.0)) / per_hour
    return 60 * aircraft.range_nm / aircraft.speed_kt - lifted


def _fuel_minutes(problem: Problem, aircraft: Aircraft, flight: Flight) -> float:
    """The unrounded block time of a leg that took as long as planned, else what it took."""
    cruise = 60 * flight.distance_nm / aircraft.speed_kt
    overhead = aircraft.overhead_minutes if problem.rules.in_the_field else 0
    taken = flight.arrival - flight.departure
    return cruise + overhead if taken == math.ceil(cruise) + overhead else taken
