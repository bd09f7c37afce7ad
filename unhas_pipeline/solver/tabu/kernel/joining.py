"""The journeys open to those who are already on their way."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Wish
from unhas_pipeline.solver.tabu.kernel.records.plan import Party


@compiled
def begins_with_transfer(wish: Wish, journey: Party) -> bool:
    """Whether they leave the aircraft that they came in to take a journey."""
    first = journey.rides[0]
    return wish.is_joining > 0 and (first.aircraft != wish.aboard or first.first_leg > 0)


@compiled
def may_join(wish: Wish, journey: Party) -> bool:
    """Whether a journey's transfers are open to them."""
    if not wish.is_joining:
        return True
    if not begins_with_transfer(wish, journey):
        return journey.ride_count - 1 <= wish.transfers_left
    return wish.change_from != NOBODY and journey.ride_count <= wish.transfers_left
