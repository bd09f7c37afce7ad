"""Larger moves, which cross in one step the ridges that stop the seven neighbourhoods."""

from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.picks import aircraft_for, any_aircraft
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import NEIGHBOURS, Given, TripRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import Sketch, Walker
from unhas_pipeline.solver.tabu.kernel.routes import redraw
from unhas_pipeline.solver.tabu.kernel.sketches import (
    append_stops,
    detour,
    insert,
    reverse,
    shortest_detour,
    sketch_of,
    take,
)

_OVERLOOKED = 0.15
"""The chance that covering an airport passes over an aircraft or a position."""


@compiled
def exchange_stretches(instance: Given, walker: Walker, day: int, one: int, other: int) -> bool:
    """Let two aircraft trade runs of stops, such as their tails. One run may be empty."""
    routes = walker.plan.days[day].routes
    start, end = _some_stretch(walker, routes[one])
    other_start, other_end = _some_stretch(walker, routes[other])
    if start == end and other_start == other_end:
        return False
    first, second = walker.scratch.sketches[0], walker.scratch.sketches[1]
    _splice(walker, first, routes[one], start, end, routes[other], other_start, other_end)
    _splice(walker, second, routes[other], other_start, other_end, routes[one], start, end)
    return redraw(instance, walker, day, other, second) and redraw(
        instance, walker, day, one, first
    )


@compiled
def _some_stretch(walker: Walker, route: Tour) -> tuple[int, int]:
    positions = max(route.legs, 1)
    one = 1 + below(walker, positions)
    other = 1 + below(walker, positions)
    if fraction(walker) < 0.4:
        other = positions if fraction(walker) < 0.5 else 1
    return min(one, other), max(one, other)


@compiled
def _splice(
    walker: Walker,
    sketch: Sketch,
    route: Tour,
    start: int,
    end: int,
    donor: Tour,
    donor_start: int,
    donor_end: int,
) -> None:
    sketch.count = 0
    append_stops(sketch, route, 1, start)
    append_stops(sketch, donor, donor_start, donor_end)
    if fraction(walker) < 0.3:
        reverse(sketch, start - 1, sketch.count - 1)
    append_stops(sketch, route, end, route.legs)


@compiled
def reorder_stops(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """Reverse a run of stops, move one stop, or fly the two trips from the hub the other way."""
    sketch = sketch_of(walker, 0, day, aircraft)
    if sketch.count < 2:
        return False
    route, draw = walker.plan.days[day].routes[aircraft], fraction(walker)
    one, other = below(walker, sketch.count), below(walker, sketch.count)
    if sketch.stops[one] == route.stops[0] and draw < 0.7:
        sketch.count = 0
        append_stops(sketch, route, one + 2, route.legs)
        append_stops(sketch, route, 0, one + 1)
    elif one == other:
        reverse(sketch, 0, sketch.count - 1)
    elif draw < 0.5:
        reverse(sketch, min(one, other), max(one, other))
    else:
        insert(sketch, other, take(sketch, one))
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def drop_stretch(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """Drop a run of stops, or the whole route."""
    route, sketch = walker.plan.days[day].routes[aircraft], walker.scratch.sketches[0]
    start, end = _some_stretch(walker, route)
    sketch.count = 0
    if start < end:
        append_stops(sketch, route, 1, start)
        append_stops(sketch, route, end, route.legs)
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def serve_group(instance: Given, walker: Walker, day: int, group: int) -> bool:
    """Add the stops for a group's trip to one aircraft, or to several that meet."""
    trip = instance.groups[group]
    transfers = below(walker, instance.rules.max_transfers + 1)
    pinned_ride = NOBODY if trip.aircraft == NOBODY else below(walker, transfers + 1)
    airport = trip.origin
    aircraft = aircraft_for(instance, walker, day, airport)
    if transfers == 0 and fraction(walker) < 0.5:
        aircraft = aircraft_for(instance, walker, day, trip.destination)
    if pinned_ride == 0:
        aircraft = trip.aircraft
    for ride in range(1, transfers + 1):
        onward = any_aircraft(instance, walker, day)
        if ride == transfers:
            onward = aircraft_for(instance, walker, day, trip.destination)
        if ride == pinned_ride:
            onward = trip.aircraft
        meeting = _meeting_point(instance, walker, trip, aircraft, onward)
        if not _connect(instance, walker, day, aircraft, airport, meeting):
            return False
        aircraft, airport = onward, meeting
    return _connect(instance, walker, day, aircraft, airport, trip.destination)


@compiled
def _meeting_point(instance: Given, walker: Walker, trip: TripRecord, one: int, other: int) -> int:
    """Mostly a hub, or an airport near an end of the trip, if transfers are allowed there."""
    draw = fraction(walker)
    airport = instance.fleet[one if draw < 0.3 else other].hub
    if draw > 0.6:
        end = trip.origin if draw < 0.7 else trip.destination
        airport = instance.airports[end].nearest[below(walker, NEIGHBOURS)]
    if instance.transfer_stop_count and (draw > 0.8 or not instance.airports[airport].transfers):
        return instance.transfer_stops[below(walker, instance.transfer_stop_count)]
    return airport


@compiled
def _connect(
    instance: Given, walker: Walker, day: int, aircraft: int, origin: int, destination: int
) -> bool:
    """Make an aircraft land at one airport and later at another, mostly with stops it has."""
    if not walker.goal.movable[day].has[aircraft]:
        return True
    sketch, hub = sketch_of(walker, 0, day, aircraft), instance.fleet[aircraft].hub
    reuse = fraction(walker) < 0.75
    after = 0 if origin == instance.conditions[day].duties[aircraft].place and reuse else NOBODY
    for position in range(sketch.count):
        if after == NOBODY and reuse and sketch.stops[position] == origin:
            after = position + 1
    if after == NOBODY:
        after = shortest_detour(instance, sketch, hub, origin, 0) + 1
        if not reuse:
            after = 1 + below(walker, sketch.count + 1)
        insert(sketch, after - 1, origin)
    reached = destination == hub and reuse
    for position in range(after, sketch.count):
        reached |= reuse and sketch.stops[position] == destination
    if not reached:
        position = shortest_detour(instance, sketch, hub, destination, after) if reuse else after
        insert(sketch, position, destination)
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def cover_airport(instance: Given, walker: Walker, day: int, airport: int, shortage: int) -> bool:
    """Send the aircraft that brings the missing seats most cheaply, give or take some chance."""
    conditions, flights = instance.conditions[day], walker.plan.days[day]
    best_aircraft, best_position, best_price = NOBODY, 0, 1e18
    movable = walker.goal.movable[day]
    for index in range(movable.count):
        aircraft = movable.aircraft[index]
        plane, route = instance.fleet[aircraft], flights.routes[aircraft]
        if route.legs == instance.rules.max_legs or not conditions.can_land[aircraft, airport]:
            continue
        if fraction(walker) < _OVERLOOKED:
            continue
        per_seat = plane.weighted_per_nm / min(plane.seats, shortage)
        for leg in range(max(route.legs, 1)):
            before = route.stops[leg]
            after = route.stops[leg + 1] if route.legs else before
            price = per_seat * detour(instance, before, airport, after)
            is_new = airport != before and airport != after
            if price < best_price and is_new and fraction(walker) > _OVERLOOKED:
                best_aircraft, best_position, best_price = aircraft, leg, price
    walker.work += 1 + movable.count // 8
    if best_aircraft == NOBODY:
        return False
    sketch = sketch_of(walker, 0, day, best_aircraft)
    insert(sketch, best_position, airport)
    return redraw(instance, walker, day, best_aircraft, sketch)
