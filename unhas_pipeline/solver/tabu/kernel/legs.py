"""Reading the leg tables."""

from unhas_pipeline.solver.day import time_steps
from unhas_pipeline.solver.tabu.kernel.jit import CHECKS_BOUNDS, compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Duty, Given, LegRecord

round_up = compiled(time_steps.round_up)
round_down = compiled(time_steps.round_down)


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
