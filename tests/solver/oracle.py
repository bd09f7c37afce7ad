"""The best plan of a tiny day by brute force. It uses the checker, and nothing of the solver.

It tries every set of routes, every way to put each passenger and each urgent piece of cargo on
them, and every order of movements. Normal cargo decides nothing, so it leaves all of that.
"""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple

from tests.solver.oracle_rules import (
    MIDNIGHT,
    Item,
    briefest_times,
    earliest_times,
    fits,
    journey_gaps,
    journeys,
    lay_out,
    on_marks,
    route_gaps,
    stays_on,
    timetables,
)
from unhas_pipeline.checker.legs import leg_of, legs_of
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Flight, Party, Plan, Reason, Spill

LINE = (
    "evacuees",
    "evacuation cargo",
    "must fly",
    "carried over and confirmed",
    "carried over",
    "high priority and confirmed",
    "high priority",
    "high-priority cargo",
    "confirmed",
    "not served next day",
    "others",
)


STAYING_AWAY = 1e6
"""An aircraft that is away from its hub flies home if it can, whatever that costs."""


class Score(NamedTuple):
    """Lower is better."""

    waiting: tuple[int, ...]  # for each place in LINE
    value: float


class Found(NamedTuple):
    score: Score
    seated: list  # (item, journey) pairs
    times: dict


def score_of(day, plan):
    waiting = _items(day, plan.waiting, plan.waiting_pieces)
    value = _weighted(day, plan.routes) + _staying_away(day, plan.routes)
    value += day.rules.hour_price * plan.passenger_hours + day.rules.transfer_price * plan.transfers
    return _score(day, [i for i in waiting if not i.is_normal_cargo], value)


def best_plan(day):
    """Its reasons for waiting mean nothing."""
    return _as_plan(day, _search(_with_deadline(day), for_speed=False))


def needlessly_waiting(day, plan):
    """The requests of which something waits, though the plan's flights could take one more.

    Normal cargo is no excuse for leaving anything else.
    """
    legs = {(leg.aircraft, leg.number): leg for leg in lay_out(day, plan.routes)}
    times = {MIDNIGHT: 0} | {leg: plan.flight[name].departure for name, leg in legs.items()}
    seated = [
        (Item(day.request[part.request_id], is_cargo), [legs[name] for name in part.legs])
        for is_cargo, parts in ((False, plan.parties), (True, plan.consignments))
        for part in parts
        for _ in range(part.pieces if is_cargo else part.passengers)
    ]
    planned_for = [(item, way) for item, way in seated if not item.is_normal_cargo]
    return {
        item.booking.request_id
        for item in set(_items(day, plan.waiting, plan.waiting_pieces))
        for way in journeys(day, legs.values(), item.booking)
        if all(times[b] - times[a] >= least for a, b, least in journey_gaps(day, item, way))
        and fits(
            day, [*(seated if item.is_normal_cargo else planned_for), *[(item, way)] * item.at_once]
        )
    }


def _weighted(day, routes):
    return sum(
        day.weight(name) * leg.lease + leg.fuel + leg.fee
        for name, route in routes.items()
        for leg in legs_of(day, day.network.aircraft[name], route)
    )


def _service(day, seated, times=None):
    """Without times, the least that it could be."""
    price = 0
    for way in (way for item, way in seated if not item.is_cargo):
        flown = sum(leg.minutes for leg in way)
        minutes = times[way[-1]] + way[-1].minutes - times[way[0]] if times else flown
        price += day.rules.hour_price * minutes / 60
        price += day.rules.transfer_price * sum(not stays_on(*pair) for pair in pairwise(way))
    return price


def _staying_away(day, routes):
    away = [plane.name for plane in day.network.fleet if day.start(plane).place != plane.hub]
    return STAYING_AWAY * sum(not routes.get(name) for name in away)


def _with_deadline(day):
    """The day with its one evacuation's deadline written into the delivery window."""
    evacuations = [r for r in day.requests if r.priority == Priority.EVACUATION]
    slack = day.rules.evacuation_slack_minutes
    if not evacuations or slack >= MINUTES_PER_DAY:
        return day
    [booking] = evacuations
    unhindered, in_its_windows = (
        _search(replace(day, requests=(alone,)), for_speed=True).score.value
        for alone in (replace(booking, pickup=Window(), delivery=Window()), booking)
    )
    latest = min(booking.delivery.latest, max(unhindered + slack, in_its_windows))
    prompt = replace(booking, delivery=Window(booking.delivery.earliest, latest))
    return replace(day, requests=tuple(prompt if r is booking else r for r in day.requests))


def _search(day, for_speed):
    """The least waiting, and then the least cost or, `for_speed`, the earliest last delivery."""
    line = [item for item in _everything(day) if not item.is_normal_cargo]
    line.sort(key=lambda item: _place_in_line(day, item))
    best = Found(_score(day, line, _staying_away(day, {})), [], {})
    if for_speed:
        best = best._replace(score=best.score._replace(value=0))
    names = [plane.name for plane in day.network.fleet]
    for choice in product(*(list(_routes(day, name)) for name in names)):
        routes = dict(zip(names, choice, strict=True))
        if day.rules.daily_budget is None or not route_faults(day, routes):
            cost = _weighted(day, routes) + _staying_away(day, routes)
            if for_speed or Score((0,) * len(LINE), cost) < best.score:
                best = _best_seating(
                    day, line, lay_out(day, routes), None if for_speed else cost, best
                )
    return best


def _best_seating(day, line, legs, cost, best):
    """Without a `cost`, a seating's value is the time of its last delivery."""
    ways = {booking: list(journeys(day, legs, booking)) for booking in day.requests}

    def found(seated, waiting, times, is_final=False):
        score = _score(day, waiting, (cost or 0) + _service(day, seated, is_final and times))
        if cost is None:
            landings = (times[way[-1]] + way[-1].minutes for _, way in seated)
            score = score._replace(value=max(landings, default=0))
        return Found(score, seated, times)

    def seat(position, first_way, seated, waiting, gaps, times):
        nonlocal best
        if times is None or (at_best := found(seated, waiting, times).score) >= best.score:
            return
        if position == len(line):
            priced = [
                way for item, way in seated if cost and day.rules.hour_price and not item.is_cargo
            ]
            for separated in timetables(day, legs, gaps, partial(briefest_times, ways=priced)):
                best = min(best, found(seated, waiting, separated, True), key=lambda one: one.score)
                if best.score == at_best:
                    break
            return
        item = line[position]
        if not position or line[position - 1] != item:
            first_way = 0
        after, items = position + item.at_once, [item] * item.at_once
        for number, way in list(enumerate(ways[item.booking]))[first_way:]:
            if fits(day, with_it := [*seated, *((each, way) for each in items)]):
                more = [*gaps, *journey_gaps(day, item, way)]
                seat(after, number, with_it, waiting, more, earliest_times(on_marks(day, more)))
        seat(after, len(ways[item.booking]), seated, [*waiting, *items], gaps, times)

    if any(ways.values()) or day.starts:
        gaps = list(route_gaps(day, legs))
        seat(0, 0, [], [], gaps, earliest_times(on_marks(day, gaps)))
    return best


def _routes(day, name):
    plane = day.network.aircraft[name]
    yield ()
    for count in range(day.rules.max_legs):
        for stops in product(day.network.airport, repeat=count):
            route = (day.start(plane).place, *stops, plane.hub)
            if not route_faults(day, {name: route}):
                yield route


def _items(day, passengers, pieces):
    return [
        Item(day.request[name], is_cargo)
        for is_cargo, counts in ((False, passengers), (True, pieces))
        for name, count in counts.items()
        for _ in range(count)
    ]


def _everything(day):
    passengers = {booking.request_id: booking.passengers for booking in day.requests}
    return _items(day, passengers, {booking.request_id: booking.pieces for booking in day.requests})


def _score(day, waiting, weighted_cost):
    left = Counter(_place_in_line(day, item) for item in waiting)
    penalties = sum(item.booking.spill_penalty for item in waiting if not item.is_cargo)
    return Score(tuple(left[place] for place in range(len(LINE))), weighted_cost + penalties)


def _place_in_line(day, item):
    booking = item.booking
    if booking.priority == Priority.EVACUATION:
        return 1 if item.is_cargo else 0
    if item.is_cargo:
        return 7
    if booking.request_id in day.overrides.must_fly:
        return 2
    if booking.requested_day < day.day:
        return 4 - booking.confirmed
    if booking.priority == Priority.HIGH:
        return 6 - booking.confirmed
    if booking.confirmed:
        return 8
    return 9 if day.unserved_next & {booking.origin, booking.destination} else 10


def _as_plan(day, found):
    parts = {False: [], True: []}
    left = Counter((item.booking.request_id, item.is_cargo) for item in _everything(day))
    for (item, way), count in Counter(found.seated).items():
        name, legs = item.booking.request_id, tuple(leg[:2] for leg in way)
        parts[item.is_cargo].append((Consignment if item.is_cargo else Party)(name, count, legs))
        left[name, item.is_cargo] -= count
    return Plan(
        tuple(_flight(day, found, leg) for leg in sorted(set(found.times) - {MIDNIGHT})),
        tuple(parts[False]),
        tuple(Spill(name, n, Reason.NO_SEATS) for (name, cargo), n in (+left).items() if not cargo),
        tuple(parts[True]),
        tuple(CargoLeft(name, n, Reason.PAYLOAD) for (name, cargo), n in (+left).items() if cargo),
    )


def _flight(day, found, leg):
    plane, leaves = day.network.aircraft[leg.aircraft], found.times[leg]
    priced = leg_of(day, plane, leg.origin, leg.destination)
    people = sum(leg in way and not item.is_cargo for item, way in found.seated)
    times = (leaves, leaves + leg.minutes)
    return Flight(*leg[:4], *times, priced.miles, priced.cost, plane.seats, people)
