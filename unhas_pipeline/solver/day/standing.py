"""What of a plan that is to be kept can still fly as it is."""

from itertools import pairwise

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.plan import LegId, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.blackouts import first_clear
from unhas_pipeline.solver.day.routes import lay_out_route


def sound_legs(problem: Problem, kept: Plan) -> dict[LegId, int]:
    """The legs that can leave on time with their passengers, and when each would land."""
    landings, step = {}, problem.rules.time_step_minutes
    for name, old in kept.routes.items():
        route = problem.overrides.routes.get(name, old)
        if not route or route_faults(problem, {name: route}):
            continue
        published = [f for f in kept.flights if f.aircraft == name]
        legs, delay = lay_out_route(problem, problem.network.aircraft[name], route), 0
        for sector, leg in zip(pairwise(route), legs, strict=True):
            leaves = max(leg.earliest, delay + leg.offset)
            flight = next((f for f in published if (f.origin, f.destination) == sector), None)
            if flight:
                published.remove(flight)
                is_clear = first_clear(leg.barred, flight.departure) == flight.departure
                if (
                    is_clear
                    and leaves <= flight.departure <= leg.latest
                    and not flight.departure % step
                ):
                    leaves = flight.departure
                    if flight.passengers <= leg.seats:
                        landings[name, flight.leg] = leaves + leg.minutes
            delay = leaves - leg.offset
    return landings
