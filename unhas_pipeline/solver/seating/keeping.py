"""The aim of staying close to a published plan's seats and times."""

from collections import Counter
from collections.abc import Iterator

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.model import each, total
from unhas_pipeline.solver.seating.formulation import Formulation

_MINUTES_PER_PASSENGER = 1000
"""Moving one passenger to other flights counts like retiming flights by this much."""


def closeness(form: Formulation, kept: Plan, values: list[float]) -> list[tuple[int, float]]:
    """Passengers moved, then minutes moved. Extends `values` for the variables that it adds."""
    model, aim = form.model, list[tuple[int, float]]()
    for variables, published in _published_journeys(form, kept):
        unmoved = model.variable(0, published)
        model.require([*each(variables), (unmoved, -1)], lower=0)
        values.append(min(published, total(each(variables), values)))
        aim.append((unmoved, -_MINUTES_PER_PASSENGER))
    for departure, published in _published_times(form, kept):
        moved = model.variable(0, MINUTES_PER_DAY, integer=False)
        model.require([(moved, 1), (departure, -1)], lower=-published)
        model.require([(moved, 1), (departure, 1)], lower=published)
        values.append(abs(values[departure] - published))
        aim.append((moved, 1))
    return aim


def _published_journeys(form: Formulation, kept: Plan) -> Iterator[tuple[list[int], int]]:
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
    return ((found, published[key]) for key, found in variables.items())


def _published_times(form: Formulation, kept: Plan) -> Iterator[tuple[int, int]]:
    """The departure variable of each leg that a kept plan has too, and its time there."""
    times: dict[tuple[str, str, str], list[int]] = {}
    for flight in kept.flights:
        key = flight.aircraft, flight.origin, flight.destination
        times.setdefault(key, []).append(flight.departure)
    for leg_id, leg in form.legs.items():
        if published := times.get((leg_id[0], leg.origin, leg.destination)):
            yield form.departure[leg_id], published.pop(0)
