"""A test of an evacuation's promptness that can fail, but never wrongly.

The earliest that a fleet could deliver is itself a planning problem. One aircraft going straight
there gives a time that the true earliest cannot exceed.
"""

from collections.abc import Iterator
from itertools import groupby

from unhas_pipeline.checker.breaches import direct_minutes
from unhas_pipeline.checker.geometry import SLACK
from unhas_pipeline.checker.hours import check_excesses, crew_excesses
from unhas_pipeline.checker.legs import CheckedLeg, legs_of, payloads
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.checker.timing import UntimelyError, earliest_landings, whole_minutes
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Priority, Request, Window
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason
from unhas_pipeline.domain.problem import Problem


def late_evacuations(problem: Problem, plan: Plan) -> list[str]:
    """A fault if the day's only evacuation lands much later than one aircraft could fly it."""
    evacuations = [r for r in problem.requests if r.priority == Priority.EVACUATION]
    if len(evacuations) != 1 or not _is_plain(problem, plan, request := evacuations[0]):
        return []
    if not (offers := sorted(_straight_there(problem, request))):
        return []
    (earliest, name), who = offers[0], request.request_id
    could = f"though {name} could land it at {clock(earliest)}"
    if plan.waiting[who]:
        return [f"{who}: the evacuation waits, {could}"]
    landings = [plan.flight[p.legs[-1]].arrival for p in plan.parties if p.request_id == who]
    if (last := max(landings, default=0)) > earliest + problem.rules.evacuation_slack_minutes:
        return [f"{who}: the evacuation lands at {clock(last)}, {could}"]
    return []


def _is_plain(problem: Problem, plan: Plan, request: Request) -> bool:
    return (
        request.pickup == request.delivery == Window()
        and not request.pieces
        and problem.overrides == Overrides(selection=problem.overrides.selection)
        and not problem.starts
        and problem.past is None
        and problem.rules.daily_budget is None
        and all(spill.reason != Reason.REST_DAY for spill in plan.spillage)
    )


def _straight_there(problem: Problem, request: Request) -> Iterator[tuple[int, str]]:
    """When each aircraft that can take the whole request would land it.

    Such a route leaves and reaches no airport twice, so separation never delays it.
    """
    for aircraft in problem.network.fleet:
        stops = (aircraft.hub, request.origin, request.destination, aircraft.hub)
        route = tuple(code for code, _ in groupby(stops))
        if aircraft.seats < request.passengers or route_faults(problem, {aircraft.name: route}):
            continue
        legs, on_board = legs_of(problem, aircraft, route), route.index(request.origin)
        if request.passengers * problem.rules.passenger_kg > legs[on_board].strip_kg:
            continue
        if problem.rules.in_the_field and not _may_take(problem, aircraft, request, legs, on_board):
            continue
        try:
            yield earliest_landings(problem, aircraft, legs, lenient=False)[on_board], aircraft.name
        except UntimelyError:
            continue


def _may_take(
    problem: Problem, aircraft: Aircraft, request: Request, legs: list[CheckedLeg], on_board: int
) -> bool:
    rules = problem.rules
    detour = legs[on_board].minutes[-1] - direct_minutes(problem, request)[0]
    return (
        request.passengers * rules.passenger_kg <= payloads(aircraft, legs)[on_board] + SLACK
        and detour <= rules.max_detour_minutes
        and (block := sum(leg.minutes[-1] for leg in legs)) <= whole_minutes(rules.max_block_hours)
        and not any(crew_excesses(problem, aircraft, block))
        and not any(check_excesses(problem, aircraft, block, aircraft.hub))
    )
