"""Planning the rest of a day that has begun."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from unhas_pipeline.checker.warnings import field_warnings
from unhas_pipeline.domain.cautions import cautions
from unhas_pipeline.domain.outcome import FrontStep, Outcome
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
        f"{name} has left its pinned route, so that override has lapsed."
        for name in lapsed_pins(problem.overrides, past)
    ]
    if stranded := _stranded(remainder, outcome.plan):
        lenient = remainder_of(problem, past, stranded)
        second = plan(lenient.problem)
        still = _stranded(lenient, second.plan)
        if sum(still.values()) < sum(stranded.values()):
            remainder, outcome = lenient, second
            warnings += _excuses(remainder, [n for n in stranded if still.get(n) != stranded[n]])
    whole = whole_plan(remainder, outcome.plan)
    step = FrontStep(
        whole.spilled, whole.cost, problem.weighted_cost(whole), chosen=True, waiting=whole.waiting
    )
    return replace(
        outcome,
        plan=whole,
        front=(step,),
        warnings=(*cautions(problem, whole), *warnings, *field_warnings(problem, whole)),
    )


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
