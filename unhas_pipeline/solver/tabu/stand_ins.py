"""Giving the routes of a published plan that their own aircraft cannot fly to idle ones."""

from dataclasses import replace

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.prices import price_of
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.routes import Leg, lay_out_route
from unhas_pipeline.solver.day.standing import may_be_kept


def with_stand_ins(problem: Problem) -> Problem:
    """The day with a plan to keep in which idle aircraft take over from those that cannot fly."""
    if (kept := problem.keep) is None or problem.due:  # the schedule has found its own
        return problem
    flown_by = _stand_ins(problem, kept)
    flights = tuple(replace(flight, aircraft=flown_by[flight.aircraft]) for flight in kept.flights)
    parties = tuple(
        replace(party, legs=tuple((flown_by[name], leg) for name, leg in party.legs))
        for party in kept.parties
    )
    cargo = tuple(
        replace(each, legs=tuple((flown_by[name], leg) for name, leg in each.legs))
        for each in kept.consignments
    )
    return replace(problem, keep=Plan(flights, parties, kept.spillage, cargo))


def _stand_ins(problem: Problem, kept: Plan) -> dict[str, str]:
    """Who flies each route: its own aircraft, or the cheapest idle one that takes its load.

    The fullest routes choose first, as the fewest aircraft suit them.
    """
    routes, busy = kept.routes, {*kept.routes, *problem.overrides.routes}
    idle = [aircraft for aircraft in problem.network.available if aircraft.name not in busy]
    idle.sort(key=lambda aircraft: price_of(aircraft, 1).total(problem.weight(aircraft.name)))
    flights = {name: [f for f in kept.flights if f.aircraft == name] for name in routes}
    flown_by = {name: name for name in routes}
    pinned = problem.overrides.routes
    given = {
        n: heir
        for n in routes
        for heir, route in pinned.items()
        if route == routes[n] != pinned.get(n, route)
    }
    if len({*(flown_by | given).values()}) == len(routes):  # the officer has handed routes over
        flown_by |= given
    for name in sorted(
        sorted(routes.keys() - given.keys()),
        key=lambda name: -max(f.passengers for f in flights[name]),
    ):
        if not may_be_kept(problem, name, routes[name]):
            able = (plane for plane in idle if _can_take(problem, plane, flights[name]))
            if stand_in := next(able, None):
                flown_by[name] = stand_in.name
                idle.remove(stand_in)
    return flown_by


def _can_take(problem: Problem, aircraft: Aircraft, flights: list[Flight]) -> bool:
    route = (flights[0].origin, *(flight.destination for flight in flights))
    if not may_be_kept(problem, aircraft.name, route):
        return False
    legs = lay_out_route(problem, aircraft, route)
    return all(_fits(flight, leg) for flight, leg in zip(flights, legs, strict=True))


def _fits(flight: Flight, leg: Leg) -> bool:
    too_heavy = flight.cargo_kg > 0 and (flight.load_kg or 0.0) > leg.payload_kg
    return flight.passengers <= leg.seats and not too_heavy
