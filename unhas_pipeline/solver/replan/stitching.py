"""Joining what has flown and the plan for the rest into one plan of the whole day."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from unhas_pipeline.domain.plan import CargoLeft, Consignment, LegId, Party, Plan, Reason, Spill
from unhas_pipeline.solver.day.standing import Sizes
from unhas_pipeline.solver.explain.naming import consignments_of, parties_of
from unhas_pipeline.solver.replan.remainder import Remainder


def whole_plan(remainder: Remainder, rest: Plan) -> Plan:
    """Join the past and the plan of the rest into a plan of the whole day."""
    past = remainder.past
    flown = Counter(flight.aircraft for flight in past.flights)
    flights = [replace(flight, leg=flight.leg + flown[flight.aircraft]) for flight in rest.flights]
    arriving: Sizes = Counter()
    going_on = list(remainder.on_the_way.values())
    boarded: tuple[Party | Consignment, ...] = (*past.parties, *past.consignments)
    for each in boarded:
        if each not in going_on:
            arriving[each.request_id, each.legs, isinstance(each, Consignment)] += _size(each)
    for each in rest.travellers:
        request_id, so_far = _so_far(remainder, each.request_id)
        legs = (*so_far, *((name, leg + flown[name]) for name, leg in each.legs))
        arriving[request_id, legs, isinstance(each, Consignment)] += _size(each)
    left: Sizes = Counter()
    for is_cargo, waiting in ((False, rest.waiting), (True, rest.waiting_pieces)):
        for name in waiting.keys() & remainder.on_the_way.keys():
            left[*_so_far(remainder, name), is_cargo] += waiting[name]
    return Plan(
        flights=tuple(sorted([*past.flights, *flights], key=lambda f: (f.aircraft, f.leg))),
        parties=parties_of(arriving),
        spillage=tuple(_spillage(remainder, rest)),
        consignments=consignments_of(arriving),
        cargo_left=tuple(_cargo_left(remainder, rest)),
        part_way=parties_of(left),
        cargo_part_way=consignments_of(left),
        gave_up=past.gave_up,
        cargo_gave_up=past.cargo_gave_up,
    )


def _size(traveller: Party | Consignment) -> int:
    return traveller.passengers if isinstance(traveller, Party) else traveller.pieces


def _so_far(remainder: Remainder, name: str) -> tuple[str, tuple[LegId, ...]]:
    """The day's own id of a request of the remainder, and the legs that it has flown."""
    begun = remainder.on_the_way.get(name)
    return (begun.request_id, begun.legs) if begun else (name, ())


def _whereabouts(remainder: Remainder, name: str) -> tuple[str, str]:
    request_id, place = _so_far(remainder, name)[0], remainder.problem.request[name].origin
    return request_id, "" if place == remainder.whole.request[request_id].origin else place


def _spillage(remainder: Remainder, rest: Plan) -> Iterator[Spill]:
    merged: dict[tuple[str, str, Reason], Spill] = {}
    for spill in rest.spillage:
        request_id, place = _whereabouts(remainder, spill.request_id)
        earlier = merged.get(key := (request_id, place, spill.reason))
        count = spill.passengers + (earlier.passengers if earlier else 0)
        merged[key] = replace(spill, request_id=request_id, passengers=count, waits_at=place)
    return (merged[key] for key in sorted(merged))


def _cargo_left(remainder: Remainder, rest: Plan) -> Iterator[CargoLeft]:
    merged: dict[tuple[str, str], CargoLeft] = {}
    for cargo in rest.cargo_left:
        key = request_id, place = _whereabouts(remainder, cargo.request_id)
        count = cargo.pieces + (merged[key].pieces if key in merged else 0)
        merged[key] = replace(cargo, request_id=request_id, pieces=count, waits_at=place)
    return (merged[key] for key in sorted(merged))
