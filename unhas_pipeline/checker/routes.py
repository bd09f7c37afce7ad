"""The rules that routes obey whatever their times and passengers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from unhas_pipeline.checker.breaches import fuel_on_route
from unhas_pipeline.checker.geometry import SLACK
from unhas_pipeline.checker.hours import check_excesses, crew_excesses
from unhas_pipeline.checker.legs import (
    CheckedLeg,
    fuel_used_at_start,
    lacks_customs,
    legs_of,
    payloads,
)
from unhas_pipeline.checker.timing import UntimelyError, earliest_landings, whole_minutes
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem


def routes_cost(problem: Problem, routes: Mapping[str, Route]) -> float:
    """The real cost of flying routes, legal or not."""
    return sum(
        leg.cost
        for name, route in routes.items()
        for leg in legs_of(problem, problem.network.aircraft[name], route)
    )


def route_faults(problem: Problem, routes: Mapping[str, Route]) -> list[str]:
    """Every rule that the routes break. An aircraft with an empty route stays where it is."""
    network, faults, known = problem.network, [], {}
    for name, route in routes.items():
        if name not in network.aircraft:
            faults.append(f"{name}: is not in the fleet that day")
        elif unknown := sorted(set(route) - set(network.airport)):
            faults.append(f"{name}: lands at the unknown airport {', '.join(unknown)}")
        elif route:
            known[name] = route
            faults += _faults_of(problem, network.aircraft[name], route)
    budget = problem.rules.daily_budget
    if budget is not None and (cost := routes_cost(problem, known)) > budget + SLACK:
        faults.append(f"the cost of {cost:,.0f} is over the daily budget of {budget:,.0f}")
    return faults


def _faults_of(problem: Problem, aircraft: Aircraft, route: Route) -> list[str]:
    faults = [*_shape(problem, aircraft, route), *_landings(problem, aircraft, route)]
    if legs := legs_of(problem, aircraft, route):
        faults += (_field_limits if problem.rules.in_the_field else _range)(problem, aircraft, legs)
        faults += _times(problem, aircraft, legs)
    return [f"{aircraft.name}: {fault}" for fault in faults]


def _shape(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    rules, hub, place = problem.rules, aircraft.hub, problem.start(aircraft).place
    if aircraft.name in problem.network.grounded:
        yield "is out of service"
    may_stay = takes_a_night(problem, route[-1])
    ends_well = route[-1] == hub or (
        may_stay
        and (
            (route[-1], aircraft.name) in problem.network.night_stops
            or any(each.ends_away and each.route[-1] == route[-1] for each in problem.rotations)
        )
    )
    if len(route) < 2 or route[0] != place or not ends_well:
        start = "start" if place == hub else f"start at {place}, where it is,"
        elsewhere = f"; {route[-1]} is no hub, and has no night_stop" * (not may_stay)
        yield f"does not {start} and end at its hub, {hub}{elsewhere}"
    visited = problem.start(aircraft).visited or route[:1]
    whole = (*visited, *route[1:])
    if len(whole) - 1 > rules.max_legs:
        yield f"flies {len(whole) - 1} legs; the limit is {rules.max_legs}"
    for code, count in Counter(whole[1:-1] if whole[-1] == hub else whole[1:]).items():
        if code == hub and hub in route[:-1] and count > rules.max_hub_passes:
            yield f"passes its hub {count} times; the limit is {rules.max_hub_passes}"
        if code != hub and code in route[1:] and count > rules.max_landings:
            yield f"lands {count} times at {code}; the limit is {rules.max_landings}"
    repeats = Counter(pairwise(whole))
    for origin, destination in dict.fromkeys(pairwise(route)):
        if origin == destination:
            yield f"flies from {origin} to {origin}"
        elif repeats[origin, destination] > 1 and hub not in (origin, destination):
            yield f"repeats the leg {origin}-{destination} away from its hub"
        if (origin, destination) in problem.network.closed_legs:
            yield f"flies the closed leg {origin}-{destination}"
        if without := lacks_customs(problem, origin, destination):
            yield f"crosses a border on {origin}-{destination}, with no customs at {without[0]}"


def takes_a_night(problem: Problem, code: str) -> bool:
    """Whether an airport is a hub or a night stop."""
    network = problem.network
    return network.airport[code].night_stop or any(each.hub == code for each in network.fleet)


def _landings(problem: Problem, aircraft: Aircraft, route: Route) -> Iterator[str]:
    for code in dict.fromkeys(route):
        runway = problem.network.airport[code].runway_m
        if runway < aircraft.runway_m:
            yield f"the runway at {code} is too short ({runway:g} m of {aircraft.runway_m:g} m)"
        if code in problem.network.closed_airports:
            yield f"{code} is closed"
        if (code, aircraft.type) in problem.network.closed_to_types:
            yield f"{code} is closed to the type {aircraft.type}"
        if code in problem.network.unserved and not _is_excused(problem, aircraft, route, code):
            yield f"{code} is not served that day"


def _is_excused(problem: Problem, aircraft: Aircraft, route: Route, code: str) -> bool:
    """An aircraft that is away may leave, and may end at its hub, on any weekday."""
    network, call = problem.network, (code, aircraft.name)
    if code in network.evacuated or call in network.called_at:
        return True
    is_away = route[0] == problem.start(aircraft).place != aircraft.hub == route[-1]
    is_fuel_stop = call in network.lands_for_home and call in network.leaves_for_home
    return is_away and (code not in route[1:-1] or is_fuel_stop)


def _range(problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg]) -> Iterator[str]:
    since_fuel = fuel_used_at_start(problem, aircraft) / 60 * aircraft.speed_kt
    for leg in legs:
        since_fuel += leg.miles + leg.onward_miles
        if since_fuel > aircraft.range_nm + SLACK:
            yield (
                f"is out of range on {leg.origin}-{leg.destination} "
                f"({since_fuel:.0f} nm since refuelling; its range is {aircraft.range_nm:g} nm)"
            )
        if leg.refuels:
            since_fuel = 0.0


def _field_limits(
    problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg]
) -> Iterator[str]:
    yield from (breach.what for breach in fuel_on_route(problem, aircraft, legs))
    for leg, payload in zip(legs, payloads(aircraft, legs), strict=True):
        if payload < -SLACK:
            yield f"needs more fuel for {leg.origin}-{leg.destination} than its useful load"
    block = problem.start(aircraft).block_minutes + sum(leg.minutes[0] for leg in legs)
    if block > (limit := whole_minutes(problem.rules.max_block_hours)):
        yield f"needs {block} minutes of block time; the limit is {limit}"
    yield from (what for _, what in crew_excesses(problem, aircraft, block))
    yield from (what for _, what in check_excesses(problem, aircraft, block, legs[-1].destination))


def _times(problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg]) -> Iterator[str]:
    needed = sum(leg.minutes[0] for leg in legs)
    needed += sum(problem.turnaround(leg.origin) for leg in legs[1:])
    if needed > (day := problem.rules.day_closes - problem.rules.day_opens):
        yield f"needs {needed} minutes with its turnarounds, but the day has {day}"
        return
    try:
        earliest_landings(problem, aircraft, legs, lenient=True)
    except UntimelyError as error:
        yield str(error)
