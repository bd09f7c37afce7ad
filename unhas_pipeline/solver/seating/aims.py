"""What the seating MILP minimises, in the order in which it does."""

from collections import defaultdict
from collections.abc import Iterator

from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.day.schedule import Journey
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.model import each, total
from unhas_pipeline.solver.seating.formulation import Formulation

Aim = list[tuple[int, float]]

_DAYS_PER_TRANSFER = 10
"""A transfer counts like this many whole days on the way."""
_EVACUEE_WEIGHT = 100
"""A minute off an evacuee's landing counts like this many off another's journey."""
_TIE_PRICE = 1e-3
"""The price of a minute, so that what has no price still breaks ties."""
_DUTY_WEIGHT = 3
"""A minute of duty counts like this many off the last landing."""
_CARGO_COMFORT = 1e-3
"""The kilograms that a piece's transfer is worth, so that it only breaks ties."""


def is_spare(form: Formulation, group: int) -> bool:
    """Whether a group is normal cargo."""
    return form.groups[group].trip.rank == Rank.SPARE_CARGO


def who_flies(form: Formulation) -> Iterator[Aim]:
    """The waiting passengers of each rank, the most urgent first, and then their penalties."""
    trips = [(v, form.groups[n].trip) for n, v in enumerate(form.waiting) if not is_spare(form, n)]
    for rank in sorted({trip.rank for _, trip in trips}, reverse=True):
        yield each(variable for variable, trip in trips if trip.rank == rank)
    if penalties := [(v, trip.spill_penalty) for v, trip in trips if trip.spill_penalty]:
        yield penalties


def first_come(form: Formulation, values: list[float]) -> Aim:
    """Where several groups of a rank share a route, those late in the queue wait. Extends `values`.

    As many wait on each route as before.
    """
    rivals = defaultdict(list)
    for number, group in enumerate(form.groups):
        if group.places and not group.trip.is_cargo:
            rivals[group.trip.origin, group.trip.destination, group.trip.rank].append(number)
    aim: Aim = []
    for numbers in rivals.values():
        waiting = each(form.waiting[number] for number in numbers)
        if len(numbers) > 1 and (count := round(total(waiting, values))):
            form.model.require(waiting, count, count)
            places = sorted(place for n in numbers for place in form.groups[n].places)
            worth = {place: len(places) - position for position, place in enumerate(places)}
            for number in numbers:
                aim += [(v, worth[place]) for v, place in _last_places(form, number, count, values)]
    return aim


def _last_places(
    form: Formulation, number: int, most: int, values: list[float]
) -> list[tuple[int, int]]:
    """A variable for those who wait of each member among a group's last `most`, and its place."""
    group, left, turns = form.groups[number], values[form.waiting[number]], []
    for (_, count), place in reversed(list(zip(group.members, group.places, strict=True))):
        if most > 0:
            turns.append((form.model.variable(0, count), place))
            values.append(min(left, count))
            most, left = most - count, left - values[-1]
    form.model.require([*each(variable for variable, _ in turns), (form.waiting[number], -1)], 0, 0)
    return turns


def comfort(form: Formulation) -> Aim:
    """Transfers, then the least minutes of the journeys; or the price of both, if they have one."""
    if form.problem.rules.prices_service:
        return [
            (v, _price(form, j, form.journeys.least_minutes(j))) for j, v in form.seated.items()
        ]
    per_transfer = _DAYS_PER_TRANSFER * _day_minutes(form)
    return [
        (variable, per_transfer * _transfers(journey) + form.journeys.least_minutes(journey))
        for journey, variable in form.seated.items()
    ]


def service_at(form: Formulation, values: list[float]) -> Aim:
    """The price of the journeys at the times in `values`."""
    aim: Aim = []
    for journey, variable in form.seated.items():
        first, last = journey.rides[0].boarding, journey.rides[-1].alighting
        minutes = values[form.departure[last]] - values[form.departure[first]]
        aim.append((variable, _price(form, journey, max(minutes, 0) + form.legs[last].minutes)))
    return aim


def _price(form: Formulation, journey: Journey, minutes: float) -> float:
    rules, transfers = form.problem.rules, _transfers(journey)
    price = rules.hour_price * minutes / 60 + rules.transfer_price * transfers
    is_cargo = form.groups[journey.group].trip.is_cargo
    return price * (not is_cargo) + _TIE_PRICE * (minutes + 60 * transfers)


def spare_cargo(form: Formulation) -> Aim:
    """The weight of normal cargo left, more for each day that it has waited; then its transfers."""
    return [
        *(
            (v, form.groups[n].trip.spill_penalty)
            for n, v in enumerate(form.waiting)
            if is_spare(form, n)
        ),
        *(
            (v, _CARGO_COMFORT * _transfers(j))
            for j, v in form.seated.items()
            if is_spare(form, j.group)
        ),
    ]


def timeliness(form: Formulation, values: list[float]) -> Aim:
    """Evacuees' landings, passenger minutes, duties, then the last landing. Extends `values`."""
    model, tables = form.model, leg_tables(form.problem)
    finish = model.variable(tables.opens, tables.closes, integer=False)
    values.append(tables.closes)
    aim: Aim = [(finish, 1)]
    for name, route in form.routes.items():
        last = (name, len(route) - 1)
        model.require([(finish, 1), (form.departure[last], -1)], lower=form.legs[last].minutes)
        aim.append((form.departure[last], _DUTY_WEIGHT))
        if form.problem.start(form.problem.network.aircraft[name]).duty_from is None:
            aim.append((form.departure[name, 1], -_DUTY_WEIGHT))
    return [*aim, *journey_times(form, values)]


def journey_times(form: Formulation, values: list[float]) -> Aim:
    """Evacuees' landings and passenger minutes, with the seats in `values`."""
    aim: Aim = []
    for journey, variable in form.seated.items():
        trip, weight = form.groups[journey.group].trip, (_day_minutes(form) + 1) * values[variable]
        first, last = journey.rides[0].boarding, journey.rides[-1].alighting
        if trip.rank >= Rank.EVACUATION_CARGO:
            aim.append((form.departure[last], _EVACUEE_WEIGHT * weight))
        if not trip.is_cargo:
            aim += [(form.departure[last], weight), (form.departure[first], -weight)]
    return aim


def _transfers(journey: Journey) -> int:
    return len(journey.rides) - 1


def _day_minutes(form: Formulation) -> int:
    return leg_tables(form.problem).closes - leg_tables(form.problem).opens
