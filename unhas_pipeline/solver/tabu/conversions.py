"""Translating between the search's candidates and the MILP's schedules."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from unhas_pipeline.domain.prices import route_price
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Ride, Schedule
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, candidate_of, layout_of
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.kernel.records.base import zeros
from unhas_pipeline.solver.tabu.kernel.records.plan import PartyRecord


def schedule_of(instance: Instance, candidate: Candidate, day: int = 0) -> Schedule:
    """Turn one day of a candidate into a schedule."""
    names = [aircraft.name for aircraft in instance.fleet]
    departures = {
        (name, leg + 1): int(route["departure"][leg])
        for name, route in zip(names, candidate.routes[day], strict=True)
        for leg in range(route["legs"])
    }
    seated: Counter[Journey] = Counter()
    for party in candidate.parties[day]:
        rides = party["rides"][: party["ride_count"]].tolist()
        journey = tuple(Ride(names[number], first + 1, last + 1) for number, first, last in rides)
        seated[Journey(int(party["group"]), journey)] += int(party["passengers"])
    return Schedule(candidate.named_routes(instance, day), departures, seated)


def candidate_from(
    instance: Instance, schedule: Schedule, source: Candidate | None = None
) -> Candidate:
    """A schedule as a candidate of a single day. `source` is one of the same routes, if any."""
    numbers = {aircraft.name: number for number, aircraft in enumerate(instance.fleet)}
    routes = source.routes.copy() if source else layout_of(instance, schedule.routes).routes
    for name, route in schedule.routes.items():
        record, problem = routes[0, numbers[name]], instance.problem
        legs = range(1, len(route))
        record["departure"][: len(legs)] = [schedule.departures[name, leg] for leg in legs]
        if source is None:
            price = route_price(problem, instance.fleet[numbers[name]], route)
            record["cost"], record["value"] = price.total(), price.total(problem.weight(name))
    for name in numbers.keys() - schedule.routes.keys() if source is None else ():
        aircraft = instance.fleet[numbers[name]]
        is_away = instance.problem.start(aircraft).place != aircraft.hub
        routes[0, numbers[name]]["value"] = instance.record["stay_price"] * is_away
    parties = party_records(instance, schedule.seated)
    if instance.record["prices_service"]:
        legs_laid = lay_out_legs(instance.problem, schedule.routes)
        for party, (group, rides) in zip(parties, schedule.seated, strict=True):
            landing = (
                schedule.departures[rides[-1].alighting] + legs_laid[rides[-1].alighting].minutes
            )
            direct = instance.group_records["direct_minutes"][group]
            party["score"] = landing - schedule.departures[rides[0].boarding] - direct
    layout = Layout(routes, (parties,), source and source.prices)
    return candidate_of(instance, layout, source.discomfort if source else (0, 0))


def layout_like(instance: Instance, schedule: Schedule, prices: Any = None) -> Layout:
    """A schedule as the start of a walk."""
    routes = layout_of(instance, schedule.routes).routes
    return Layout(routes, (party_records(instance, schedule.seated),), prices)


def party_records(instance: Instance, seated: Mapping[Journey, int]) -> Any:
    """Seated journeys as `PartyRecord` records."""
    numbers = {aircraft.name: number for number, aircraft in enumerate(instance.fleet)}
    parties = zeros(PartyRecord, len(seated))
    for party, (journey, passengers) in zip(parties, seated.items(), strict=True):
        party["group"], party["passengers"] = journey.group, passengers
        party["ride_count"] = len(journey.rides)
        party["rides"][: len(journey.rides)] = [
            (numbers[name], first - 1, last - 1) for name, first, last in journey.rides
        ]
    return parties
