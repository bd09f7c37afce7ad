"""Listing the journeys that a day's routes offer a group of passengers.

A ride is a run of legs on one aircraft; a journey is one ride, or several joined by transfers.
`least_seats` is 1 to list journeys with room, and 0 to include those that are full.
"""

import numpy as np

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.solver.tabu.kernel.bits import lowest_bit
from unhas_pipeline.solver.tabu.kernel.chance import below
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.joining import may_join
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, PartyRecord, RideRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import MAX_JOURNEYS, MAX_RIDES, Rides, Walker
from unhas_pipeline.solver.tabu.kernel.timing import ensure_timed

LEG_SCORE = 16
"""What each leg adds to a journey's score."""
_MINUTES_A_POINT = 5


@compiled
def list_journeys(
    instance: Given, walker: Walker, flights: Day, group: int, transfers: int, least_seats: int
) -> None:
    """Add the journeys with exactly this many transfers to `walker.scratch.journeys`."""
    trip = instance.groups[group]
    if flights.traffic[trip.origin].seats == 0 or flights.traffic[trip.destination].seats == 0:
        return
    journey = walker.scratch.journeys[MAX_JOURNEYS]
    journey.group, journey.ride_count = group, transfers + 1
    if transfers > 0 or trip.has_windows:
        ensure_timed(instance, flights)
    if transfers == 0:
        _finish(instance, walker, flights, trip.origin, trip.pickup_from, least_seats)
        return
    feeders = walker.scratch.ride_lists[0]
    _list_rides(instance, flights, journey, 0, trip.pickup_from, least_seats, feeders)
    for index in range(feeders.count):
        journey.rides[0] = feeders.rides[index]
        airport, ready = _after_ride(instance, flights, journey.rides[0], trip.pickup_from)
        if transfers == 1:
            _finish(instance, walker, flights, airport, ready, least_seats)
            continue
        middles = walker.scratch.ride_lists[1]
        _list_rides(instance, flights, journey, 1, ready, least_seats, middles)
        for middle in range(middles.count):
            journey.rides[1] = middles.rides[middle]
            airport, later = _after_ride(instance, flights, journey.rides[1], ready)
            _finish(instance, walker, flights, airport, later, least_seats)
    walker.work += feeders.count


@compiled
def _after_ride(instance: Given, flights: Day, ride: RideRecord, ready: int) -> tuple[int, int]:
    """Where a ride ends, and how soon its passengers can leave there."""
    route = flights.routes[ride.aircraft]
    airborne = route.minutes[ride.last_leg]
    clock = max(ready, route.earliest[ride.first_leg])
    for leg in range(ride.first_leg, ride.last_leg):
        clock = max(clock + route.spacing[leg], route.earliest[leg + 1])
    return route.stops[ride.last_leg + 1], clock + airborne + instance.rules.transfer_minutes


@compiled
def _list_rides(
    instance: Given,
    flights: Day,
    journey: PartyRecord,
    position: int,
    ready: int,
    least_seats: int,
    found: Rides,
) -> None:
    """List the rides that could stand at `position` in the journey and end in a transfer."""
    trip = instance.groups[journey.group]
    start = trip.origin
    if position > 0:
        feeder = journey.rides[position - 1]
        start = flights.routes[feeder.aircraft].stops[feeder.last_leg + 1]
    last_transfer = position == journey.ride_count - 2
    found.count = 0
    for word in range((instance.aircraft_count + 63) >> 6):
        visitors = flights.traffic[start].visitors[word]
        while visitors:
            aircraft = 64 * word + lowest_bit(visitors)
            visitors &= visitors - np.uint64(1)
            route = flights.routes[aircraft]
            boarded = NOBODY
            for leg in range(route.legs):
                stays = position == 0 and boarded == 0 and aircraft == trip.aboard
                if route.stops[leg] == start and not stays:
                    boarded = leg if route.latest[leg] >= ready else NOBODY
                airport = route.stops[leg + 1]
                is_end = airport == trip.destination or (airport == trip.origin and not stays)
                if route.free_seats[leg] < least_seats or is_end:
                    boarded = NOBODY
                if boarded == NOBODY or found.count == MAX_RIDES:
                    continue
                if instance.airports[airport].transfers and (
                    not last_transfer or _linked(instance, flights, airport, trip.destination)
                ):
                    ride = found.rides[found.count]
                    ride.aircraft, ride.first_leg, ride.last_leg = aircraft, boarded, leg
                    found.count += 1


@compiled
def _linked(instance: Given, flights: Day, one: int, other: int) -> bool:
    """Whether any aircraft lands at both airports."""
    for word in range((instance.aircraft_count + 63) >> 6):
        if flights.traffic[one].visitors[word] & flights.traffic[other].visitors[word]:
            return True
    return False


@compiled
def _finish(
    instance: Given, walker: Walker, flights: Day, start: int, ready: int, least_seats: int
) -> None:
    """Offer the journey being built with each last ride from `start` to its destination."""
    journey = walker.scratch.journeys[MAX_JOURNEYS]
    trip, ride = instance.groups[journey.group], journey.rides[journey.ride_count - 1]
    on_the_clock = journey.ride_count > 1 or trip.has_windows
    for word in range((instance.aircraft_count + 63) >> 6):
        visitors = flights.traffic[start].visitors[word]
        visitors &= flights.traffic[trip.destination].visitors[word]
        while visitors:
            aircraft = 64 * word + lowest_bit(visitors)
            visitors &= visitors - np.uint64(1)
            route = flights.routes[aircraft]
            boarded = NOBODY
            for leg in range(route.legs):
                stays = journey.ride_count == 1 and boarded == 0 and aircraft == trip.aboard
                if route.stops[leg] == start and not stays:
                    boarded = NOBODY if on_the_clock and route.latest[leg] < ready else leg
                airport = route.stops[leg + 1]
                if route.free_seats[leg] < least_seats or (airport == trip.origin and not stays):
                    boarded = NOBODY
                if airport == trip.destination and boarded != NOBODY:
                    ride.aircraft, ride.first_leg, ride.last_leg = aircraft, boarded, leg
                    offer(instance, walker, flights, journey)
                    boarded = NOBODY


@compiled
def offer(instance: Given, walker: Walker, flights: Day, journey: PartyRecord) -> None:
    """List a journey, scored by the legs that it takes, the delay that it causes, and chance."""
    trip = instance.groups[journey.group]
    limited = trip.longest_minutes < MINUTES_PER_DAY
    if limited and least_minutes(instance, flights, journey) > trip.longest_minutes:
        return
    legs, pinned = 0, trip.aircraft == NOBODY
    for index in range(journey.ride_count):
        ride = journey.rides[index]
        legs += ride.last_leg - ride.first_leg + 1
        if ride.aircraft == trip.aircraft:
            pinned |= trip.leg == NOBODY or ride.first_leg <= trip.leg <= ride.last_leg
        for earlier in range(index):
            before = journey.rides[earlier]
            if before.aircraft == ride.aircraft and ride.first_leg <= before.last_leg + 1:
                return
    if trip.has_windows:
        first, last = journey.rides[0], journey.rides[journey.ride_count - 1]
        delivery = flights.routes[last.aircraft]
        minutes = delivery.minutes[last.last_leg]
        if (
            flights.routes[first.aircraft].earliest[first.first_leg] > trip.pickup_until
            or not may_join(trip, journey)
            or delivery.earliest[last.last_leg] + minutes > trip.delivery_until
            or delivery.latest[last.last_leg] + minutes < trip.delivery_from
        ):
            return
    if pinned and walker.scratch.journey_count < MAX_JOURNEYS:
        journey.score = LEG_SCORE * legs + below(walker, 3 * LEG_SCORE // 2)
        journey.score += _minutes_held(instance, flights, journey) // _MINUTES_A_POINT
        if instance.prices_service:
            journey.score += least_minutes(instance, flights, journey) // _MINUTES_A_POINT
        walker.scratch.journeys[walker.scratch.journey_count] = journey
        walker.scratch.journey_count += 1


@compiled
def _minutes_held(instance: Given, flights: Day, journey: PartyRecord) -> int:
    """Give the minutes that onward flights would wait for a journey.

    That may break other transfers.
    """
    held = 0
    for position in range(1, journey.ride_count):
        feeder, onward = journey.rides[position - 1], journey.rides[position]
        route = flights.routes[feeder.aircraft]
        ready = route.earliest[feeder.last_leg] + route.minutes[feeder.last_leg]
        ready += instance.rules.transfer_minutes
        held += max(ready - flights.routes[onward.aircraft].earliest[onward.first_leg], 0)
    return held


@compiled
def least_minutes(instance: Given, flights: Day, journey: PartyRecord) -> int:
    """How long a journey takes if nothing keeps it waiting."""
    minutes = (journey.ride_count - 1) * instance.rules.transfer_minutes
    for position in range(journey.ride_count):
        ride = journey.rides[position]
        route = flights.routes[ride.aircraft]
        for leg in range(ride.first_leg, ride.last_leg):
            minutes += route.spacing[leg]
        minutes += route.minutes[ride.last_leg]
    return minutes


@compiled
def best_journey(walker: Walker) -> PartyRecord:
    """Take the best listed journey off the list."""
    best = 0
    for index in range(1, walker.scratch.journey_count):
        if walker.scratch.journeys[index].score < walker.scratch.journeys[best].score:
            best = index
    walker.scratch.journey_count -= 1
    walker.scratch.journeys[MAX_JOURNEYS] = walker.scratch.journeys[best]
    walker.scratch.journeys[best] = walker.scratch.journeys[walker.scratch.journey_count]
    return walker.scratch.journeys[MAX_JOURNEYS]
