"""Moving a take-off out of the spans in which its leg may not leave."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import round_down, round_up
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Conditions
from unhas_pipeline.solver.tabu.kernel.records.plan import Tour


@compiled
def nearest_clear(
    conditions: Conditions, aircraft: int, route: Tour, leg: int, clock: int, step: int
) -> int:
    """The next mark at which no blackout bars a leg, or with a negative step the one before."""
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
