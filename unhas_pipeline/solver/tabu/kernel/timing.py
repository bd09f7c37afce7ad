"""The earliest and latest departure of every leg, given turnarounds, windows and connections."""

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Day, Party, Tour


@compiled
def ensure_timed(instance: Given, flights: Day) -> None:
    """Work the times out afresh if routes or parties have been taken away since."""
    if flights.timed:
        return
    for aircraft in range(instance.aircraft_count):
        route = flights.routes[aircraft]
        for leg in range(route.legs):
            route.earliest[leg], route.latest[leg] = route.opens[leg], route.shuts[leg]
    flights.connection_count = 0
    for index in range(flights.party_count):
        party = flights.parties[index]
        if party.ride_count > 1 or instance.groups[party.group].has_windows:
            _impose(instance, flights, party)
    _settle(instance, flights)
    flights.timed = True


@compiled
def make_time_for(instance: Given, flights: Day, journey: Party) -> bool:
    """Tighten the times for one more journey, unless that overruns a window or the day."""
    if journey.ride_count == 1 and not instance.groups[journey.group].has_windows:
        return True
    ensure_timed(instance, flights)
    flights.timed = _impose(instance, flights, journey) and _settle(instance, flights)
    return flights.timed


@compiled
def hasten(instance: Given, flights: Day, route: Tour, leg: int, clock: int) -> bool:
    """Make a leg leave by a time, until the times are next worked out."""
    flights.timed = False
    return _no_later(route, leg, clock) and _settle(instance, flights)


@compiled
def _impose(instance: Given, flights: Day, party: Party) -> bool:
    for index in range(1, party.ride_count):
        connection = flights.connections[flights.connection_count]
        connection.feeder = party.rides[index - 1].aircraft
        connection.feeder_leg = party.rides[index - 1].last_leg
        connection.onward = party.rides[index].aircraft
        connection.onward_leg = party.rides[index].first_leg
        flights.connection_count += 1
    group = instance.groups[party.group]
    if not group.has_windows:
        return True
    first, last = party.rides[0], party.rides[party.ride_count - 1]
    pickup, delivery = flights.routes[first.aircraft], flights.routes[last.aircraft]
    minutes = delivery.minutes[last.last_leg]
    return (
        _no_sooner(pickup, first.first_leg, group.pickup_from)
        and _no_later(pickup, first.first_leg, group.pickup_until)
        and _no_sooner(delivery, last.last_leg, group.delivery_from - minutes)
        and _no_later(delivery, last.last_leg, group.delivery_until - minutes)
    )


@compiled
def _settle(instance: Given, flights: Day) -> bool:
    """Pass delays along the connections until nothing moves. A cycle soon overruns the day."""
    moved = True
    while moved:
        moved = False
        for index in range(flights.connection_count - 1, -1, -1):
            connection = flights.connections[index]
            feeder, feeder_leg = flights.routes[connection.feeder], connection.feeder_leg
            onward, onward_leg = flights.routes[connection.onward], connection.onward_leg
            lag = feeder.minutes[feeder_leg] + instance.rules.transfer_minutes
            if feeder.earliest[feeder_leg] + lag > onward.earliest[onward_leg]:
                moved = True
                if not _no_sooner(onward, onward_leg, feeder.earliest[feeder_leg] + lag):
                    return False
            if onward.latest[onward_leg] - lag < feeder.latest[feeder_leg]:
                moved = True
                if not _no_later(feeder, feeder_leg, onward.latest[onward_leg] - lag):
                    return False
    return True


@compiled
def _no_sooner(route: Tour, first_leg: int, clock: int) -> bool:
    if clock > route.latest[first_leg]:
        return False
    for leg in range(first_leg, route.legs):
        if clock <= route.earliest[leg]:
            break
        route.earliest[leg] = clock
        clock += route.spacing[leg]
    return True


@compiled
def _no_later(route: Tour, leg: int, clock: int) -> bool:
    if clock < route.earliest[leg]:
        return False
    while clock < route.latest[leg]:
        route.latest[leg] = clock
        if leg == 0:
            break
        leg -= 1
        clock -= route.spacing[leg]
    return True
