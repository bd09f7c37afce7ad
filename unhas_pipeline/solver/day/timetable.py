"""The landings that are excused from `open_weekdays`, which is a timetable and not a closure."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.plan import Plan, Route
from unhas_pipeline.domain.problem import Problem


def with_excuses(problem: Problem, own_routes: Mapping[str, Route] | None = None) -> Problem:
    """The day with its evacuations' airports open, and those of the officer's routes.

    Where no aircraft could fly an evacuation straight there and back, hubs and fuel stops open too.
    """
    network, routes = problem.network, own_routes or problem.overrides.routes
    if not network.unserved:
        return problem
    calls = {(c, name) for name, route in routes.items() for c in route if c in network.unserved}
    urgent = [r for r in problem.requests if r.priority == Priority.EVACUATION]
    needed = {code for request in urgent for code in (request.origin, request.destination)}

    def opened() -> Problem:
        excused = replace(network, called_at=frozenset(calls), evacuated=network.unserved & needed)
        return replace(problem, network=excused)

    if not all(_has_straight_way(opened(), request) for request in urgent):
        needed |= {a.hub for a in network.fleet} | {a.code for a in network.airports if a.refuel}
    return opened()


def _has_straight_way(problem: Problem, request: Request) -> bool:
    for aircraft in problem.network.available:
        stops = problem.start(aircraft).place, request.origin, request.destination, aircraft.hub
        if not route_faults(problem, {aircraft.name: tuple(code for code, _ in groupby(stops))}):
            return True
    return False


def excused_landings(problem: Problem, plan: Plan) -> Iterator[str]:
    """A note on each."""
    for name, route in plan.routes.items():
        for code in sorted(problem.network.unserved.intersection(route)):
            why = (
                "a route of yours" if (code, name) in problem.network.called_at else "an evacuation"
            )
            yield f"{name} calls at {code} for {why}, though it is not on the timetable that day."
