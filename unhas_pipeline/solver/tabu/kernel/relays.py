"""Moves that change both halves of a relay at once, as either half alone only looks worse."""

from unhas_pipeline.solver.tabu.kernel.bits import has_bit
from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.compound import serve_group
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.walker import Sketch, Walker
from unhas_pipeline.solver.tabu.kernel.routes import redraw
from unhas_pipeline.solver.tabu.kernel.sketches import (
    cheapest_gap,
    insert,
    position_of,
    sketch_of,
    take,
)

_CANDIDATES = 3
"""How many transfer airports are compared for a meeting."""
_NOISE = 0.6
"""By how much a detour may be misjudged, as a share of it."""
_MOST_CALLERS = 4


@compiled
def meet(instance: Given, walker: Walker, day: int, one: int, other: int) -> bool:
    """Let two aircraft meet at a transfer airport, and share out their stops before or after it."""
    if instance.transfer_stop_count == 0:
        return False
    first, second = sketch_of(walker, 0, day, one), sketch_of(walker, 1, day, other)
    hubs = instance.fleet[one].hub, instance.fleet[other].hub
    meeting = _meeting_point(instance, walker, first, second, hubs)
    _call_at(instance, walker, first, hubs[0], meeting)
    _call_at(instance, walker, second, hubs[1], meeting)
    draw = fraction(walker)
    if draw < 0.6:
        _share_out(instance, walker, hubs, meeting, True)
    if draw > 0.4:
        _share_out(instance, walker, hubs, meeting, False)
    walker.work += 3
    return redraw(instance, walker, day, one, first) and redraw(
        instance, walker, day, other, second
    )


@compiled
def _meeting_point(
    instance: Given, walker: Walker, first: Sketch, second: Sketch, hubs: tuple[int, int]
) -> int:
    best, best_miles = NOBODY, 1e18
    for _ in range(1 + below(walker, _CANDIDATES)):
        airport = instance.transfer_stops[below(walker, instance.transfer_stop_count)]
        miles = cheapest_gap(instance, first, hubs[0], airport, 0, first.count)[1]
        miles += cheapest_gap(instance, second, hubs[1], airport, 0, second.count)[1]
        if miles < best_miles:
            best, best_miles = airport, miles
    return best


@compiled
def _call_at(instance: Given, walker: Walker, sketch: Sketch, hub: int, airport: int) -> None:
    if position_of(sketch, airport) == NOBODY:
        position = below(walker, sketch.count + 1)
        if fraction(walker) < 0.5:
            position = cheapest_gap(instance, sketch, hub, airport, 0, sketch.count)[0]
        insert(sketch, position, airport)


@compiled
def _share_out(
    instance: Given, walker: Walker, hubs: tuple[int, int], meeting: int, after: bool
) -> None:
    """Give each stop on one side of the meeting, in random order, to whoever passes nearer."""
    sketches = walker.scratch.sketches
    loose = sketches[2]
    loose.count = 0
    for number in range(2):
        start, end = _side(sketches[number], meeting, after)
        for _ in range(end - start):
            insert(loose, below(walker, loose.count + 1), take(sketches[number], start))
    for index in range(loose.count):
        taker, position, least = 0, 0, 1e18
        for number in range(2):
            start, end = _side(sketches[number], meeting, after)
            gap, miles = cheapest_gap(
                instance, sketches[number], hubs[number], loose.stops[index], start, end
            )
            miles *= 1 + _NOISE * fraction(walker)
            if miles < least:
                taker, position, least = number, gap, miles
        insert(sketches[taker], position, loose.stops[index])


@compiled
def _side(sketch: Sketch, meeting: int, after: bool) -> tuple[int, int]:
    position = position_of(sketch, meeting)
    return (position + 1, sketch.count) if after else (0, position)


@compiled
def move_meeting(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """Move a meeting at one of an aircraft's stops to another transfer airport."""
    route = walker.plan.days[day].routes[aircraft]
    if route.legs < 2 or instance.transfer_stop_count < 2:
        return False
    old = route.stops[1 + below(walker, route.legs - 1)]
    new = instance.transfer_stops[below(walker, instance.transfer_stop_count)]
    if new == old or not instance.airports[old].transfers:
        return False
    return _replace(instance, walker, day, old, new)


@compiled
def serve_anew(instance: Given, walker: Walker, day: int) -> bool:
    """Take both ends of a group's trip out of the routes, and add them again, maybe as a relay."""
    if instance.group_count == 0:
        return False
    group = below(walker, instance.group_count)
    trip = instance.groups[group]
    return (
        trip.first_day <= day <= trip.last_day
        and _replace(instance, walker, day, trip.origin, NOBODY)
        and _replace(instance, walker, day, trip.destination, NOBODY)
        and serve_group(instance, walker, day, group)
    )


@compiled
def _replace(instance: Given, walker: Walker, day: int, old: int, new: int) -> bool:
    """Put one airport, or NOBODY, for another in the routes of a few aircraft that stop there."""
    movable, callers = walker.goal.movable[day], 0
    start = below(walker, movable.count)
    for index in range(movable.count):
        aircraft = movable.aircraft[(start + index) % movable.count]
        visitors = walker.plan.days[day].traffic[old].visitors[aircraft >> 6]
        if has_bit(visitors, aircraft & 63) and callers < _MOST_CALLERS:
            sketch = sketch_of(walker, 0, day, aircraft)
            position = position_of(sketch, old)
            if position != NOBODY:
                take(sketch, position)
                if new != NOBODY:
                    insert(sketch, position, new)
                callers += 1
                walker.work += 1
                if not redraw(instance, walker, day, aircraft, sketch):
                    return False
    return True
