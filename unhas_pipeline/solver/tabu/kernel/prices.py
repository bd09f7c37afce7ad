"""What a waiting passenger costs the walk.

On a stem, a group's price rises while it waits and sinks while it flies, so the walk keeps crossing
between cheap plans that leave somebody and plans that fly everyone. On a branch, all who may wait
share one price, which moves so as to hold the spillage near a target.
"""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import PlanRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.service import service_value

_RISE = 1.04
_BRANCH_RISE = 1.02
_LEAST_FARES = 1.6
_FIRST_UNSERVED = 3.5
"""Prices sink at the pace that keeps about this many groups waiting as a walk begins."""
_UNSERVED_DECAY = 0.25
"""The share of that number that is left as it ends."""


@compiled
def adapt_prices(instance: Given, walker: Walker) -> None:
    """Move every price one notch, according to who waits in the current plan."""
    waiting, spilled = walker.current.waiting, 0
    for index in range(walker.current.queue_length):
        spilled += waiting[walker.current.queue[index]]
    if walker.goal.spill_target != NOBODY:
        walker.prices.of_spill *= (
            _BRANCH_RISE if spilled > walker.goal.spill_target else 1 / _BRANCH_RISE
        )
        walker.prices.of_spill = min(max(walker.prices.of_spill, 1e-3), 1e12)
    unserved = _FIRST_UNSERVED * _UNSERVED_DECAY ** (walker.work / max(walker.goal.budget, 1))
    sink = _RISE ** (-unserved / max(instance.group_count, 20))
    for airport in range(instance.airport_count):
        walker.prices.least_at[airport] = 1e18
    for group in range(instance.group_count):
        trip = instance.groups[group]
        if walker.goal.spill_target != NOBODY and trip.urgency == 0:
            price = min(walker.prices.of_spill + trip.spill_penalty, trip.top_price)
        elif waiting[group]:
            price = min(walker.prices.of_group[group] * _RISE, trip.top_price)
        else:
            price = max(walker.prices.of_group[group] * sink, trip.fare * _LEAST_FARES)
        walker.prices.of_group[group] = price
        for airport in (trip.origin, trip.destination):
            walker.prices.least_at[airport] = min(walker.prices.least_at[airport], price)


@compiled
def flying_value(instance: Given, plan: PlanRecord) -> float:
    """The weighted cost of all days' routes."""
    value = 0.0
    for day in range(instance.day_count):
        value += plan.days[day].value
    return value


@compiled
def delay_value(instance: Given, plan: PlanRecord) -> float:
    """The price of the passengers who fly a day late."""
    value = 0.0
    for day in range(1, instance.day_count):
        value += plan.days[day].delay_value
    return value


@compiled
def objective(instance: Given, walker: Walker) -> float:
    """What the walk minimises, for `walker.plan`."""
    plan = walker.plan
    value = (
        flying_value(instance, plan) + delay_value(instance, plan) + service_value(instance, plan)
    )
    for index in range(plan.queue_length):
        value += walker.prices.of_group[plan.queue[index]] * plan.waiting[plan.queue[index]]
    return value
