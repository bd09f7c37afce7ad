"""Drawing a neighbour: one to three moves, and then stops for any airport left short of seats."""

from unhas_pipeline.solver.tabu.kernel.caps import broken_cap
from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.compound import (
    cover_airport,
    drop_stretch,
    exchange_stretches,
    reorder_stops,
    serve_group,
)
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.neighbourhoods import (
    add_stop,
    relocate_stop,
    remove_stop,
    replace_stop,
    swap_adjacent_stops,
    swap_routes,
    swap_stops,
)
from unhas_pipeline.solver.tabu.kernel.picks import (
    adjacent_day,
    any_aircraft,
    flying_aircraft,
    partner,
)
from unhas_pipeline.solver.tabu.kernel.pruning import worst_shortage
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.walker import RouteChange, Walker
from unhas_pipeline.solver.tabu.kernel.relays import meet, move_meeting, serve_anew

_RELIEFS = 3
"""How many routes of other days one neighbour may change to keep the caps."""


@compiled
def draw_neighbour(instance: Given, walker: Walker) -> bool:
    """Change `walker.plan`'s routes, or return False if a change breaks a route rule."""
    day = walker.goal.first_day + below(walker, walker.goal.last_day - walker.goal.first_day + 1)
    if walker.goal.movable[day].count == 0:
        return False
    aircraft = flying_aircraft(instance, walker, day)
    if not _move(instance, walker, day, aircraft):
        return False
    for _ in range(2):
        if walker.change_count == 0 or fraction(walker) > 0.3:
            break
        change = walker.changes[below(walker, walker.change_count)]
        day, aircraft = change.day, change.aircraft
        if fraction(walker) < 0.5:
            aircraft = partner(instance, walker, day, aircraft)
        if not _move(instance, walker, day, aircraft):
            return False
    _cover_shortages(instance, walker)
    return not instance.has_caps or _keep_caps(instance, walker)


@compiled
def _cover_shortages(instance: Given, walker: Walker) -> None:
    if fraction(walker) < 0.55:
        borrow = fraction(walker) < 0.5
        for _ in range(4):
            day, airport, missing = worst_shortage(instance, walker, borrow)
            if airport == NOBODY:
                break
            if instance.day_count > 1 and fraction(walker) < 0.2:
                day = adjacent_day(walker, day)
            if not cover_airport(instance, walker, day, airport, missing):
                break


@compiled
def _keep_caps(instance: Given, walker: Walker) -> bool:
    """Where an aircraft now flies too much, take flying off it on other days."""
    index, reliefs = 0, _RELIEFS
    while index < walker.change_count:
        change = walker.changes[index]
        cap = broken_cap(instance, walker.plan, change.day, change.aircraft)
        index += 1
        if cap != NOBODY:
            if reliefs == 0 or not _relieve(instance, walker, change, cap):
                return False
            index, reliefs = 0, reliefs - 1
    return True


@compiled
def _relieve(instance: Given, walker: Walker, change: RouteChange, cap: int) -> bool:
    """Give the aircraft's route of another day under a cap to a second aircraft, or shorten it."""
    aircraft, span = change.aircraft, instance.caps[change.aircraft].each[cap]
    day, choices = NOBODY, 0
    for other in range(span.first, span.last + 1):
        is_free = other != change.day and walker.goal.movable[other].has[aircraft]
        if is_free and walker.plan.days[other].routes[aircraft].legs:
            choices += 1
            day = other if below(walker, choices) == 0 else day
    if day == NOBODY:
        return False
    walker.work += 1
    taker = partner(instance, walker, day, aircraft)
    if taker != aircraft and fraction(walker) < 0.6:
        return swap_routes(instance, walker, day, aircraft, day, taker)
    if not drop_stretch(instance, walker, day, aircraft):
        return False
    _cover_shortages(instance, walker)
    return True


@compiled
def _move(instance: Given, walker: Walker, day: int, aircraft: int) -> bool:
    walker.work += 1
    lot = below(walker, 108)
    if lot < 3:
        return swap_adjacent_stops(instance, walker, day, aircraft)
    if lot < 9:
        return remove_stop(instance, walker, day, aircraft)
    if lot < 20:
        return add_stop(instance, walker, day, any_aircraft(instance, walker, day))
    if lot < 29:
        return replace_stop(instance, walker, day, aircraft)
    if lot < 33:
        return reorder_stops(instance, walker, day, aircraft)
    if lot < 40:
        return drop_stretch(instance, walker, day, aircraft)
    if lot < 46:
        return _serve_waiting(instance, walker)
    if lot < 48:
        return serve_anew(instance, walker, day)
    if lot < 49:
        return move_meeting(instance, walker, day, aircraft)
    other = partner(instance, walker, day, aircraft)
    if other == aircraft:
        return False
    if lot < 54:
        return meet(instance, walker, day, aircraft, other)
    if lot < 66:
        return swap_stops(instance, walker, day, aircraft, other)
    if lot < 86:
        return exchange_stretches(instance, walker, day, aircraft, other)
    other_day = day
    if instance.day_count > 1 and fraction(walker) < 0.25:
        other_day = adjacent_day(walker, day)
    if lot < 98:
        return relocate_stop(instance, walker, day, aircraft, other_day, other)
    return swap_routes(instance, walker, day, aircraft, other_day, other)


@compiled
def _serve_waiting(instance: Given, walker: Walker) -> bool:
    plan = walker.plan
    if instance.group_count == 0:
        return False
    if plan.queue_length and fraction(walker) < 0.9:
        group = plan.queue[below(walker, plan.queue_length)]
    else:
        group = below(walker, instance.group_count)
        if not walker.goal.first_day <= instance.groups[group].first_day <= walker.goal.last_day:
            return False
    trip = instance.groups[group]
    day = trip.first_day + below(walker, trip.last_day - trip.first_day + 1)
    return walker.goal.movable[day].count > 0 and serve_group(instance, walker, day, group)
