"""Putting a party on its legs and taking it off again, with all the counts that follow."""

from unhas_pipeline.solver.day.capacity import MANY
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.journeys import least_minutes
from unhas_pipeline.solver.tabu.kernel.loads import load, room
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import MAX_PARTIES, Day, PartyRecord, PlanRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.service import party_price
from unhas_pipeline.solver.tabu.kernel.timing import is_on_the_clock, make_time_for


@compiled
def room_on(instance: Given, flights: Day, journey: PartyRecord) -> int:
    """How many more of its group every leg of a journey can take."""
    trip, fit = instance.groups[journey.group], MANY
    for index in range(journey.ride_count):
        ride = journey.rides[index]
        for leg in range(ride.first_leg, ride.last_leg + 1):
            fit = min(fit, room(instance, flights.routes[ride.aircraft], leg, trip))
    return fit


@compiled
def may_board(instance: Given, walker: Walker, day: int, group: int) -> int:
    """How many of a group's waiting passengers a day can take without breaking the floor."""
    flights, waiting = walker.plan.days[day], walker.plan.waiting[group]
    if flights.party_count == MAX_PARTIES:
        return 0
    if day == instance.groups[group].first_day:
        return waiting
    return min(waiting, instance.conditions[day - 1].most_delayed - flights.delayed)


@compiled
def is_enough(instance: Given, walker: Walker, group: int, seats: int) -> bool:
    """Whether so many of a group may board: any at all, or all who are to fly together."""
    return seats > 0 and (
        seats >= walker.plan.waiting[group] or not instance.groups[group].together
    )


@compiled
def board_if_able(
    instance: Given, walker: Walker, day: int, journey: PartyRecord, most: int
) -> None:
    """Seat up to so many on a journey, as far as its room and times allow."""
    flights, group = walker.plan.days[day], journey.group
    seats = min(most, room_on(instance, flights, journey), may_board(instance, walker, day, group))
    if is_enough(instance, walker, group, seats) and make_time_for(instance, flights, journey):
        board(instance, walker, day, journey, seats)


@compiled
def board(instance: Given, walker: Walker, day: int, journey: PartyRecord, passengers: int) -> None:
    """Seat waiting passengers on a journey, as a new party."""
    flights = walker.plan.days[day]
    flights.parties[flights.party_count] = journey
    party = flights.parties[flights.party_count]
    party.passengers = passengers
    if instance.prices_service:
        direct = instance.groups[party.group].direct_minutes
        party.score = least_minutes(instance, flights, party) - direct
    flights.party_count += 1
    _count(instance, walker, day, party, passengers)


@compiled
def unseat(instance: Given, walker: Walker, day: int, index: int, passengers: int) -> None:
    """Send some or all of a party back to wait. An emptied party's place goes to the last one."""
    plan = walker.plan
    flights = plan.days[day]
    party = flights.parties[index]
    if plan.waiting[party.group] == 0:
        plan.queue[plan.queue_length] = party.group
        plan.queue_length += 1
    _count(instance, walker, day, party, -passengers)
    party.passengers -= passengers
    if party.passengers == 0:
        if is_on_the_clock(instance, party):
            flights.timed = False
        flights.party_count -= 1
        flights.parties[index] = flights.parties[flights.party_count]


@compiled
def _count(instance: Given, walker: Walker, day: int, party: PartyRecord, passengers: int) -> None:
    flights, group = walker.plan.days[day], instance.groups[party.group]
    walker.reseated[day] = True
    walker.plan.waiting[party.group] -= passengers
    if not group.is_cargo:
        flights.traffic[group.origin].boarding += passengers
        flights.traffic[group.destination].alighting += passengers
    if day > group.first_day:
        flights.delayed += passengers
        price = (
            instance.conditions[day].delay_price - instance.conditions[group.first_day].delay_price
        )
        flights.delay_value += passengers * (price + group.late_penalty)
    if instance.prices_service:
        flights.service += passengers * party_price(instance, party)
    for index in range(party.ride_count):
        ride = party.rides[index]
        for leg in range(ride.first_leg, ride.last_leg + 1):
            load(instance, flights.routes[ride.aircraft], leg, group, passengers)


@compiled
def is_on(party: PartyRecord, aircraft: int, leg: int) -> bool:
    """Whether a party takes a leg."""
    for index in range(party.ride_count):
        ride = party.rides[index]
        if ride.aircraft == aircraft and ride.first_leg <= leg <= ride.last_leg:
            return True
    return False


@compiled
def tidy_queue(plan: PlanRecord) -> None:
    """Drop the groups that are seated, and repeats of those that were seated and then bumped."""
    length = 0
    for index in range(plan.queue_length):
        group = plan.queue[index]
        if plan.waiting[group] > 0:
            plan.waiting[group] = -plan.waiting[group]
            plan.queue[length] = group
            length += 1
    plan.queue_length = length
    for index in range(length):
        plan.waiting[plan.queue[index]] = -plan.waiting[plan.queue[index]]
