"""The price of passengers' time and transfers.

A party is first priced as if nothing kept it waiting. Once a plan has a timetable, take-offs are
put off where that shortens journeys, and every party is priced by the times that result.
"""

import math

from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.solver.tabu.kernel.chance import fraction
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, PartyRecord, PlanRecord, Tour
from unhas_pipeline.solver.tabu.kernel.records.walker import Easing, Walker

_EASINGS = 3


@compiled
def party_price(instance: Given, party: PartyRecord) -> float:
    """Give the price of a seated party's journey, for each passenger."""
    if instance.groups[party.group].is_cargo:
        return 0.0
    return instance.minute_price * party.score + instance.transfer_price * (party.ride_count - 1)


@compiled
def service_value(instance: Given, plan: PlanRecord) -> float:
    """Add up the price of the journeys on all days."""
    value = 0.0
    for day in range(instance.day_count):
        value += plan.days[day].service
    return value


@compiled
def hoped_for_service(instance: Given, walker: Walker) -> float:
    """What a neighbour's will be with luck. Few would be ruled out by what it must be at least."""
    saved = -instance.service_hope * math.log(fraction(walker))
    return service_value(instance, walker.current) * max(1 - saved, 0.0)


@compiled
def price_by_the_clock(instance: Given, easing: Easing, flights: Day) -> None:
    """Price a day whose earliest and latest times are settled."""
    for aircraft in range(instance.aircraft_count):
        for leg in range(flights.routes[aircraft].legs):
            easing.time[aircraft * MAX_LEGS + leg] = flights.routes[aircraft].earliest[leg]
            easing.pull[aircraft * MAX_LEGS + leg] = 0
    for index in range(flights.party_count):
        party = flights.parties[index]
        if not instance.groups[party.group].is_cargo:
            first, last = _ends(party)
            easing.pull[first] += party.passengers
            easing.pull[last] -= party.passengers
    for _ in range(_EASINGS):
        _find_room(instance, easing, flights)
        moved = False
        for aircraft in range(instance.aircraft_count):
            moved |= _put_off(easing, flights.routes[aircraft], aircraft * MAX_LEGS)
        if not moved:
            break
    flights.service = 0.0
    for index in range(flights.party_count):
        party = flights.parties[index]
        first, last = _ends(party)
        landing = easing.time[last] + flights.routes[last // MAX_LEGS].minutes[last % MAX_LEGS]
        party.score = landing - easing.time[first] - instance.groups[party.group].direct_minutes
        flights.service += party.passengers * party_price(instance, party)


@compiled
def _ends(party: PartyRecord) -> tuple[int, int]:
    first, last = party.rides[0], party.rides[party.ride_count - 1]
    return first.aircraft * MAX_LEGS + first.first_leg, last.aircraft * MAX_LEGS + last.last_leg


@compiled
def _find_room(instance: Given, easing: Easing, flights: Day) -> None:
    """How much later each leg may leave without holding up another aircraft."""
    for aircraft in range(instance.aircraft_count):
        for leg in range(flights.routes[aircraft].legs):
            number = aircraft * MAX_LEGS + leg
            easing.room[number] = flights.routes[aircraft].latest[leg] - easing.time[number]
    for index in range(flights.connection_count):
        connection = flights.connections[index]
        feeder = connection.feeder * MAX_LEGS + connection.feeder_leg
        onward = easing.time[connection.onward * MAX_LEGS + connection.onward_leg]
        easing.room[feeder] = min(
            easing.room[feeder], onward - connection.lag - easing.time[feeder]
        )


@compiled
def _put_off(easing: Easing, route: Tour, base: int) -> bool:
    """Delay each run of legs with which more journeys start than end."""
    moved = False
    for last in range(route.legs - 1, -1, -1):
        room = easing.room[base + last]
        if last + 1 < route.legs:
            gap = easing.time[base + last + 1] - easing.time[base + last] - route.spacing[last]
            room = min(room, gap)
        pull, gain, first, minutes = 0, 0, last, 0
        for leg in range(last, -1, -1):
            pull += easing.pull[base + leg]
            room = min(room, easing.room[base + leg])
            if room <= 0:
                break
            delay = room
            if route.is_tight and leg > 0:
                taken = easing.time[base + leg] - easing.time[base + leg - 1]
                delay = min(delay, route.longest[leg - 1] - taken)
            if pull * delay > gain:
                gain, first, minutes = pull * delay, leg, delay
        for leg in range(first, last + 1):
            easing.time[base + leg] += minutes
            easing.room[base + leg] -= minutes
        moved |= gain > 0
    return moved
