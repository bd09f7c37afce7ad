"""The seven neighbourhoods of Yang 2022, section 3.10.

Each draws one random neighbour into `walker.plan`, and returns False if it breaks a route rule.
"""

from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import NEIGHBOURS, Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import Sketch, Walker
from unhas_pipeline.solver.tabu.kernel.routes import redraw
from unhas_pipeline.solver.tabu.kernel.sketches import (
    append_stops,
    insert,
    reverse,
    shortest_detour,
    sketch_of,
    take,
)


@compiled
def swap_stops(instance: Given, walker: Walker, day: int, one: int, other: int) -> bool:
    """Let two aircraft trade a stop."""
    first, second = sketch_of(walker, 0, day, one), sketch_of(walker, 1, day, other)
    if first.count == 0 or second.count == 0:
        return False
    here, there = below(walker, first.count), below(walker, second.count)
    if fraction(walker) < 0.5:
        first.stops[here], second.stops[there] = second.stops[there], first.stops[here]
    else:
        given, received = take(first, here), take(second, there)
        place(instance, walker, first, one, received)
        place(instance, walker, second, other, given)
    return redraw(instance, walker, day, one, first) and redraw(
        instance, walker, day, other, second
    )


@compiled
def relocate_stop(
    instance: Given, walker: Walker, day: int, one: int, other_day: int, other: int
) -> bool:
    """Let one aircraft hand a stop to another, which may have been idle."""
    giver, taker = sketch_of(walker, 0, day, one), sketch_of(walker, 1, other_day, other)
    if giver.count == 0:
        return False
    place(instance, walker, taker, other, take(giver, below(walker, giver.count)))
    return redraw(instance, walker, other_day, other, taker) and redraw(
        instance, walker, day, one, giver
    )


@compiled
def swap_routes(
    instance: Given, walker: Walker, day: int, one: int, other_day: int, other: int
) -> bool:
    """Let two aircraft trade whole routes. Each flies the other's loop from its own hub."""
    first, second = walker.scratch.sketches[0], walker.scratch.sketches[1]
    _adopt(instance, walker, first, one, walker.plan.days[other_day].routes[other])
    _adopt(instance, walker, second, other, walker.plan.days[day].routes[one])
    return redraw(instance, walker, other_day, other, second) and redraw(
        instance, walker, day, one, first
    )


@compiled
def swap_adjacent_stops(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """Let two stops in a row change places."""
    sketch = sketch_of(walker, 0, day, aircraft)
    if sketch.count < 2:
        return False
    position = below(walker, sketch.count - 1)
    reverse(sketch, position, position + 1)
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def remove_stop(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """A stop is dropped; with its last stop gone, the aircraft stays at its hub."""
    sketch = sketch_of(walker, 0, day, aircraft)
    if sketch.count == 0:
        return False
    take(sketch, below(walker, sketch.count))
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def add_stop(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """A stop is added, to an idle aircraft too."""
    sketch = sketch_of(walker, 0, day, aircraft)
    near = instance.fleet[aircraft].hub
    if sketch.count:
        near = sketch.stops[below(walker, sketch.count)]
    place(instance, walker, sketch, aircraft, _some_airport(instance, walker, day, aircraft, near))
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def replace_stop(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    """A stop gives way to another airport."""
    sketch = sketch_of(walker, 0, day, aircraft)
    if sketch.count == 0:
        return False
    position = below(walker, sketch.count)
    sketch.stops[position] = _some_airport(instance, walker, day, aircraft, sketch.stops[position])
    return redraw(instance, walker, day, aircraft, sketch)


@compiled
def place(instance: Given, walker: Walker, sketch: Sketch, aircraft: int, airport: int) -> None:
    """Insert a stop where it adds the fewest miles or, for variety, anywhere."""
    if fraction(walker) < 0.65:
        position = shortest_detour(instance, sketch, instance.fleet[aircraft].hub, airport, 0)
    else:
        position = below(walker, sketch.count + 1)
    insert(sketch, position, airport)


@compiled
def _some_airport(instance: Given, walker: Walker, day: int, aircraft: int, near: int) -> int:
    """Mostly an airport of some use or one nearby, but any can serve as a meeting point."""
    conditions, draw = instance.conditions[day], fraction(walker)
    if draw < 0.1:
        return instance.fleet[aircraft].hub
    if draw < 0.55:
        return conditions.wanted[below(walker, conditions.wanted_count)]
    if draw < 0.9:
        return instance.airports[near].nearest[below(walker, NEIGHBOURS)]
    return below(walker, instance.airport_count)


@compiled
def _adopt(instance: Given, walker: Walker, sketch: Sketch, aircraft: int, route: Tour) -> None:
    """Sketch another aircraft's route, starting where it passes this aircraft's hub if it does."""
    hub = instance.fleet[aircraft].hub
    sketch.count = 0
    if route.stops[0] != hub:
        for position in range(1, route.legs):
            if route.stops[position] == hub and fraction(walker) < 0.8:
                append_stops(sketch, route, position + 1, route.legs)
                append_stops(sketch, route, 0, position)
                return
    append_stops(sketch, route, 1, route.legs)
