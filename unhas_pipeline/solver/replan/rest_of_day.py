"""Planning the rest of a day that has begun."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.outcome import FrontStep, Offer, Outcome
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.replan.remainder import Remainder, lapsed_pins, remainder_of
from unhas_pipeline.solver.replan.stitching import whole_plan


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
