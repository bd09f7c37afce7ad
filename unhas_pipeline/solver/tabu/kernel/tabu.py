"""One walk of the tabu search (Yang 2022, sections 3.10 to 3.12).

The walk moves to the first neighbour that is good enough: no worse than the current plan plus a
random tolerance, which narrows as the budget is spent. A route that an aircraft has just given up
is tabu, unless taking it back gives the best plan of the walk (aspiration).
"""

import math
from typing import Any

from unhas_pipeline.solver.tabu.kernel.archive import archive_plan
from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled, entry_point
from unhas_pipeline.solver.tabu.kernel.prices import adapt_prices, flying_value, objective
from unhas_pipeline.solver.tabu.kernel.proposals import draw_neighbour
from unhas_pipeline.solver.tabu.kernel.pruning import least_penalty
from unhas_pipeline.solver.tabu.kernel.rebooking import rebook_lifted
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Archive, PlanRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import (
    MEMORY_SLOTS,
    TABU_SLOTS,
    RouteChange,
    Walker,
)
from unhas_pipeline.solver.tabu.kernel.seating import clear_changed_routes, seat_waiting
from unhas_pipeline.solver.tabu.kernel.separation import find_timetable
from unhas_pipeline.solver.tabu.kernel.service import hoped_for_service, price_by_the_clock
from unhas_pipeline.solver.tabu.kernel.trials import keep, set_out, undo, undo_routes

_MOST_FAILURES = 60
_AVERSION = 0.3
"""What each failure adds to the odds against trying a change again."""
_SAME_SHUNNED = 0.8
"""The share passed over of the neighbours with the same routes, which only try another seating."""
_REBOOKING_CHANCE = 0.9
"""Otherwise all who were on the changed routes are seated from scratch."""
_LONGEST_TENURE = 8
"""A route stays tabu for a random number of steps below this."""


@entry_point
def walk(instance: Given, walker: Walker, archive: Archive, stop: Any) -> None:
    """Search until the budget is spent or `stop[0]` is set, keeping the best plans met."""
    set_out(instance, walker)
    adapt_prices(instance, walker)
    seat_waiting(instance, walker, math.inf)
    untimed = _first_untimed_day(instance, walker)
    walker.has_timetable = untimed != 0
    if untimed == NOBODY:
        archive_plan(instance, walker.plan, archive)
    keep(instance, walker)
    walker.tabu.best_objective = math.inf
    narrowing = walker.goal.last_tolerance / walker.goal.first_tolerance
    work_per_notch = min(200 + 30 * instance.group_count, 1 + walker.goal.budget // 200)
    while walker.work < walker.goal.budget and not stop[0]:
        tolerance = walker.goal.first_tolerance * narrowing ** (walker.work / walker.goal.budget)
        adapt_prices(instance, walker)
        walker.objective = objective(instance, walker)
        until = walker.work + work_per_notch
        while walker.work < until:
            limit = walker.objective - tolerance * math.log(fraction(walker))
            if try_neighbour(instance, walker, limit) and walker.has_timetable:
                archive_plan(instance, walker.plan, archive)


@compiled
def try_neighbour(instance: Given, walker: Walker, limit: float) -> bool:
    """Draw a neighbour, and move to it if it is legal, not tabu and no dearer than `limit`."""
    walker.work += 1
    walker.neighbours += 1
    if not draw_neighbour(instance, walker):
        undo_routes(instance, walker)
        return False
    if is_tabu(walker):
        limit = min(limit, walker.tabu.best_objective - 1e-6)
    allowance = limit - flying_value(instance, walker.plan)
    if instance.prices_service and allowance >= 0:
        allowance -= hoped_for_service(instance, walker)
    too_dear = allowance < 0 or _over_budget(instance, walker)
    slot = memory_slot(walker)
    if too_dear or is_shunned(walker, slot) or least_penalty(instance, walker) > allowance:
        undo_routes(instance, walker)
        return False
    walker.work += 4 + instance.aircraft_count // 4
    clear_changed_routes(instance, walker)
    if slot and fraction(walker) < _REBOOKING_CHANCE:
        rebook_lifted(instance, walker)
    if seat_waiting(instance, walker, allowance):
        value = objective(instance, walker)
        if value <= limit and _first_untimed_day(instance, walker) == NOBODY:
            value = objective(instance, walker) if instance.prices_service else value
            if value <= limit:
                remember(walker, slot, True)
                _step(instance, walker, value)
                return True
    remember(walker, slot, False)
    undo(instance, walker)
    return False


@compiled
def _over_budget(instance: Given, walker: Walker) -> bool:
    for index in range(walker.change_count):
        day = walker.changes[index].day
        if walker.plan.days[day].cost > max(instance.rules.budget, walker.current.days[day].cost):
            return True
    return False


@compiled
def _first_untimed_day(instance: Given, walker: Walker) -> int:
    for day in range(instance.day_count):
        if walker.reseated[day]:
            walker.work += 2 * instance.aircraft_count
            if not find_timetable(instance, walker, day):
                return day
            if instance.prices_service:
                walker.work += instance.aircraft_count // 2
                price_by_the_clock(instance, walker.scratch.easing, walker.plan.days[day])
    return NOBODY


@compiled
def _step(instance: Given, walker: Walker, value: float) -> None:
    walker.tabu.steps += 1
    walker.has_timetable |= walker.reseated[0]
    for index in range(walker.change_count):
        slot = _tabu_slot(walker.current, walker.changes[index])
        walker.tabu.until[slot] = walker.tabu.steps + below(walker, _LONGEST_TENURE)
    walker.objective = value
    walker.tabu.best_objective = min(walker.tabu.best_objective, value)
    keep(instance, walker)


@compiled
def is_tabu(walker: Walker) -> bool:
    """Whether the neighbour only gives aircraft routes that they have lately given up."""
    for index in range(walker.change_count):
        if walker.tabu.until[_tabu_slot(walker.plan, walker.changes[index])] <= walker.tabu.steps:
            return False
    return walker.change_count > 0


@compiled
def _tabu_slot(plan: PlanRecord, change: RouteChange) -> int:
    route = plan.days[change.day].routes[change.aircraft]
    key = 257 * change.day + change.aircraft
    for position in range(1, route.legs):
        key = (key * 1_000_003 + route.stops[position] + 1) & 0xFFFFFFFFFF
    return (key ^ (key >> 17)) & (TABU_SLOTS - 1)


@compiled
def memory_slot(walker: Walker) -> int:
    """Where the neighbour's change is remembered. It is 0 if aircraft alike only trade routes."""
    key = 0
    for index in range(walker.change_count):
        day, aircraft = walker.changes[index].day, walker.changes[index].aircraft
        key += walker.plan.days[day].routes[aircraft].key
        key -= walker.current.days[day].routes[aircraft].key
    return key & (MEMORY_SLOTS - 1)


@compiled
def is_shunned(walker: Walker, slot: int) -> bool:
    """Whether to pass a change over, which is the likelier the more often it has failed."""
    if slot == 0:
        return fraction(walker) < _SAME_SHUNNED
    failures = walker.failures[slot]
    return failures > 0 and fraction(walker) * (1 + _AVERSION * failures) > 1


@compiled
def remember(walker: Walker, slot: int, succeeded: bool) -> None:
    """Count a failure, or forget them all."""
    walker.failures[slot] = 0 if succeeded else min(walker.failures[slot] + 1, _MOST_FAILURES)
