"""Reading the leg tables, and the spans in which a leg may not leave."""

from unhas_pipeline.solver.day import time_steps
from unhas_pipeline.solver.tabu.kernel.jit import CHECKS_BOUNDS, compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Conditions, Duty, Given, LegRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour

round_up = compiled(time_steps.round_up)
round_down = compiled(time_steps.round_down)
least_duty = compiled(time_steps.least_duty)


@compiled
def leg_of(instance: Given, duty: Duty, origin: int, destination: int) -> LegRecord:
    """A leg in the table of an aircraft's day."""
    if CHECKS_BOUNDS and (
        min(origin, destination) < 0 or max(origin, destination) >= instance.airport_count
    ):
        raise IndexError("no such airport")
    return instance.legs[duty.table + origin * instance.airport_count + destination]


@compiled
def refuels(instance: Given, aircraft: int, airport: int) -> bool:
    """Whether an aircraft refuels at an airport."""
    return instance.airports[airport].refuel > 0 or airport == instance.fleet[aircraft].hub


@compiled
def nearest_clear(
    conditions: Conditions, aircraft: int, route: Tour, leg: int, clock: int, step: int
) -> int:
    """Find the next free take-off outside the blackouts, or with a negative step the last."""
    clock, index = round_up(clock, step) if step > 0 else round_down(clock, -step), 0
    while index < conditions.blackout_count:
        blackout = conditions.blackouts[index]
        index += 1
        first = blackout.first - route.minutes[leg] * blackout.first_of_landing
        last = blackout.last - route.minutes[leg] * blackout.last_of_landing
        if (
            first <= clock <= last
            and blackout.bars[aircraft]
            and (blackout.origin == NOBODY or blackout.origin == route.stops[leg])
            and (blackout.destination == NOBODY or blackout.destination == route.stops[leg + 1])
        ):
            clock = round_up(last + 1, step) if step > 0 else round_down(first - 1, -step)
            index = 0
    return clock
