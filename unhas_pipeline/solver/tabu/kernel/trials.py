"""Setting a walk up, and keeping or undoing the neighbour that it has tried."""

from unhas_pipeline.solver.tabu.kernel.caps import broken_cap
from unhas_pipeline.solver.tabu.kernel.due import draw_due_route
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.joining import may_join
from unhas_pipeline.solver.tabu.kernel.journeys import least_minutes
from unhas_pipeline.solver.tabu.kernel.loads import empty_route
from unhas_pipeline.solver.tabu.kernel.measuring import measure
from unhas_pipeline.solver.tabu.kernel.parties import board, is_enough, room_on
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, PartyRecord, PlanRecord
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.routes import put_route
from unhas_pipeline.solver.tabu.kernel.timing import make_time_for


@compiled
def set_out(instance: Given, walker: Walker) -> None:
    """Build a blank `walker.plan` from the stops and parties written into `walker.current`."""
    plan = walker.plan
    for group in range(instance.group_count):
        plan.waiting[group] = walker.goal.demand[group]
        plan.queue[group] = group
    plan.queue_length = instance.group_count
    if instance.has_caps:
        _drop_routes_over_caps(instance, walker.current)
    for day in range(instance.day_count):
        given, flights = walker.current.days[day], plan.days[day]
        for aircraft in range(instance.aircraft_count):
            route, duty = given.routes[aircraft], instance.conditions[day].duties[aircraft]
            route.stops[0] = duty.place
            if duty.due_count and not (route.legs and measure(instance, day, aircraft, route)):
                draw_due_route(duty, route)
            if not measure(instance, day, aircraft, route):
                route.legs = 0
                measure(instance, day, aircraft, route)
            empty_route(instance, day, aircraft, route)
            put_route(instance, flights, aircraft, route)
        for index in range(given.party_count):
            party = given.parties[index]
            seats = min(
                party.passengers, plan.waiting[party.group], room_on(instance, flights, party)
            )
            if (
                is_enough(instance, walker, party.group, seats)
                and _is_flown(instance, flights, party)
                and make_time_for(instance, flights, party)
            ):
                board(instance, walker, day, party, seats)
        walker.reseated[day] = True


@compiled
def _drop_routes_over_caps(instance: Given, given: PlanRecord) -> None:
    """The latest go first, and pinned ones stay."""
    for aircraft in range(instance.aircraft_count):
        for day in range(instance.day_count):
            route = given.days[day].routes[aircraft]
            route.stops[0] = instance.conditions[day].duties[aircraft].place
            if not measure(instance, day, aircraft, route):
                route.legs = 0
        for day in range(instance.day_count - 1, -1, -1):
            is_movable = instance.conditions[day].is_movable[aircraft]
            if is_movable and broken_cap(instance, given, day, aircraft) != NOBODY:
                given.days[day].routes[aircraft].legs = 0


@compiled
def _is_flown(instance: Given, flights: Day, party: PartyRecord) -> bool:
    """Whether a party from another plan has its legs, and may take them in time."""
    flown = True
    for index in range(party.ride_count):
        flown &= party.rides[index].last_leg < flights.routes[party.rides[index].aircraft].legs
    trip = instance.groups[party.group]
    flown = flown and may_join(trip, party)
    return flown and least_minutes(instance, flights, party) <= trip.longest_minutes


@compiled
def keep(instance: Given, walker: Walker) -> None:
    """Make the neighbour the current plan."""
    _copy_reseated_days(instance, walker, walker.plan, walker.current)


@compiled
def undo(instance: Given, walker: Walker) -> None:
    """Go back to the current plan from a neighbour that was seated."""
    _copy_reseated_days(instance, walker, walker.current, walker.plan)


@compiled
def undo_routes(instance: Given, walker: Walker) -> None:
    """Go back to the current plan from a neighbour that was dropped before its seating."""
    for index in range(walker.change_count):
        change = walker.changes[index]
        flights, before = walker.plan.days[change.day], walker.current.days[change.day]
        put_route(instance, flights, change.aircraft, before.routes[change.aircraft])
        flights.cost, flights.value = before.cost, before.value
    walker.change_count = 0


@compiled
def _copy_reseated_days(
    instance: Given, walker: Walker, source: PlanRecord, target: PlanRecord
) -> None:
    walker.change_count = 0
    target.queue_length = source.queue_length
    for index in range(source.queue_length):
        target.queue[index] = source.queue[index]
    for group in range(instance.group_count):
        target.waiting[group] = source.waiting[group]
    for day in range(instance.day_count):
        if walker.reseated[day]:
            walker.reseated[day] = False
            _copy_day(instance, source.days[day], target.days[day])


@compiled
def _copy_day(instance: Given, source: Day, target: Day) -> None:
    target.cost, target.value, target.delayed = source.cost, source.value, source.delayed
    target.delay_value, target.service = source.delay_value, source.service
    target.party_count, target.timed = source.party_count, False
    for aircraft in range(instance.aircraft_count):
        if source.routes[aircraft].legs or target.routes[aircraft].legs:
            target.routes[aircraft] = source.routes[aircraft]
    for airport in range(instance.airport_count):
        target.traffic[airport] = source.traffic[airport]
    for index in range(source.party_count):
        target.parties[index] = source.parties[index]
