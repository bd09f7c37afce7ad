"""The greedy seating that scores a neighbour.

Only the parties on changed routes lose their seats. Those who are not rebooked and those already
waiting are seated in random order, same-aircraft journeys first. For someone left over, others move
to journeys with room or, failing that, are bumped and look for another in turn.
"""

from unhas_pipeline.solver.day.capacity import MANY
from unhas_pipeline.solver.tabu.kernel.bits import has_bit
from unhas_pipeline.solver.tabu.kernel.chance import below, fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import LEG_SCORE, best_journey, list_journeys
from unhas_pipeline.solver.tabu.kernel.loads import empty_route, load, room
from unhas_pipeline.solver.tabu.kernel.parties import (
    board,
    board_if_able,
    is_enough,
    is_on,
    may_board,
    tidy_queue,
    unseat,
)
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import MAX_PARTIES, Day, PartyRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.shifting import shift_others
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


_RECALL_CHANCE = 0.05
_SHIFTING_CHANCE = 0.3
"""The chance that others are asked to move for someone whom the walk could afford to leave."""
_RETHINKING_CHANCE = 0.5
_BUMPS = 2
"""How often one seating may bump passengers."""


@compiled
def clear_changed_routes(instance: Given, walker: Walker) -> None:
    """Unseat everyone who was on a changed route."""
    walker.scratch.lifted_count = 0
    for day in range(instance.day_count):
        flights = walker.plan.days[day]
        if _mark_changed(walker, day, True):
            walker.reseated[day] = True
            flights.timed = False
            for index in range(flights.party_count - 1, -1, -1):
                party = flights.parties[index]
                on_changed_route = False
                for ride in range(party.ride_count):
                    on_changed_route |= walker.scratch.is_changed[party.rides[ride].aircraft]
                if instance.prices_service and _may_do_better(instance, walker, day, party):
                    unseat(instance, walker, day, index, party.passengers)
                elif on_changed_route:
                    _note_lifted(walker, day, party)
                    unseat(instance, walker, day, index, party.passengers)
            _mark_changed(walker, day, False)
            for later in range(day + 1, instance.day_count):
                if walker.plan.days[later].delayed:
                    _recall_delayed(instance, walker, day, later)
    for index in range(walker.change_count):
        change = walker.changes[index]
        route = walker.plan.days[change.day].routes[change.aircraft]
        empty_route(instance, change.day, change.aircraft, route)


@compiled
def _may_do_better(instance: Given, walker: Walker, day: int, party: PartyRecord) -> bool:
    """Whether a party with a stop or a transfer is to try a changed route with both its ends."""
    if party.ride_count == 1 and party.rides[0].first_leg == party.rides[0].last_leg:
        return False
    trip, traffic = instance.groups[party.group], walker.plan.days[day].traffic
    for index in range(walker.change_count):
        aircraft = walker.changes[index].aircraft
        word = aircraft >> 6
        both = traffic[trip.origin].visitors[word] & traffic[trip.destination].visitors[word]
        if walker.changes[index].day == day and has_bit(both, aircraft & 63):
            return fraction(walker) < _RETHINKING_CHANCE
    return False


@compiled
def _note_lifted(walker: Walker, day: int, party: PartyRecord) -> None:
    scratch = walker.scratch
    if scratch.lifted_count < MAX_PARTIES:
        scratch.lifted[scratch.lifted_count] = party
        scratch.lifted_day[scratch.lifted_count] = day
        scratch.lifted_count += 1


@compiled
def _mark_changed(walker: Walker, day: int, is_changed: bool) -> bool:
    found = False
    for index in range(walker.change_count):
        if walker.changes[index].day == day:
            walker.scratch.is_changed[walker.changes[index].aircraft] = is_changed
            found = True
    return found


@compiled
def _recall_delayed(instance: Given, walker: Walker, day: int, later: int) -> None:
    """Let delayed passengers try an earlier day again: always if it has gained seats for them."""
    now, before = walker.plan.days[day].traffic, walker.current.days[day].traffic
    next_day = walker.plan.days[later]
    for index in range(next_day.party_count - 1, -1, -1):
        party = next_day.parties[index]
        group = instance.groups[party.group]
        if group.first_day <= day and (
            now[group.origin].seats > before[group.origin].seats
            or now[group.destination].seats > before[group.destination].seats
            or fraction(walker) < _RECALL_CHANCE
        ):
            unseat(instance, walker, later, index, party.passengers)


@compiled
def seat_waiting(instance: Given, walker: Walker, allowance: float) -> bool:
    """Seat whom we can. Give up, returning False, once those left cost more than the allowance."""
    plan = walker.plan
    for index in range(1, plan.queue_length):
        other = below(walker, index + 1)
        plan.queue[index], plan.queue[other] = plan.queue[other], plan.queue[index]
    if fraction(walker) < 0.5:
        for index in range(plan.queue_length):
            group = plan.queue[index]
            _seat(instance, walker, instance.groups[group].first_day, group, 0)
    bumps = _BUMPS
    left, index, penalty = 0, 0, 0.0
    while index < plan.queue_length:
        group = plan.queue[index]
        index += 1
        _seat_anyhow(instance, walker, group)
        price = walker.prices.of_group[group]
        if plan.waiting[group] and (
            penalty + price * plan.waiting[group] > allowance or fraction(walker) < _SHIFTING_CHANCE
        ):
            shift_others(instance, walker, group)
        while bumps and plan.waiting[group] and penalty + price * plan.waiting[group] > allowance:
            bumps -= 1
            if not bump(instance, walker, group):
                break
        if plan.waiting[group]:
            penalty += price * plan.waiting[group]
            if penalty > allowance:
                return False
            plan.queue[left] = group
            left += 1
    plan.queue_length = left
    tidy_queue(plan)
    return True


@compiled
def _seat_anyhow(instance: Given, walker: Walker, group: int) -> None:
    trip = instance.groups[group]
    for day in range(trip.first_day, trip.last_day + 1):
        for transfers in range(instance.rules.max_transfers + 1):
            if walker.plan.waiting[group] == 0:
                return
            _seat(instance, walker, day, group, transfers)


@compiled
def _seat(instance: Given, walker: Walker, day: int, group: int, transfers: int) -> None:
    flights = walker.plan.days[day]
    walker.work += 2
    walker.scratch.journey_count = 0
    list_journeys(instance, walker, flights, group, transfers, 1 - instance.groups[group].is_cargo)
    while walker.scratch.journey_count and may_board(instance, walker, day, group) > 0:
        board_if_able(instance, walker, day, best_journey(walker), MANY)
