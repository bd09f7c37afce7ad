"""The best plan of a tiny day by brute force. It uses the checker, and nothing of the solver.

It tries every set of routes, every way to put each passenger on them, and every order of movements.
"""

import math
from itertools import combinations, pairwise, product
from typing import NamedTuple

from unhas_pipeline.checker.geometry import miles
from unhas_pipeline.checker.routes import route_faults, routes_cost
from unhas_pipeline.domain.demand import Priority

MIDNIGHT = "midnight"


class Score(NamedTuple):
    """Lower is better."""

    waiting: tuple[int, int, int, int]  # evacuees, carried over, high priority, others
    value: float


class Leg(NamedTuple):
    aircraft: str
    number: int
    origin: str
    destination: str
    minutes: int


def score_of(day, waiting, weighted_cost):
    """`waiting` counts passengers by request id."""
    left = [0, 0, 0, 0]
    for name, count in waiting.items():
        left[_place_in_line(day, day.request[name])] += count
    penalties = sum(day.request[name].spill_penalty * count for name, count in waiting.items())
    return Score(tuple(left), weighted_cost + penalties)


def best_score(day):
    best = score_of(day, {r.request_id: r.passengers for r in day.requests}, 0)
    names = [plane.name for plane in day.network.fleet]
    for choice in product(*(list(_routes(day, name)) for name in names)):
        routes = dict(zip(names, choice, strict=True))
        if day.rules.daily_budget is None or not route_faults(day, routes):
            cost = sum(day.weight(name) * routes_cost(day, {name: routes[name]}) for name in names)
            if Score((0, 0, 0, 0), cost) < best:
                best = _best_seating(day, _legs(day, routes), cost, best)
    return best


def journeys(day, legs, booking, so_far=()):
    """Every chain of legs from a request's origin to its destination, whatever the times."""
    here = so_far[-1].destination if so_far else booking.origin
    changes = [after for before, after in pairwise(so_far) if not _stays_on(before, after)]
    allowed = day.overrides.transfer_airports
    if len(changes) > day.rules.max_transfers:
        return
    if allowed is not None and any(leg.origin not in allowed for leg in changes):
        return
    if here == booking.destination:
        yield so_far
        return
    for leg in legs:
        if leg.origin == here and leg.destination != booking.origin and leg not in so_far:
            yield from journeys(day, legs, booking, (*so_far, leg))


def journey_gaps(day, booking, journey):
    """What a journey asks of the departures: (one, other, least minutes from one to other)."""
    first, last = journey[0], journey[-1]
    return [
        (MIDNIGHT, first, booking.pickup.earliest),
        (first, MIDNIGHT, -booking.pickup.latest),
        (MIDNIGHT, last, booking.delivery.earliest - last.minutes),
        (last, MIDNIGHT, last.minutes - booking.delivery.latest),
        *(
            (before, after, before.minutes + day.rules.transfer_minutes)
            for before, after in pairwise(journey)
            if not _stays_on(before, after)
        ),
    ]


def _place_in_line(day, booking):
    if booking.priority == Priority.EVACUATION:
        return 0
    if booking.requested_day < day.day:
        return 1
    return 2 if booking.priority == Priority.HIGH else 3


def _stays_on(before, after):
    return (before.aircraft, before.number + 1) == (after.aircraft, after.number)


def _routes(day, name):
    hub = day.network.aircraft[name].hub
    yield ()
    for count in range(1, day.rules.max_legs):
        for stops in product(day.network.airport, repeat=count):
            if not route_faults(day, {name: (hub, *stops, hub)}):
                yield (hub, *stops, hub)


def _legs(day, routes):
    return [
        Leg(name, number, *ends, math.ceil(60 * miles(day, *ends) / plane.speed_kt))
        for name, route in routes.items()
        for plane in [day.network.aircraft[name]]
        for number, ends in enumerate(pairwise(route), start=1)
    ]


def _route_gaps(day, legs):
    for leg in legs:
        yield MIDNIGHT, leg, day.rules.day_opens
        yield leg, MIDNIGHT, leg.minutes - day.rules.day_closes
    for before, after in pairwise(legs):
        if _stays_on(before, after):
            yield before, after, before.minutes + day.turnaround(after.origin)


def _best_seating(day, legs, cost, best):
    people = sorted(
        (r for r in day.requests for _ in range(r.passengers)), key=lambda r: _place_in_line(day, r)
    )
    ways = {booking: list(journeys(day, legs, booking)) for booking in day.requests}

    def seat(position, first_way, seated, waiting, gaps):
        nonlocal best
        if (score := score_of(day, waiting, cost)) >= best:
            return
        if position == len(people):
            best = score if _can_be_separated(day, legs, gaps) else best
            return
        booking = people[position]
        if not position or people[position - 1] is not booking:
            first_way = 0
        for number, way in list(enumerate(ways[booking]))[first_way:]:
            more = [*gaps, *journey_gaps(day, booking, way)]
            if _fits(day, [*seated, way]) and _earliest_times(more):
                seat(position + 1, number, [*seated, way], waiting, more)
        left = {**waiting, booking.request_id: waiting.get(booking.request_id, 0) + 1}
        seat(position + 1, len(ways[booking]), seated, left, gaps)

    seat(0, 0, [], {}, list(_route_gaps(day, legs)))
    return best


def _fits(day, seated):
    return all(
        sum(leg in way for way in seated) <= day.network.aircraft[leg.aircraft].seats
        for leg in seated[-1]
    )


def _earliest_times(gaps):
    """The earliest departures that keep the gaps, or None."""
    times = {MIDNIGHT: 0} | {event: 0 for gap in gaps for event in gap[:2]}
    for _ in range(len(times) + 1):
        broken = False
        for one, other, least in gaps:
            if times[other] < times[one] + least:
                times[other], broken = times[one] + least, True
        if not broken:
            return times
    return None


def _can_be_separated(day, legs, gaps):
    if (times := _earliest_times(gaps)) is None:
        return False
    apart = day.rules.separation_minutes
    for one, other in combinations(legs, 2):
        for same_place, lag in (
            (one.origin == other.origin, 0),
            (one.destination == other.destination, one.minutes - other.minutes),
        ):
            if same_place and abs(times[one] + lag - times[other]) < apart:
                orders = ((one, other, apart + lag), (other, one, apart - lag))
                return any(_can_be_separated(day, legs, [*gaps, order]) for order in orders)
    return True
