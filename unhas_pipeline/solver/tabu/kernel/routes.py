"""Turning a sketch into a legal route, and putting it into the plan."""

import numpy as np

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import leg_of, refuels
from unhas_pipeline.solver.tabu.kernel.measuring import measure
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Conditions, Duty, Given, RulesRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import MAX_CHANGES, Sketch, Walker
from unhas_pipeline.solver.tabu.kernel.sketches import detour

_FAR = 1e6
"""Added to the detour of a stop that mends only half of a leg."""


@compiled
def redraw(instance: Given, walker: Walker, day: int, aircraft: int, sketch: Sketch) -> bool:
    """Give an aircraft the sketched route, with any fuel stops it needs, if the rules allow it."""
    conditions, route = instance.conditions[day], walker.scratch.drawn
    if walker.change_count == MAX_CHANGES or not walker.goal.movable[day].has[aircraft]:
        return False
    if not _close_loop(instance, conditions, aircraft, sketch, route):
        return False
    while True:
        leg = _first_unflyable_leg(instance, conditions.duties[aircraft], aircraft, route)
        if leg == NOBODY:
            break
        if not _add_way_stop(instance, conditions, aircraft, route, leg):
            return False
    if not visits_allowed(instance.rules, conditions.duties[aircraft], route):
        return False
    if not measure(instance, day, aircraft, route):
        return False
    _note_change(walker, day, aircraft)
    put_route(instance, walker.plan.days[day], aircraft, route)
    return True


@compiled
def _close_loop(
    instance: Given, conditions: Conditions, aircraft: int, sketch: Sketch, route: Tour
) -> bool:
    """Lay the stops between the start and the end, skipping any that repeats the one before."""
    end = conditions.duties[aircraft].last_stop
    route.stops[0] = conditions.duties[aircraft].place
    legs = 0
    for position in range(sketch.count + 1):
        airport = sketch.stops[position] if position < sketch.count else end
        if airport != route.stops[legs]:
            if legs == instance.rules.max_legs or not conditions.can_land[aircraft, airport]:
                return False
            legs += 1
            route.stops[legs] = airport
    route.legs = legs
    return legs >= conditions.duties[aircraft].due_count


@compiled
def _first_unflyable_leg(instance: Given, duty: Duty, aircraft: int, route: Tour) -> int:
    since_fuel = duty.fuel_used_nm
    for leg in range(route.legs):
        flown = leg_of(instance, duty, route.stops[leg], route.stops[leg + 1])
        since_fuel += flown.block_nm
        if since_fuel > instance.fleet[aircraft].reach_nm or not flown.allowed:
            return leg
        if refuels(instance, aircraft, route.stops[leg + 1]):
            since_fuel = 0.0
    return NOBODY


@compiled
def _add_way_stop(
    instance: Given, conditions: Conditions, aircraft: int, route: Tour, broken_leg: int
) -> bool:
    """Mend a closed leg with any stop, or a stretch that is out of range with a fuel stop.

    A border between two airports without customs needs two stops, which are added in turn.
    """
    if route.legs == instance.rules.max_legs:
        return False
    duty, reach_nm = conditions.duties[aircraft], instance.fleet[aircraft].reach_nm
    closed = not leg_of(
        instance, duty, route.stops[broken_leg], route.stops[broken_leg + 1]
    ).allowed
    best_leg, best_airport, best_miles, since_fuel = NOBODY, NOBODY, 1e18, duty.fuel_used_nm
    for leg in range(broken_leg + 1):
        before, after = route.stops[leg], route.stops[leg + 1]
        if leg > 0 and refuels(instance, aircraft, before):
            best_leg, best_miles, since_fuel = NOBODY, 1e18, 0.0
        if leg == broken_leg or not closed:
            for index in range(instance.airport_count if closed else instance.fuel_stop_count):
                airport = index if closed else instance.fuel_stops[index]
                there = leg_of(instance, duty, before, airport)
                if there.allowed and since_fuel + there.block_nm <= reach_nm:
                    miles = detour(instance, before, airport, after)
                    if miles >= best_miles:
                        continue
                    if not leg_of(instance, duty, airport, after).allowed:
                        is_exit = (
                            instance.airports[airport].is_border
                            > instance.airports[before].is_border
                        )
                        miles = miles + _FAR if closed and is_exit else best_miles
                    if miles < best_miles:
                        best_leg, best_airport, best_miles = leg, airport, miles
        since_fuel += leg_of(instance, duty, before, after).block_nm
    if best_leg == NOBODY:
        return False
    for position in range(route.legs, best_leg, -1):
        route.stops[position + 1] = route.stops[position]
    route.stops[best_leg + 1] = best_airport
    route.legs += 1
    return True


@compiled
def _note_change(walker: Walker, day: int, aircraft: int) -> None:
    for index in range(walker.change_count):
        if walker.changes[index].day == day and walker.changes[index].aircraft == aircraft:
            return
    walker.changes[walker.change_count].day = day
    walker.changes[walker.change_count].aircraft = aircraft
    walker.change_count += 1


@compiled
def _calls(route: Tour) -> int:
    """Count a route's stops. The two ends of a loop are one."""
    return route.legs + (route.stops[0] != route.stops[route.legs])


@compiled
def put_route(instance: Given, flights: Day, aircraft: int, route: Tour) -> None:
    """Replace an aircraft's route on a day, keeping the day's totals and traffic in step."""
    old, seats = flights.routes[aircraft], instance.fleet[aircraft].seats
    word, bit = aircraft >> 6, np.uint64(1) << np.uint64(aircraft & 63)
    for position in range(_calls(old)):
        traffic = flights.traffic[old.stops[position]]
        traffic.seats -= seats
        traffic.visitors[word] &= ~bit
    for position in range(_calls(route)):
        traffic = flights.traffic[route.stops[position]]
        traffic.seats += seats
        traffic.visitors[word] |= bit
    flights.cost += route.cost - old.cost
    flights.value += route.value - old.value
    flights.routes[aircraft] = route


@compiled
def visits_allowed(rules: RulesRecord, duty: Duty, route: Tour) -> bool:
    """Whether a route keeps them, together with what the aircraft has flown that day."""
    hub = route.stops[route.legs]
    if route.legs + duty.legs_flown > rules.max_legs:
        return False
    for position in range(route.legs):
        airport, following = route.stops[position], route.stops[position + 1]
        visits = int(position > 0 or duty.legs_flown > 0)
        away = airport != hub and following != hub
        for later in range(position + 1, route.legs):
            if route.stops[later] == airport:
                visits += 1
                if away and route.stops[later + 1] == following:
                    return False
        is_news = position > 0 or visits > 1 or airport == hub
        for earlier in range(duty.legs_flown):
            if duty.visited[earlier] == airport:
                visits += earlier > 0
                if away and duty.visited[earlier + 1] == following:
                    return False
        if is_news and visits > (rules.max_hub_passes if airport == hub else rules.max_landings):
            return False
    return True
