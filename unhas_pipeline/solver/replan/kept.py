"""The part of a published plan that has not flown, from where the aircraft and parties are."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Consignment, Flight, LegId, Party, Plan
from unhas_pipeline.domain.problem import Problem


def kept_remainder(
    kept: Plan, past: Past, rest: Problem, on_the_way: Mapping[str, Party | Consignment]
) -> Plan:
    """The plan to keep on the rest of a day."""
    flights = dict(_flights(kept, past, rest))
    going_on: list[Party | Consignment] = []
    for party in kept.travellers:
        left = [leg for leg in party.legs if leg not in past.used_up]
        if not left or not all(leg in flights for leg in left):
            continue
        onward = [flights[leg] for leg in left]
        begun = [
            name
            for name, so_far in on_the_way.items()
            if type(so_far) is type(party) and so_far.request_id == party.request_id
        ]
        begun.sort(key=lambda name: on_the_way[name].legs[0][0] != party.legs[0][0])
        names = [party.request_id] if len(left) == len(party.legs) else [*begun, party.request_id]
        if name := next((n for n in names if _makes_trip(rest, n, onward)), None):
            legs = tuple((f.aircraft, f.leg) for f in onward)
            going_on.append(replace(party, request_id=name, legs=legs))
    return Plan(
        tuple(flights.values()),
        tuple(each for each in going_on if isinstance(each, Party)),
        kept.spillage,
        tuple(each for each in going_on if isinstance(each, Consignment)),
    )


def _flights(kept: Plan, past: Past, rest: Problem) -> Iterator[tuple[LegId, Flight]]:
    """Give each leg to come by its old number. After a diversion it leaves from another airport."""
    for aircraft in rest.network.fleet:
        place, number = rest.start(aircraft).place, 0
        for leg_id, flight in kept.flight.items():
            is_left = flight.aircraft == aircraft.name and leg_id not in past.used_up
            if is_left and flight.destination != place:
                number += 1
                yield leg_id, replace(flight, leg=number, origin=place)
                place = flight.destination


def _makes_trip(rest: Problem, request_id: str, flights: list[Flight]) -> bool:
    request = rest.request.get(request_id)
    return (
        request is not None
        and (request.origin, request.destination) == (flights[0].origin, flights[-1].destination)
        and all(before.destination == after.origin for before, after in pairwise(flights))
    )
