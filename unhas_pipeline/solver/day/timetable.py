"""What a day allows by exception: night stops, and landings on days without service.

`open_weekdays` is a timetable and not a closure.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Route
from unhas_pipeline.domain.positions import start_after
from unhas_pipeline.domain.problem import Problem


def with_excuses(problem: Problem, own_routes: Mapping[str, Route] | None = None) -> Problem:
    """The day with its evacuations' airports open, the officer's routes, and the ways home.

    Where no aircraft could fly an evacuation straight there and back, hubs and way stops open too.
    """
    network, routes = problem.network, own_routes or problem.overrides.routes
    nights = frozenset(
        (route[-1], name)
        for name, route in routes.items()
        if route and name in network.aircraft and route[-1] != network.aircraft[name].hub
    )
    if nights != network.night_stops:
        problem = replace(problem, network=replace(network, night_stops=nights))
    if not network.unserved:
        return problem
    network = _with_ways_home(problem)
    calls = {(c, name) for name, route in routes.items() for c in route if c in network.unserved}
    urgent = [r for r in problem.requests if r.priority == Priority.EVACUATION]
    needed = {code for request in urgent for code in (request.origin, request.destination)}

    def opened() -> Problem:
        excused = replace(network, called_at=frozenset(calls), evacuated=network.unserved & needed)
        return replace(problem, network=excused)

    if not all(has_straight_way(opened(), request) for request in urgent):
        needed |= {a.hub for a in network.fleet} | set(way_stops(network))
    return opened()


def with_flyable_pins(problem: Problem) -> Problem:
    """A coming day with those excuses, and without the pinned routes that it would refuse."""
    excused, pinned = with_excuses(problem), problem.overrides
    legal = {n: r for n, r in pinned.routes.items() if not route_faults(excused, {n: r})}
    return with_excuses(replace(problem, overrides=Overrides(legal, departures=pinned.departures)))


def way_stops(network: Network) -> list[str]:
    """The airports at which an aircraft may have to land for fuel, or for customs."""
    return [a.code for a in network.airports if a.refuel or (a.customs and a.country)]


def _with_ways_home(problem: Problem) -> Network:
    """An aircraft that is away may leave, land at its hub, and stop where it has to."""
    network, leaves, lands = problem.network, set[tuple[str, str]](), set[tuple[str, str]]()
    for aircraft in network.fleet:
        name, hub = aircraft.name, aircraft.hub
        start = start_after(problem, aircraft, problem.past.of(name) if problem.past else [])
        if start.place == hub:
            continue
        leaves.add((start.place, name))
        lands.add((hub, name))
        from_there = replace(problem, starts={name: start}, overrides=Overrides())
        ways = ((start.place, *via, hub) for via in [(), *zip(way_stops(network))])
        if all(route_faults(from_there, {name: way}) for way in ways):
            stops = {(code, name) for code in way_stops(network) if code not in (start.place, hub)}
            leaves, lands = leaves | stops, lands | stops
    unserved = {call for call in leaves | lands if call[0] in network.unserved}
    return replace(
        network,
        leaves_for_home=frozenset(leaves & unserved),
        lands_for_home=frozenset(lands & unserved),
    )


def has_straight_way(problem: Problem, request: Request) -> bool:
    """Whether one aircraft could fly to a request's origin, to its destination, and home."""
    for aircraft in problem.network.available:
        stops = problem.start(aircraft).place, request.origin, request.destination, aircraft.hub
        if not route_faults(problem, {aircraft.name: tuple(code for code, _ in groupby(stops))}):
            return True
    return False


def excused_landings(problem: Problem, plan: Plan) -> Iterator[str]:
    """A note on each."""
    network = problem.network
    for name, route in plan.routes.items():
        for code in sorted(network.unserved.intersection(route)):
            if (code, name) in network.called_at:
                what = f"calls at {code} for a route of yours"
            elif code in network.evacuated:
                what = f"calls at {code} for an evacuation"
            else:
                what = f"uses {code} on its way home"
            yield f"{name} {what}, though it is not on the timetable that day."
