"""Drawing a neighbour: one to three moves, and then stops for any airport left short of seats."""

from unhas_pipeline.solver.search.chance import below, fraction
from unhas_pipeline.solver.search.compound import (
    cover_airport,
    drop_stretch,
    exchange_stretches,
    reorder_stops,
    serve_group,
)
from unhas_pipeline.solver.search.jit import compiled
from unhas_pipeline.solver.search.neighbourhoods import (
    add_stop,
    relocate_stop,
    remove_stop,
    replace_stop,
    swap_adjacent_stops,
    swap_routes,
    swap_stops,
)
from unhas_pipeline.solver.search.pruning import worst_shortage
from unhas_pipeline.solver.search.records import NOBODY, Record


@compiled
def draw_neighbour(instance: Record, walker: Record) -> bool:
    """Change `walker.plan`'s routes, or return False if a change breaks a route rule."""
    day = below(walker, instance.day_count)
    if instance.conditions[day].movable_count == 0:
        return False
    aircraft = _flying_aircraft(instance, walker, day)
    if not _move(instance, walker, day, aircraft):
        return False
    walker.stats[63] = walker.stats[62]
    for _ in range(2):
        if fraction(walker) > walker.tune[6]:
            break
        change = walker.changes[below(walker, walker.change_count)]
        day, aircraft = change.day + 0, change.aircraft + 0
        if fraction(walker) < walker.tune[7]:
            aircraft = _partner(instance, walker, day, aircraft)
        if not _move(instance, walker, day, aircraft):
            return False
    if fraction(walker) < walker.tune[8]:
        borrow = fraction(walker) < 0.5
        for _ in range(4):
            day, airport, missing = worst_shortage(instance, walker, borrow)
            if airport == NOBODY:
                break
            if instance.day_count > 1 and fraction(walker) < 0.2:
                day = _adjacent_day(instance, walker, day)
            if not cover_airport(instance, walker, day, airport, missing):
                break
    return True


@compiled
def _move(instance: Record, walker: Record, day: int, aircraft: int) -> bool:
    walker.work += 1
    kind = below(walker, 100)
    walker.stats[62] = kind // 4
    if kind < 4:
        return swap_adjacent_stops(instance, walker, day, aircraft)
    if kind < 16:
        return remove_stop(instance, walker, day, aircraft)
    if kind < 24:
        return add_stop(instance, walker, day, _any_aircraft(instance, walker, day))
    if kind < 32:
        return replace_stop(instance, walker, day, aircraft)
    if kind < 36:
        return reorder_stops(instance, walker, day, aircraft)
    if kind < 44:
        return drop_stretch(instance, walker, day, aircraft)
    if kind < 48:
        return _serve_waiting(instance, walker)
    other = _partner(instance, walker, day, aircraft)
    if other == aircraft:
        return False
    if kind < 60:
        return swap_stops(instance, walker, day, aircraft, other)
    if kind < 80:
        return exchange_stretches(instance, walker, day, aircraft, other)
    other_day = day
    if instance.day_count > 1 and fraction(walker) < 0.25:
        other_day = _adjacent_day(instance, walker, day)
    if kind < 92:
        return relocate_stop(instance, walker, day, aircraft, other_day, other)
    return swap_routes(instance, walker, day, aircraft, other_day, other)


@compiled
def _serve_waiting(instance: Record, walker: Record) -> bool:
    plan = walker.plan
    if plan.queue_length and fraction(walker) < 0.9:
        group = plan.queue[below(walker, plan.queue_length)] + 0
    else:
        group = below(walker, instance.group_count)
    wish = instance.groups[group]
    day = wish.first_day + below(walker, wish.last_day - wish.first_day + 1)
    if instance.conditions[day].movable_count == 0:
        return False
    one = _aircraft_for(instance, walker, day, wish.origin)
    other = _aircraft_for(instance, walker, day, wish.destination)
    if fraction(walker) < 0.5:
        one, other = other, one
    return serve_group(instance, walker, day, group, one, other)


@compiled
def _any_aircraft(instance: Record, walker: Record, day: int) -> int:
    conditions = instance.conditions[day]
    return conditions.movable[below(walker, conditions.movable_count)] + 0


@compiled
def _flying_aircraft(instance: Record, walker: Record, day: int) -> int:
    aircraft = _any_aircraft(instance, walker, day)
    for _ in range(3):
        if walker.plan.days[day].routes[aircraft].legs:
            break
        aircraft = _any_aircraft(instance, walker, day)
    return aircraft


@compiled
def _partner(instance: Record, walker: Record, day: int, aircraft: int) -> int:
    """Another aircraft, likely one that could take over some of this one's work."""
    route = walker.plan.days[day].routes[aircraft]
    airport = route.stops[1 + below(walker, route.legs - 1)] if route.legs else route.stops[0]
    return _aircraft_for(instance, walker, day, airport)


@compiled
def _aircraft_for(instance: Record, walker: Record, day: int, airport: int) -> int:
    """One of a few random aircraft, preferring those that can land there and are based near."""
    best, best_miles = _any_aircraft(instance, walker, day), 1e18
    draws = 1 + instance.aircraft_count // 16
    for _ in range(3 * draws):
        aircraft = _any_aircraft(instance, walker, day)
        if instance.conditions[day].can_land[aircraft, airport]:
            miles = instance.distance[airport, instance.fleet[aircraft].hub]
            if miles < best_miles:
                best, best_miles = aircraft, miles
            draws -= 1
            if draws == 0:
                break
    return best


@compiled
def _adjacent_day(instance: Record, walker: Record, day: int) -> int:
    if day == 0 or (day + 1 < instance.day_count and fraction(walker) < 0.5):
        return day + 1
    return day - 1
