"""Seating someone on a full journey in place of others."""

from unhas_pipeline.solver.tabu.kernel.chance import below
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import LEG_SCORE, best_journey, list_journeys
from unhas_pipeline.solver.tabu.kernel.loads import load, room
from unhas_pipeline.solver.tabu.kernel.parties import board, is_enough, is_on, may_board, unseat
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, PartyRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.timing import make_time_for


@compiled
def bump(instance: Given, walker: Walker, group: int) -> bool:
    """Seat some of a group on a full journey in place of others, who join the queue."""
    trip, scratch = instance.groups[group], walker.scratch
    day = trip.first_day + below(walker, trip.last_day - trip.first_day + 1)
    flights = walker.plan.days[day]
    walker.work += 6
    scratch.journey_count = 0
    for transfers in range(instance.rules.max_transfers + 1):
        list_journeys(instance, walker, flights, group, transfers, 0)
    for index in range(scratch.journey_count):
        scratch.journeys[index].score += below(walker, 2 * LEG_SCORE)
    wanted = may_board(instance, walker, day, group)
    while scratch.journey_count and wanted > 0:
        journey = best_journey(walker)
        passengers = _room_to_win(instance, flights, journey, wanted)
        if is_enough(instance, walker, group, passengers) and make_time_for(
            instance, flights, journey
        ):
            for index in range(journey.ride_count):
                ride = journey.rides[index]
                for leg in range(ride.first_leg, ride.last_leg + 1):
                    _make_room(instance, walker, day, group, ride.aircraft, leg, passengers)
            board(instance, walker, day, journey, passengers)
            return True
    return False


@compiled
def _room_to_win(instance: Given, flights: Day, journey: PartyRecord, wanted: int) -> int:
    """How many of those wanted a journey could take if every other group got off."""
    trip = instance.groups[journey.group]
    for index in range(journey.ride_count):
        ride = journey.rides[index]
        route = flights.routes[ride.aircraft]
        for leg in range(ride.first_leg, ride.last_leg + 1):
            if room(instance, route, leg, trip) >= wanted:
                continue
            as_it_is = route.free_seats[leg], route.free_kg[leg], route.pieces[leg]
            for other in range(flights.party_count):
                party = flights.parties[other]
                if party.group != journey.group and is_on(party, ride.aircraft, leg):
                    load(instance, route, leg, instance.groups[party.group], -party.passengers)
            wanted = min(wanted, room(instance, route, leg, trip))
            route.free_seats[leg], route.free_kg[leg], route.pieces[leg] = as_it_is
    return wanted


@compiled
def _make_room(
    instance: Given, walker: Walker, day: int, group: int, aircraft: int, leg: int, wanted: int
) -> None:
    flights, trip = walker.plan.days[day], instance.groups[group]
    route = flights.routes[aircraft]
    index = below(walker, flights.party_count)
    while room(instance, route, leg, trip) < wanted:
        index = index + 1 if index + 1 < flights.party_count else 0
        party = flights.parties[index]
        if party.group != group and is_on(party, aircraft, leg):
            missing = wanted - room(instance, route, leg, trip)
            as_heavy = int(missing * (trip.each_kg / instance.groups[party.group].each_kg))
            if instance.groups[party.group].together:
                as_heavy = party.passengers
            unseat(instance, walker, day, index, min(party.passengers, max(as_heavy, 1)))
