"""Each aircraft's start state as numbers, and the fuel that it must keep for the next day."""

from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.logbook import whole_minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.legs import (
    leg_tables,
    overhead_minutes,
    unliftable_nm,
    weights_of,
    within_borders,
)


class StartState(NamedTuple):
    """Where and when an aircraft starts, and what it and its crew have left."""

    place: int
    ready: int
    fuel_used_nm: float
    """How much of its reach it has flown since it last refuelled."""
    block_left: int
    longest_duty: int
    """The most minutes from its next take-off to its last landing."""
    land_by: int
    leave_by: int


def start_state(problem: Problem, aircraft: Aircraft) -> StartState:
    """An aircraft's start state."""
    start, rules = problem.start(aircraft), problem.rules
    block, _ = problem.allowances.get(aircraft.name, (0, None))
    if reserve := problem.reserves.get(aircraft.name):
        block = min(block, reserve.minutes)
    duty = whole_minutes(rules.max_duty_hours) if rules.in_the_field else MINUTES_PER_DAY
    place = leg_tables(problem).index[start.place]
    lacking = fuel_lacking_nm(problem, aircraft) - unliftable_nm(rules, aircraft)
    return StartState(
        place=place,
        ready=start.ready,
        fuel_used_nm=max(lacking, 0.0),
        block_left=block - start.block_minutes,
        longest_duty=duty,
        land_by=MINUTES_PER_DAY if start.duty_from is None else start.duty_from + duty,
        leave_by=start.leave_by,
    )


def fuel_lacking_nm(problem: Problem, aircraft: Aircraft) -> float:
    """The block miles by which an aircraft's tanks are short of full at its first take-off."""
    start, tables = problem.start(aircraft), leg_tables(problem)
    refuels = tables.refuels(aircraft)[tables.index[start.place]]
    return 0.0 if refuels else start.fuel_used_minutes * aircraft.speed_kt / 60


def onward_nm(problem: Problem, aircraft: Aircraft, code: str) -> float:
    """The block miles from an airport to the nearest fuel, for an aircraft that stays the night."""
    overhead = overhead_minutes(problem.rules, aircraft) * aircraft.speed_kt / 60
    return miles + overhead if (miles := _miles_to_fuel(problem, aircraft, code)) else 0.0


def onward_kg(problem: Problem, aircraft: Aircraft, code: str) -> float:
    """The fuel for that flight, which the last legs of the day have to carry."""
    weights, miles = weights_of(aircraft), _miles_to_fuel(problem, aircraft, code)
    return weights.kg_per_nm * miles + weights.kg_per_leg if miles else 0.0


def _miles_to_fuel(problem: Problem, aircraft: Aircraft, code: str) -> float:
    if code == aircraft.hub or problem.network.airport[code].refuel:
        return 0.0
    tables, closed = leg_tables(problem), problem.network.closed_legs
    usable = tables.refuels(aircraft) & within_borders(tables.airports)[tables.index[code]]
    usable &= [
        a.runway_m >= aircraft.runway_m and (code, a.code) not in closed for a in tables.airports
    ]
    return float(tables.distance[tables.index[code]][usable].min(initial=aircraft.range_nm))
