"""Giving the parties of changed routes the same rides as before, where those are still flown.

That is quicker than a search for journeys, and it keeps a tight seating that was hard to find.
"""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import offer
from unhas_pipeline.solver.tabu.kernel.parties import board_if_able, tidy_queue
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given, TripRecord
from unhas_pipeline.solver.tabu.kernel.records.plan import PartyRecord, RideRecord, Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.timing import ensure_timed


@compiled
def rebook_lifted(instance: Given, walker: Walker) -> None:
    """Seat again those whom `clear_changed_routes` has unseated, as far as they can be."""
    for index in range(walker.scratch.lifted_count):
        party, day = walker.scratch.lifted[index], walker.scratch.lifted_day[index]
        if _find_rides(instance, walker, day, party):
            _rebook(instance, walker, day, party)
    tidy_queue(walker.plan)


@compiled
def _find_rides(instance: Given, walker: Walker, day: int, party: PartyRecord) -> bool:
    """Move a party's rides from the current plan's routes to the neighbour's, if it has them."""
    trip, routes = instance.groups[party.group], walker.plan.days[day].routes
    for position in range(party.ride_count):
        ride = party.rides[position]
        old = walker.current.days[day].routes[ride.aircraft]
        start, end = old.stops[ride.first_leg], old.stops[ride.last_leg + 1]
        if routes[ride.aircraft].key == old.key:
            continue
        found = _find_ride(trip, routes[ride.aircraft], start, end, ride)
        for index in range(walker.change_count):
            change = walker.changes[index]
            if not found and change.day == day and change.aircraft != ride.aircraft:
                found = _find_ride(trip, routes[change.aircraft], start, end, ride)
                if found:
                    ride.aircraft = change.aircraft
        if not found:
            return False
    return True


@compiled
def _find_ride(trip: TripRecord, route: Tour, start: int, end: int, ride: RideRecord) -> bool:
    boarded = NOBODY
    for leg in range(route.legs):
        airport = route.stops[leg + 1]
        if route.stops[leg] == start:
            boarded = leg
        if airport == end and boarded != NOBODY:
            ride.first_leg, ride.last_leg = boarded, leg
            return True
        if airport == trip.origin or airport == trip.destination:
            boarded = NOBODY
    return False


@compiled
def _rebook(instance: Given, walker: Walker, day: int, party: PartyRecord) -> None:
    """Seat as many of a party on its rides as the rules and the room allow."""
    flights = walker.plan.days[day]
    walker.work += 1
    if instance.groups[party.group].has_windows:
        ensure_timed(instance, flights)
    walker.scratch.journey_count = 0
    offer(instance, walker, flights, party)
    if walker.scratch.journey_count:
        board_if_able(instance, walker, day, party, party.passengers)
