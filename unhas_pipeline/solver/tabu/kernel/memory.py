"""The walk's long-term memory: changes of routes whose seating has failed are tried ever less."""

from unhas_pipeline.solver.tabu.kernel.chance import fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.walker import MEMORY_SLOTS, Walker

_MOST_FAILURES = 60
_AVERSION = 0.3
"""What each failure adds to the odds against trying a change again."""
_SAME_SHUNNED = 0.8
"""The share passed over of the neighbours with the same routes, which only try another seating."""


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
