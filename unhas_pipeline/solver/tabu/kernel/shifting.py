"""Making room on a full journey by moving others to journeys that have some."""

from unhas_pipeline.solver.tabu.kernel.chance import below
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import LEG_SCORE, best_journey, list_journeys
from unhas_pipeline.solver.tabu.kernel.loads import load, room
from unhas_pipeline.solver.tabu.kernel.parties import (
    board,
    board_if_able,
    is_on,
    may_board,
    room_on,
    unseat,
)
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import MAX_PARTIES, Day, PartyRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import MAX_WANTED, Walker
from unhas_pipeline.solver.tabu.kernel.timing import make_time_for


@compiled
def shift_others(instance: Given, walker: Walker, group: int) -> None:
    """Seat more of a group on the least full of its journeys, and leave nobody else waiting."""
    trip = instance.groups[group]
    day = trip.first_day + below(walker, trip.last_day - trip.first_day + 1)
    scratch, flights = walker.scratch, walker.plan.days[day]
    scratch.journey_count = 0
    walker.work += 4
    for transfers in range(instance.rules.max_transfers + 1):
        list_journeys(instance, walker, flights, group, transfers, 0)
    for index in range(scratch.journey_count):
        journey = scratch.journeys[index]
        journey.score += 2 * LEG_SCORE * _full_legs(instance, flights, journey)
    count = min(scratch.journey_count, MAX_WANTED)
    for index in range(count):
        scratch.wanted[index] = best_journey(walker)
    for index in range(count):
        journey, seats = scratch.wanted[index], may_board(instance, walker, day, group)
        for position in range(journey.ride_count):
            ride = journey.rides[position]
            for leg in range(ride.first_leg, ride.last_leg + 1):
                seats = _clear_leg(instance, walker, day, journey, ride.aircraft, leg, seats)
        if seats:
            board_if_able(instance, walker, day, journey, seats)


@compiled
def _full_legs(instance: Given, flights: Day, journey: PartyRecord) -> int:
    trip, full = instance.groups[journey.group], 0
    for position in range(journey.ride_count):
        ride = journey.rides[position]
        for leg in range(ride.first_leg, ride.last_leg + 1):
            full += room(instance, flights.routes[ride.aircraft], leg, trip) <= 0
    return full


@compiled
def _clear_leg(
    instance: Given,
    walker: Walker,
    day: int,
    journey: PartyRecord,
    aircraft: int,
    leg: int,
    seats: int,
) -> int:
    """Try to make room for so many on a leg of their journey, and say for how many there is."""
    flights, trip = walker.plan.days[day], instance.groups[journey.group]
    route, count = flights.routes[aircraft], flights.party_count
    index = below(walker, count)
    for _ in range(count):
        missing = seats - room(instance, route, leg, trip)
        if missing <= 0:
            return seats
        index = index + 1 if index + 1 < flights.party_count else 0
        party = flights.parties[index]
        if party.group != journey.group and is_on(party, aircraft, leg):
            _shift(instance, walker, day, index, aircraft, leg, missing)
    return max(min(seats, room(instance, route, leg, trip)), 0)


@compiled
def _shift(
    instance: Given, walker: Walker, day: int, index: int, aircraft: int, leg: int, most: int
) -> None:
    """Move up to so many of a party to its best other journey that avoids a leg."""
    flights, scratch = walker.plan.days[day], walker.scratch
    party = flights.parties[index]
    trip = instance.groups[party.group]
    if trip.together or flights.party_count == MAX_PARTIES:
        return
    walker.work += 2
    most, route = min(most, party.passengers), flights.routes[aircraft]
    _load_journey(instance, flights, party, -most)
    free, route.free_seats[leg] = route.free_seats[leg], 0
    scratch.journey_count = 0
    for transfers in range(instance.rules.max_transfers + 1):
        if scratch.journey_count == 0:
            list_journeys(instance, walker, flights, party.group, transfers, 1)
    route.free_seats[leg] = free
    seats = 0
    journey = scratch.journeys[0]
    while scratch.journey_count and seats <= 0:
        journey = best_journey(walker)
        seats = min(most, room_on(instance, flights, journey))
        if seats > 0 and not make_time_for(instance, flights, journey):
            seats = 0
    _load_journey(instance, flights, party, most)
    if seats > 0:
        board(instance, walker, day, journey, seats)
        unseat(instance, walker, day, index, seats)


@compiled
def _load_journey(instance: Given, flights: Day, party: PartyRecord, count: int) -> None:
    for position in range(party.ride_count):
        ride = party.rides[position]
        for leg in range(ride.first_leg, ride.last_leg + 1):
            load(instance, flights.routes[ride.aircraft], leg, instance.groups[party.group], count)
