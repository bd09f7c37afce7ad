"""A quick timetable that keeps departures and arrivals apart, as proof that a plan can be flown.

Legs take the first free slot in order of their latest departure, which also puts every leg after
those that it waits for. A leg is numbered `aircraft * MAX_LEGS + leg`, and the lists of legs by
deadline, by airport and by connection are chained through the arrays of the `Slots` record.
"""

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.solver.tabu.kernel.chance import below
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.legs import nearest_clear, round_down
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY
from unhas_pipeline.solver.tabu.kernel.records.instance import Conditions, Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day
from unhas_pipeline.solver.tabu.kernel.records.walker import Slots, Walker
from unhas_pipeline.solver.tabu.kernel.timing import ensure_timed, narrow

_MOVES_UP = 3
_ATTEMPTS = 8


@compiled
def find_timetable(instance: Given, walker: Walker, day: int) -> bool:
    """Set every leg's `departure`, or return False.

    A leg that finds no slot moves up the line, and one that starts too long a span leaves later.
    """
    flights, conditions = walker.plan.days[day], instance.conditions[day]
    ensure_timed(instance, flights)
    moves_up = _MOVES_UP
    for _ in range(_ATTEMPTS):
        number = _first_without_slot(instance, conditions, walker.scratch.slots, flights)
        if number == NOBODY:
            spans = _shorten_spans(instance, flights)
            if spans > 0:
                continue
            return spans == 0
        route, leg = flights.routes[number // MAX_LEGS], number % MAX_LEGS
        sooner = route.earliest[leg] + below(walker, route.latest[leg] - route.earliest[leg])
        sooner = round_down(sooner, instance.rules.time_step_minutes)
        moves_up -= 1
        if not (narrow(flights, route, leg, 0, sooner) and moves_up):
            return False
    return False


@compiled
def _shorten_spans(instance: Given, flights: Day) -> int:
    """Delay the start of each stop, journey or duty that is too long. Count them, or NOBODY."""
    spans = 0
    for aircraft in range(instance.aircraft_count):
        route = flights.routes[aircraft]
        for leg in range(route.legs - 1 if route.is_tight else 0):
            clock = route.departure[leg + 1] - route.longest[leg]
            if route.departure[leg] < clock:
                spans += 1
                if not narrow(flights, route, leg, clock, MINUTES_PER_DAY):
                    return NOBODY
    for index in range(flights.connection_count):
        connection = flights.connections[index]
        route, leg = flights.routes[connection.onward], connection.onward_leg
        clock = flights.routes[connection.feeder].departure[connection.feeder_leg] + connection.lag
        if route.departure[leg] < clock:
            spans += 1
            if not narrow(flights, route, leg, clock, MINUTES_PER_DAY):
                return NOBODY
    return spans


@compiled
def _first_without_slot(instance: Given, conditions: Conditions, slots: Slots, flights: Day) -> int:
    _line_up(instance, conditions, slots, flights)
    for deadline in range(instance.rules.day_opens, instance.rules.day_closes + 1):
        number = slots.due[deadline]
        while number != NOBODY:
            if not _take_slot(instance, conditions, slots, flights, number):
                return number
            number = slots.next_due[number]
    return NOBODY


@compiled
def _line_up(instance: Given, conditions: Conditions, slots: Slots, flights: Day) -> None:
    """A take-off that the schedule or an override has fixed comes first."""
    for minute in range(len(slots.due)):
        slots.due[minute] = NOBODY
    for airport in range(instance.airport_count):
        slots.last_departure[airport] = NOBODY
        slots.last_arrival[airport] = NOBODY
    for aircraft in range(instance.aircraft_count):
        route, duty = flights.routes[aircraft], conditions.duties[aircraft]
        for leg in range(route.legs - 1, -1, -1):
            number = aircraft * MAX_LEGS + leg
            route.departure[leg] = route.earliest[leg]
            slots.first_connection[number] = NOBODY
            deadline = route.latest[leg]
            if (duty.due_count or duty.fixed[leg] != NOBODY) and route.opens[leg] == deadline:
                deadline = instance.rules.day_opens
            slots.next_due[number] = slots.due[deadline]
            slots.due[deadline] = number
    for index in range(flights.connection_count):
        connection = flights.connections[index]
        if connection.lag > 0:
            number = connection.feeder * MAX_LEGS + connection.feeder_leg
            slots.next_connection[index] = slots.first_connection[number]
            slots.first_connection[number] = index


@compiled
def _take_slot(
    instance: Given, conditions: Conditions, slots: Slots, flights: Day, number: int
) -> bool:
    route, leg = flights.routes[number // MAX_LEGS], number % MAX_LEGS
    origin, destination = route.stops[leg], route.stops[leg + 1]
    clock = _first_free_minute(instance, conditions, slots, flights, number)
    if clock > route.latest[leg]:
        return False
    route.departure[leg] = clock
    slots.previous_departure[number] = slots.last_departure[origin]
    slots.last_departure[origin] = number
    slots.previous_arrival[number] = slots.last_arrival[destination]
    slots.last_arrival[destination] = number
    if leg + 1 < route.legs:
        route.departure[leg + 1] = max(route.departure[leg + 1], clock + route.spacing[leg])
    index = slots.first_connection[number]
    while index != NOBODY:
        connection = flights.connections[index]
        onward = flights.routes[connection.onward]
        onward.departure[connection.onward_leg] = max(
            onward.departure[connection.onward_leg], clock + connection.lag
        )
        index = slots.next_connection[index]
    return True


@compiled
def _first_free_minute(
    instance: Given, conditions: Conditions, slots: Slots, flights: Day, number: int
) -> int:
    route, leg = flights.routes[number // MAX_LEGS], number % MAX_LEGS
    separation, step = instance.rules.separation_minutes, instance.rules.time_step_minutes
    clock, checked = route.departure[leg], NOBODY
    while clock != checked:
        checked = clock
        clock = nearest_clear(conditions, number // MAX_LEGS, route, leg, clock, step)
        other = slots.last_departure[route.stops[leg]]
        while other != NOBODY:
            taken = flights.routes[other // MAX_LEGS].departure[other % MAX_LEGS]
            if abs(clock - taken) < separation:
                clock = taken + separation
            other = slots.previous_departure[other]
        other = slots.last_arrival[route.stops[leg + 1]]
        while other != NOBODY:
            rival, rival_leg = flights.routes[other // MAX_LEGS], other % MAX_LEGS
            taken = rival.departure[rival_leg] + rival.minutes[rival_leg] - route.minutes[leg]
            if abs(clock - taken) < separation:
                clock = taken + separation
            other = slots.previous_arrival[other]
    return clock
