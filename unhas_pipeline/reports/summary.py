"""A day in a few lines of text."""

import math
from collections.abc import Iterator

from unhas_pipeline.domain.outcome import Outcome, PlannedDay
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted

_MOST_SPILLS_LISTED = 8


def bound_sentence(outcome: Outcome) -> str | None:
    """What the lower bound proves, if one was sought."""
    if outcome.bound is None:
        return None
    if outcome.bound.gap is None:
        return "No lower bound was proved in the time allowed."
    return (
        f"This plan is at most {math.ceil(1000 * outcome.bound.gap) / 10:.1f}% above optimal: "
        "no plan flies the same passengers for a weighted cost below "
        f"{math.floor(outcome.bound.weighted_cost):,}."
    )


def day_summary(planned: PlannedDay) -> Iterator[str]:
    """A heading and its indented lines."""
    heading = f"{planned.problem.day:%a} {planned.problem.day}"
    if planned.rest_day:
        yield f"{heading}: rest day, {counted(planned.outcome.plan.spilled, 'passenger')} waiting"
        return
    first, *rest = outcome_summary(planned.problem, planned.outcome)
    yield f"{heading}: {first}"
    yield from (f"  {line}" for line in rest)


def outcome_summary(problem: Problem, outcome: Outcome) -> Iterator[str]:
    """The figures, who waits, and any warnings and notes."""
    plan = outcome.plan
    carried = f" ({problem.carried_in} carried over)" if problem.carried_in else ""
    yield (
        f"{plan.flown} of {problem.passengers} passengers fly{carried}, "
        f"{plan.spilled} spilled, cost {plan.cost:,.0f}"
    )
    transfers = sum(party.passengers * party.transfers for party in plan.parties)
    yield (
        f"{len(plan.routes)} aircraft, {counted(len(plan.flights), 'leg')}, "
        f"{counted(transfers, 'transfer')}; "
        f"selection: {outcome.selection}; solver: {outcome.solver}"
    )
    for spill in plan.spillage[:_MOST_SPILLS_LISTED]:
        price = "" if spill.cost_to_fly is None else f" (flying them: {spill.cost_to_fly:+,.0f})"
        why = f"{spill.reason}{price}{spill.detail and f'. {spill.detail}'}"
        yield f"Waiting: {spill.passengers} of {spill.request_id}, {why}"
    if (more := len(plan.spillage) - _MOST_SPILLS_LISTED) > 0:
        yield f"Waiting: passengers of {counted(more, 'more request')}"
    yield from (f"Warning: {warning}" for warning in outcome.warnings)
    yield from (f"Note: {note}" for note in (*outcome.notes, bound_sentence(outcome)) if note)
