"""Editing a sketch: the stops of a route between its two ends, not yet held to any rule."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import Sketch, Walker


@compiled
def sketch_of(walker: Walker, index: int, day: int, aircraft: int) -> Sketch:
    """Fill one of the walker's sketches with an aircraft's route."""
    sketch = walker.scratch.sketches[index]
    route = walker.plan.days[day].routes[aircraft]
    sketch.count = max(route.legs - 1, 0)
    for position in range(sketch.count):
        sketch.stops[position] = route.stops[position + 1]
    return sketch


@compiled
def insert(sketch: Sketch, position: int, airport: int) -> None:
    """Put a stop before the one at `position`."""
    for index in range(sketch.count, position, -1):
        sketch.stops[index] = sketch.stops[index - 1]
    sketch.stops[position] = airport
    sketch.count += 1


@compiled
def take(sketch: Sketch, position: int) -> int:
    """Remove a stop and return its airport."""
    airport = sketch.stops[position]
    sketch.count -= 1
    for index in range(position, sketch.count):
        sketch.stops[index] = sketch.stops[index + 1]
    return airport


@compiled
def reverse(sketch: Sketch, first: int, last: int) -> None:
    """Fly the stops from `first` to `last` in the opposite order."""
    while first < last:
        sketch.stops[first], sketch.stops[last] = sketch.stops[last], sketch.stops[first]
        first += 1
        last -= 1


@compiled
def append_stops(sketch: Sketch, route: Tour, start: int, end: int) -> None:
    """Add a route's stops from `start` up to but not including `end`."""
    for position in range(start, end):
        sketch.stops[sketch.count] = route.stops[position]
        sketch.count += 1


@compiled
def detour(instance: Given, before: int, airport: int, after: int) -> float:
    """The miles added by landing at an airport between two others."""
    distance = instance.distance
    return distance[before, airport] + distance[airport, after] - distance[before, after]


@compiled
def shortest_detour(instance: Given, sketch: Sketch, hub: int, airport: int, start: int) -> int:
    """The position, from `start` on, at which a further stop adds the fewest miles."""
    best_position, best_miles = sketch.count, 1e18
    for position in range(start, sketch.count + 1):
        before = sketch.stops[position - 1] if position > 0 else hub
        after = sketch.stops[position] if position < sketch.count else hub
        miles = detour(instance, before, airport, after)
        if miles < best_miles and before != airport and after != airport:
            best_position, best_miles = position, miles
    return best_position


@compiled
def cheapest_gap(
    instance: Given, sketch: Sketch, hub: int, airport: int, first: int, last: int
) -> tuple[int, float]:
    """The position within a span that adds the fewest miles, and those. A repeat adds none."""
    best_position, best_miles = first, 1e18
    for position in range(first, last + 1):
        before = sketch.stops[position - 1] if position > 0 else hub
        after = sketch.stops[position] if position < sketch.count else hub
        miles = detour(instance, before, airport, after)
        if miles < best_miles:
            best_position, best_miles = position, miles
    return best_position, best_miles


@compiled
def position_of(sketch: Sketch, airport: int) -> int:
    """The first stop at an airport, or NOBODY."""
    for position in range(sketch.count):
        if sketch.stops[position] == airport:
            return position
    return NOBODY
