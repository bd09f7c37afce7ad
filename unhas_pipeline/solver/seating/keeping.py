"""The aim of staying close to a published plan's seats and times."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations, product

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import Flight, LegId, Plan
from unhas_pipeline.solver.day.standing import sound_legs
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.model import each, total
from unhas_pipeline.solver.seating.formulation import Formulation

LEAST_MOVE = 5
"""A flight keeps its time, or moves by at least these minutes."""
_MINUTES_PER_PASSENGER = 100
"""Moving a passenger to other flights counts like moving theirs by this much."""
_UNTOUCHED = 100
"""Those whose flights the edit leaves possible count so many times as much as the others."""


def closeness(
    form: Formulation, kept: Plan, values: list[float], loose: Collection[LegId]
) -> list[tuple[int, float]]:
    """Passengers moved, and the minutes of all legs but the loose. Extends `values`."""
    model, aim = form.model, list[tuple[int, float]]()
    sound, weights = sound_legs(form.problem, kept), Counter[LegId]()
    untouched = {kept.hops(p) for p in kept.parties if sound.keys() >= set(p.legs)}
    for party in kept.parties:
        weight = party.passengers * _UNTOUCHED ** (kept.hops(party) in untouched)
        weights.update(dict.fromkeys(party.legs, weight))
    for hops, variables, published in _published_journeys(form, kept):
        unmoved = model.variable(0, published)
        model.require([*each(variables), (unmoved, -1)], lower=0)
        values.append(min(published, total(each(variables), values)))
        aim.append((unmoved, -_MINUTES_PER_PASSENGER * _UNTOUCHED ** (hops in untouched)))
    free = {form.departure[leg] for leg in loose}
    for departure, flight in _published_times(form, kept):
        if departure in free:
            continue
        moved = model.variable(0, MINUTES_PER_DAY, integer=False)
        model.require([(moved, 1), (departure, -1)], lower=-flight.departure)
        model.require([(moved, 1), (departure, 1)], lower=flight.departure)
        values.append(abs(values[departure] - flight.departure))
        aim.append((moved, 1 + weights[flight.aircraft, flight.leg]))
    return aim


def has_nudges(form: Formulation, kept: Plan, values: list[float]) -> bool:
    """Whether a flight moves by too little to be worth telling anyone."""
    moves = (abs(values[v] - flight.departure) for v, flight in _open_times(form, kept))
    return any(0 < round(move) < LEAST_MOVE for move in moves)


def forbid_nudges(form: Formulation, kept: Plan) -> None:
    """Make each flight keep its time, or leave much later, or much earlier."""
    model = form.model
    for departure, flight in _open_times(form, kept):
        later, earlier = model.variable(), model.variable()
        model.require_if(later, [(departure, 1)], flight.departure + LEAST_MOVE)
        model.require_if(later, [(departure, -1)], -flight.departure, on=False)
        model.require_if(earlier, [(departure, -1)], LEAST_MOVE - flight.departure)
        model.require_if(earlier, [(departure, 1)], flight.departure, on=False)


def with_moves(form: Formulation, kept: Plan, values: list[float]) -> list[float]:
    """The values, and those of the variables that `forbid_nudges` has added."""
    moves = (round(values[v]) - flight.departure for v, flight in _open_times(form, kept))
    return [*values, *(float(way) for move in moves for way in (move > 0, move < 0))]


def _open_times(form: Formulation, kept: Plan) -> Iterator[tuple[int, Flight]]:
    """Not those that an override fixes."""
    model = form.model
    return ((v, f) for v, f in _published_times(form, kept) if model.lower[v] < model.upper[v])


def _published_journeys(form: Formulation, kept: Plan) -> Iterator[tuple[object, list[int], int]]:
    """The variables of each journey that a kept plan has too, and how many took it there."""
    group_of = {
        request_id: number
        for number, group in sorted(enumerate(form.groups), key=lambda pair: pair[1].trip.rank)
        if group.trip.rank > Rank.FLEXIBLE
        and group.trip.aircraft is None
        and not group.trip.is_cargo
        for request_id, _ in group.members
    }
    published: Counter[tuple[object, ...]] = Counter()
    for party in kept.parties:
        published[group_of.get(party.request_id), kept.hops(party)] += party.passengers
    variables: dict[tuple[object, ...], list[int]] = {}
    for journey, variable in form.seated.items():
        if (key := (journey.group, journey.hops(form.routes))) in published:
            variables.setdefault(key, []).append(variable)
    return ((key[1], found, published[key]) for key, found in variables.items())


def _published_times(form: Formulation, kept: Plan) -> Iterator[tuple[int, Flight]]:
    """The departure variable of each leg that a kept plan has too, and its flight there.

    Where a sector is flown less often now, or more, the flights go to the legs nearest in time.
    """
    flights, legs = defaultdict(list), defaultdict(list)
    for flight in kept.flights:
        flights[flight.aircraft, flight.origin, flight.destination].append(flight)
    for leg_id, leg in form.legs.items():
        legs[leg_id[0], leg.origin, leg.destination].append(leg_id)

    def misfit(pairs: list[tuple[LegId, Flight]]) -> int:
        spans = ((form.legs[leg_id], flight.departure) for leg_id, flight in pairs)
        return sum(max(leg.earliest - at, at - leg.latest, 0) for leg, at in spans)

    for sector, own in legs.items():
        count = min(len(own), len(flights[sector]))
        ways = product(combinations(own, count), combinations(flights[sector], count))
        for leg_id, flight in min(([*zip(*way, strict=True)] for way in ways), key=misfit):
            yield form.departure[leg_id], flight
