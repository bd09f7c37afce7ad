"""The rules that routes obey whatever their times and passengers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from unhas_pipeline.checker.geometry import SLACK, miles, minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem


def routes_cost(problem: Problem, routes: Mapping[str, Route]) -> float:
    """The real cost of flying routes, legal or not."""
    return sum(
        miles(problem, *leg) * problem.network.aircraft[name].cost_per_nm
        for name, route in routes.items()
        for leg in pairwise(route)
    )


def route_faults(problem: Problem, routes: Mapping[str, Route]) -> list[str]:
    """Every rule that the routes break. An empty route stays at its hub."""
    network, faults, known = problem.network, [], {}
    for name, route in routes.items():
        if name not in network.aircraft:
            faults.append(f"{name}: is not in the fleet that day")
        elif unknown := sorted(set(route) - set(network.airport)):
            faults.append(f"{name}: lands at the unknown airport {', '.join(unknown)}")
        elif route:
            known[name] = route
            for check in (_shape, _landings, _range, _daylight):
                faults += (f"{name}: {f}" for f in check(problem, network.aircraft[name], route))
    budget, cost = problem.rules.daily_budget, routes_cost(problem, known)
    if budget is not None and cost > budget + SLACK:
        faults.append(f"the cost of {cost:,.0f} is over the daily budget of {budget:,.0f}")
    return faults


def _shape(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    rules, hub = problem.rules, aircraft.hub
    if aircraft.name in problem.network.grounded:
        yield "is out of service"
    if len(route) < 2 or route[0] != hub or route[-1] != hub:
        yield f"does not start and end at its hub, {hub}"
    if len(route) - 1 > rules.max_legs:
        yield f"flies {len(route) - 1} legs; the limit is {rules.max_legs}"
    for code, count in Counter(route[1:-1]).items():
        if code == hub and count > rules.max_hub_passes:
            yield f"passes its hub {count} times; the limit is {rules.max_hub_passes}"
        if code != hub and count > rules.max_landings:
            yield f"lands {count} times at {code}; the limit is {rules.max_landings}"
    for (origin, destination), count in Counter(pairwise(route)).items():
        if origin == destination:
            yield f"flies from {origin} to {origin}"
        elif count > 1 and hub not in (origin, destination):
            yield f"repeats the leg {origin}-{destination} away from its hub"
        if (origin, destination) in problem.network.closed_legs:
            yield f"flies the closed leg {origin}-{destination}"


def _landings(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    for code in dict.fromkeys(route):
        runway = problem.network.airport[code].runway_m
        if runway < aircraft.runway_m:
            yield f"the runway at {code} is too short ({runway:g} m of {aircraft.runway_m:g} m)"
        if code in problem.network.closed_airports:
            yield f"{code} is closed"


def _range(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    since_fuel = 0.0
    for origin, destination in pairwise(route):
        since_fuel += miles(problem, origin, destination)
        if since_fuel > aircraft.range_nm + SLACK:
            yield (
                f"is out of range on {origin}-{destination} "
                f"({since_fuel:.0f} nm since refuelling; its range is {aircraft.range_nm:g} nm)"
            )
        if destination == aircraft.hub or problem.network.airport[destination].refuel:
            since_fuel = 0.0


def _daylight(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    needed = sum(minutes(miles(problem, *leg), aircraft.speed_kt)[0] for leg in pairwise(route))
    needed += sum(problem.turnaround(code) for code in route[1:-1])
    if needed > (day := problem.rules.day_closes - problem.rules.day_opens):
        yield f"needs {needed} minutes with its turnarounds, but the day has {day}"
