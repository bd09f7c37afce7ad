"""The journeys open to those who are already on their way."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import TripRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import PartyRecord


@compiled
def begins_with_transfer(trip: TripRecord, journey: PartyRecord) -> bool:
    """Whether they leave the aircraft that they came in to take a journey."""
    first = journey.rides[0]
    return trip.is_joining > 0 and (first.aircraft != trip.aboard or first.first_leg > 0)


@compiled
def may_join(trip: TripRecord, journey: PartyRecord) -> bool:
    """Whether a journey's transfers are open to them."""
    if not trip.is_joining:
        return True
    if not begins_with_transfer(trip, journey):
        return journey.ride_count - 1 <= trip.transfers_left
    return trip.change_from != NOBODY and journey.ride_count <= trip.transfers_left
