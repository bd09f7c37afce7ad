"""Giving flights numbers that survive planning again.

A number belongs to a trip between two airports. It follows that trip to another time, another
place in the route or another aircraft, and goes to no other trip that day. A new trip takes a
number that its sector has had before, or else one that no sector has had.

A leg of a scheduled flight has the operator's number and the place of its take-off in the written
route, as in UNO101-2. A stop that is added after that one gives UNO101-2A.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Flight, LegId, Plan

_PREFIX, _FIRST = "UN", 101
_SAME_TIME_MINUTES = 30


class _Trip(NamedTuple):
    """A flight, the requests on board, and how many versions ago it was last planned."""

    flight: Flight
    requests: frozenset[str]
    age: int


def withdrawn(plan: Plan, earlier: Sequence[Plan]) -> tuple[Flight, ...]:
    """The flights that were once published and are not in this plan, each as last planned."""
    known = {f.number: f for old in earlier for f in old.flights if f.number}
    current = {flight.number for flight in plan.flights}
    return tuple(flight for number, flight in known.items() if number not in current)


def numbered(
    plan: Plan,
    earlier: Sequence[Plan],
    past: Past | None = None,
    sectors: Mapping[str, tuple[str, str]] | None = None,
) -> Plan:
    """The plan with its flights numbered. `earlier` has the day's versions, oldest first."""
    flown = {(f.aircraft, f.leg): f.number for f in (past.flights if past else ())}
    numbers = {leg: number for leg, number in flown.items() if number}
    numbers |= _of_the_schedule(plan, numbers)
    known = {
        trip.flight.number: trip
        for version, old in enumerate(earlier, start=1)
        for trip in _trips(old, len(earlier) - version)
        if trip.flight.number and not trip.flight.rotation
    }
    taken = set(numbers.values())
    for _, leg, number in sorted(_matches(_trips(plan, 0), [*known.values()], set(flown))):
        if leg not in numbers and number not in taken:
            numbers[leg] = number
            taken.add(number)
    usual = defaultdict(list)
    for number in sorted((sectors or {}).keys() - {*known, *taken}, key=lambda n: (len(n), n)):
        usual[(sectors or {})[number]].append(number)
    for leg, flight in sorted(plan.flight.items(), key=lambda each: each[1].departure):
        if leg not in numbers and (own := usual[flight.origin, flight.destination]):
            numbers[leg] = own.pop(0)
    used = {*known, *taken, *(sectors or ()), *(flight.rotation for flight in plan.flights)}
    unused = (n for n in (f"{_PREFIX}{n}" for n in count(_FIRST)) if n not in used)
    flights = (
        replace(f, number=numbers.get(leg) or next(unused)) for leg, f in plan.flight.items()
    )
    return replace(plan, flights=tuple(flights))


def _of_the_schedule(plan: Plan, flown: Mapping[LegId, str]) -> dict[LegId, str]:
    numbers, last_call = dict(flown), dict[str, int]()
    for leg, flight in sorted(plan.flight.items(), key=lambda each: each[1].departure):
        call = last_call[flight.rotation] = flight.call or last_call.get(flight.rotation, 0)
        if flight.rotation and leg not in numbers:
            letters = ("", *ascii_uppercase)[not flight.call :]
            names = (f"{flight.rotation}-{call}{letter}" for letter in letters)
            numbers[leg] = next(name for name in names if name not in numbers.values())
    return numbers


def _trips(plan: Plan, age: int) -> list[_Trip]:
    aboard = defaultdict(set)
    for leg, request_id in (
        *((leg, party.request_id) for party in plan.people_aboard for leg in party.legs),
        *((leg, cargo.request_id) for cargo in plan.cargo_aboard for leg in cargo.legs),
    ):
        aboard[leg].add(request_id)
    return [_Trip(flight, frozenset(aboard[leg]), age) for leg, flight in plan.flight.items()]


def _matches(
    new: Sequence[_Trip], old: Sequence[_Trip], flown: set[LegId]
) -> Iterator[tuple[tuple[int, ...], LegId, str]]:
    """Pair each leg with each number that it could inherit. The best pair has the least rank."""
    pairs = [(a, b) for a, b in product(new, old) if a.flight.origin == b.flight.origin]
    stand_ins = {
        (a.flight.aircraft, b.flight.aircraft)
        for a, b in pairs
        if a.flight.destination == b.flight.destination and a.requests & b.requests
    }
    for now, then in pairs:
        a, b = now.flight, then.flight
        leg, gap = (a.aircraft, a.leg), abs(a.departure - b.departure)
        same_aircraft, diverted = a.aircraft == b.aircraft, a.destination != b.destination
        if diverted and not (leg in flown and same_aircraft):
            continue
        signs = same_aircraft + (gap <= _SAME_TIME_MINUTES) + bool(now.requests & then.requests)
        if signs or (a.aircraft, b.aircraft) in stand_ins:
            rank = (leg not in flown, then.age, diverted, -signs, not same_aircraft, gap)
            yield rank, leg, b.number
