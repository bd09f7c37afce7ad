"""What of a plan that is to be kept can still fly as it is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations, pairwise, product

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.plan import Consignment, LegId, Party, Plan, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.blackouts import first_clear
from unhas_pipeline.solver.day.due import due_positions, due_route
from unhas_pipeline.solver.day.routes import Leg, lay_out_route
from unhas_pipeline.solver.day.starts import start_state

Sizes = Counter[tuple[str, tuple[LegId, ...], bool]]
"""Counts by request, legs, and whether they are cargo."""


def sizes_of(travellers: Iterable[Party | Consignment]) -> Sizes:
    """Add up the passengers, and the pieces, of each request on each journey."""
    sizes: Sizes = Counter()
    for each in travellers:
        size = each.passengers if isinstance(each, Party) else each.pieces
        sizes[each.request_id, each.legs, isinstance(each, Consignment)] += size
    return sizes


def may_be_kept(problem: Problem, name: str, route: Route) -> bool:
    """Whether a route breaks no rule, flies what is due, and takes no hours kept for later days."""
    if route_faults(problem, {name: route}):
        return False
    if due_positions(problem.due.get(name, ()), route) is None:
        return False
    if not route or name not in {*problem.reserves, *problem.due}:
        return True
    aircraft = problem.network.aircraft[name]
    legs = lay_out_route(problem, aircraft, route)
    is_timely = all(leg.earliest <= leg.latest for leg in legs)
    return (
        is_timely and sum(leg.minutes for leg in legs) <= start_state(problem, aircraft).block_left
    )


def required_routes(problem: Problem) -> dict[str, Route]:
    """The least that a plan flies: the pinned routes, and the legs that are due."""
    due = {name: due_route(legs) for name, legs in problem.due.items()}
    return due | dict(problem.overrides.routes)


def sound_legs(problem: Problem, kept: Plan) -> dict[LegId, int]:
    """The legs that can leave on time with their passengers, and when each would land."""
    landings, step = {}, problem.rules.time_step_minutes
    for name, old in kept.routes.items():
        route = problem.overrides.routes.get(name, old)
        if not route or not may_be_kept(problem, name, route):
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


def counterparts(
    kept: Plan, legs: Mapping[LegId, Leg], times: Mapping[LegId, float]
) -> dict[LegId, LegId]:
    """The leg that each flight of a kept plan has become, if its aircraft still flies the sector.

    Where that is flown less often now, or more, the flights go to the legs that can be nearest
    in time, and then to those that are.
    """
    old, new = defaultdict(list), defaultdict(list)
    for leg_id, flight in kept.flight.items():
        old[leg_id[0], flight.origin, flight.destination].append(leg_id)
    for leg_id, leg in legs.items():
        new[leg_id[0], leg.origin, leg.destination].append(leg_id)

    def misfit(pairs: dict[LegId, LegId]) -> tuple[int, float]:
        due = {now: kept.flight[was].departure for was, now in pairs.items()}
        forced = sum(max(legs[n].earliest - at, at - legs[n].latest, 0) for n, at in due.items())
        return forced, sum(abs(times[n] - at) for n, at in due.items())

    found: dict[LegId, LegId] = {}
    for sector, own in new.items():
        count = min(len(own), len(old[sector]))
        ways = product(combinations(old[sector], count), combinations(own, count))
        found |= min((dict(zip(*way, strict=True)) for way in ways), key=misfit)
    return found
