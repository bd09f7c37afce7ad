"""Ruling out, without a search, the trips that no aircraft can make."""

from collections.abc import Iterable
from functools import cache

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group


def split_by_reach(problem: Problem, groups: Iterable[Group]) -> tuple[list[Group], list[Group]]:
    """The groups that might fly, and those with an end that no aircraft can visit."""
    reached = cache(
        lambda code: any(_may_visit(problem, a, code) for a in problem.network.available)
    )
    hopeful: list[Group] = []
    stranded: list[Group] = []
    for group in groups:
        in_reach = reached(group.trip.origin) and reached(group.trip.destination)
        (hopeful if in_reach else stranded).append(group)
    return hopeful, stranded


def _may_visit(problem: Problem, aircraft: Aircraft, code: str) -> bool:
    """Whether it can land there, has the day for it, and has fuel within half its range."""
    network, rules = problem.network, problem.rules
    if not network.can_land(aircraft, code):
        return False
    airborne = 2 * aircraft.flight_minutes(problem.distance_nm(aircraft.hub, code))
    return airborne <= rules.day_closes - rules.day_opens and any(
        (airport.refuel or airport.code == aircraft.hub)
        and network.can_land(aircraft, airport.code)
        and 2 * problem.distance_nm(airport.code, code) <= aircraft.range_nm
        for airport in network.airports
    )
