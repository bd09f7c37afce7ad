"""The earliest and latest departure of every leg, given turnarounds, windows and gaps.

A connection is a least gap from one departure to another. A limit on a journey or a duty is the
same from its last departure back to its first, with a negative lag.
"""

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.joining import begins_with_transfer
from unhas_pipeline.solver.tabu.kernel.legs import round_down, round_up
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import Connection, Day, PartyRecord, Tour


@compiled
def ensure_timed(instance: Given, flights: Day) -> None:
    """Work the times out afresh if routes or parties have been taken away since."""
    if flights.timed:
        return
    flights.connection_count = 0
    for aircraft in range(instance.aircraft_count):
        route = flights.routes[aircraft]
        for leg in range(route.legs):
            route.earliest[leg], route.latest[leg] = route.opens[leg], route.shuts[leg]
        if route.legs:
            longest = instance.fleet[aircraft].longest_duty
            lag = round_up(
                route.minutes[route.legs - 1] - longest, instance.rules.time_step_minutes
            )
            _limit_span(flights, aircraft, 0, aircraft, route.legs - 1, lag)
    for index in range(flights.party_count):
        if is_on_the_clock(instance, flights.parties[index]):
            _impose(instance, flights, flights.parties[index])
    _settle(flights)
    flights.timed = True


@compiled
def is_on_the_clock(instance: Given, journey: PartyRecord) -> bool:
    """Whether a journey asks anything of the times."""
    trip, ride = instance.groups[journey.group], journey.rides[0]
    has_stops = trip.longest_minutes < MINUTES_PER_DAY and ride.first_leg < ride.last_leg
    return journey.ride_count > 1 or trip.has_windows > 0 or has_stops


@compiled
def make_time_for(instance: Given, flights: Day, journey: PartyRecord) -> bool:
    """Tighten the times for one more journey, unless that overruns a window or the day."""
    if not is_on_the_clock(instance, journey):
        return True
    ensure_timed(instance, flights)
    first_new = flights.connection_count
    flights.timed = _impose(instance, flights, journey)
    settled = not instance.groups[journey.group].has_windows
    for index in range(first_new, flights.connection_count):
        settled &= _is_slack(flights, flights.connections[index])
    flights.timed = flights.timed > 0 and (settled or _settle(flights))
    return flights.timed > 0


@compiled
def narrow(flights: Day, route: Tour, leg: int, earliest: int, latest: int) -> bool:
    """Make a leg leave within a span, until the times are next worked out."""
    flights.timed = False
    return _no_sooner(route, leg, earliest) and _no_later(route, leg, latest) and _settle(flights)


@compiled
def _connect(flights: Day, feeder: int, feeder_leg: int, onward: int, leg: int, lag: int) -> None:
    connection = flights.connections[flights.connection_count]
    connection.feeder, connection.feeder_leg = feeder, feeder_leg
    connection.onward, connection.onward_leg, connection.lag = onward, leg, lag
    flights.connection_count += 1


@compiled
def _limit_span(
    flights: Day, one: int, first_leg: int, other: int, last_leg: int, lag: int
) -> None:
    """Limit the time between two take-offs, if it could be longer."""
    if flights.routes[other].latest[last_leg] + lag > flights.routes[one].earliest[first_leg]:
        _connect(flights, other, last_leg, one, first_leg, lag)


@compiled
def _impose(instance: Given, flights: Day, party: PartyRecord) -> bool:
    step = instance.rules.time_step_minutes
    for index in range(1, party.ride_count):
        feeder, onward = party.rides[index - 1], party.rides[index]
        lag = flights.routes[feeder.aircraft].minutes[feeder.last_leg]
        lag = round_up(lag + instance.rules.transfer_minutes, step)
        _connect(flights, feeder.aircraft, feeder.last_leg, onward.aircraft, onward.first_leg, lag)
    trip = instance.groups[party.group]
    first, last = party.rides[0], party.rides[party.ride_count - 1]
    pickup, delivery = flights.routes[first.aircraft], flights.routes[last.aircraft]
    minutes = delivery.minutes[last.last_leg]
    lag = round_up(minutes - trip.longest_minutes, step)
    _limit_span(flights, first.aircraft, first.first_leg, last.aircraft, last.last_leg, lag)
    if not trip.has_windows:
        return True
    ready = trip.change_from if begins_with_transfer(trip, party) else trip.pickup_from
    return (
        _no_sooner(pickup, first.first_leg, round_up(ready, step))
        and _no_later(pickup, first.first_leg, round_down(trip.pickup_until, step))
        and _no_sooner(delivery, last.last_leg, round_up(trip.delivery_from - minutes, step))
        and _no_later(delivery, last.last_leg, round_down(trip.delivery_until - minutes, step))
    )


@compiled
def _is_slack(flights: Day, connection: Connection) -> bool:
    feeder, feeder_leg = flights.routes[connection.feeder], connection.feeder_leg
    onward, onward_leg = flights.routes[connection.onward], connection.onward_leg
    return (
        feeder.earliest[feeder_leg] + connection.lag <= onward.earliest[onward_leg]
        and feeder.latest[feeder_leg] + connection.lag <= onward.latest[onward_leg]
    )


@compiled
def _settle(flights: Day) -> bool:
    """Pass delays along the connections until nothing moves. Only a cycle needs every round."""
    for _ in range(flights.connection_count + 1):
        moved = False
        for index in range(flights.connection_count - 1, -1, -1):
            connection = flights.connections[index]
            if _is_slack(flights, connection):
                continue
            moved = True
            feeder, feeder_leg = flights.routes[connection.feeder], connection.feeder_leg
            onward, onward_leg = flights.routes[connection.onward], connection.onward_leg
            if not (
                _no_sooner(onward, onward_leg, feeder.earliest[feeder_leg] + connection.lag)
                and _no_later(feeder, feeder_leg, onward.latest[onward_leg] - connection.lag)
            ):
                return False
        if not moved:
            return True
    return False


@compiled
def _no_sooner(route: Tour, given_leg: int, given: int) -> bool:
    if given > route.latest[given_leg]:
        return False
    clock = given
    for leg in range(given_leg, route.legs):
        if clock <= route.earliest[leg]:
            break
        route.earliest[leg] = clock
        clock += route.spacing[leg]
    if route.is_tight:
        for leg in range(given_leg - 1, -1, -1):
            clock = route.earliest[leg + 1] - route.longest[leg]
            route.earliest[leg] = max(route.earliest[leg], clock)
    return True


@compiled
def _no_later(route: Tour, given_leg: int, clock: int) -> bool:
    if clock < route.earliest[given_leg]:
        return False
    leg = given_leg
    while clock < route.latest[leg]:
        route.latest[leg] = clock
        if leg == 0:
            break
        leg -= 1
        clock -= route.spacing[leg]
    if route.is_tight:
        for leg in range(given_leg + 1, route.legs):
            clock = route.latest[leg - 1] + route.longest[leg - 1]
            route.latest[leg] = min(route.latest[leg], clock)
    return True
