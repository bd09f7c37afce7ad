"""Planning the rest of a day that has begun."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.outcome import FrontStep, Offer, Outcome
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import CargoLeft, Consignment, LegId, Party, Plan, Reason, Spill
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.standing import Sizes, sizes_of
from unhas_pipeline.solver.explain.naming import consignments_of, parties_of
from unhas_pipeline.solver.replan.remainder import Remainder, lapsed_pins, remainder_of


def plan_rest(problem: Problem, past: Past, plan: Callable[[Problem], Outcome]) -> Outcome:
    """The whole day, of which `plan` has planned what was left.

    Those on the way keep the limits on their journeys, unless that would strand them.
    """
    remainder = remainder_of(problem, past)
    outcome = plan(remainder.problem)
    warnings = [
        f"{name} has left the route that you gave it, so that decision no longer counts."
        for name in lapsed_pins(problem.overrides, past)
    ]
    if stranded := _stranded(remainder, outcome.plan):
        lenient = remainder_of(problem, past, stranded)
        second = plan(lenient.problem)
        still = _stranded(lenient, second.plan)
        if sum(still.values()) < sum(stranded.values()):
            remainder, outcome = lenient, second
            warnings += _excuses(remainder, [n for n in stranded if still.get(n) != stranded[n]])
    whole, rest = whole_plan(remainder, outcome.plan), remainder.problem
    of_the_rest = {*cautions(rest, outcome.plan), *field_warnings(rest, outcome.plan)}
    warnings += [each for each in outcome.warnings if rest.schedule and each not in of_the_rest]
    step = FrontStep(
        whole.spilled, whole.cost, problem.weighted_cost(whole), chosen=True, waiting=whole.waiting
    )
    return replace(
        outcome,
        plan=whole,
        front=(step,),
        warnings=(*cautions(problem, whole), *warnings, *field_warnings(problem, whole)),
        offers=tuple(_for_whole_day(remainder, offer) for offer in outcome.offers),
    )


def _for_whole_day(remainder: Remainder, offer: Offer) -> Offer:
    """An offer whose routes begin with the legs that have flown."""
    flown, rest = Plan(remainder.past.flights).routes, offer.overrides
    routes = {
        name: (*flown.get(name, route[:1]), *route[1:]) for name, route in rest.routes.items()
    }
    departures = {
        name: {leg + len(remainder.past.of(name)): minute for leg, minute in times.items()}
        for name, times in rest.departures.items()
    }
    carries = Counter[str]()
    for name, count in offer.carries.items():
        begun = remainder.on_the_way.get(name)
        carries[begun.request_id if begun else name] += count
    return replace(offer, overrides=Overrides(routes, departures=departures), carries=dict(carries))


def _stranded(remainder: Remainder, plan: Plan) -> dict[str, int]:
    waiting = plan.waiting + plan.waiting_pieces
    return {name: waiting[name] for name in remainder.on_the_way if waiting[name]}


def _excuses(remainder: Remainder, names: list[str]) -> Iterator[str]:
    places = {
        (remainder.on_the_way[name].request_id, remainder.problem.request[name].origin)
        for name in names
    }
    for request_id, place in sorted(places):
        yield (
            f"{request_id} would be stranded at {place}, so it flies on outside the limits on its "
            "transfers, journey time or delivery window."
        )


def whole_plan(remainder: Remainder, rest: Plan) -> Plan:
    """Join the past and the plan of the rest into a plan of the whole day."""
    past = remainder.past
    flown = Counter(flight.aircraft for flight in past.flights)
    flights = [replace(flight, leg=flight.leg + flown[flight.aircraft]) for flight in rest.flights]
    going_on = list(remainder.on_the_way.values())
    boarded: tuple[Party | Consignment, ...] = (*past.parties, *past.consignments)
    travellers = [each for each in boarded if each not in going_on]
    for each in rest.travellers:
        request_id, so_far = _so_far(remainder, each.request_id)
        legs = (*so_far, *((name, leg + flown[name]) for name, leg in each.legs))
        travellers.append(replace(each, request_id=request_id, legs=legs))
    arriving = sizes_of(travellers)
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
