"""Telling the officer what a choice or an edit does to the day's cost and the month's bill."""

from collections.abc import Iterator

from unhas_pipeline.domain.outcome import Outcome, PlannedDay
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.prices import BillForecast
from unhas_pipeline.domain.problem import Problem

WORTH_TELLING = 0.05
"""The share of a day's cost that a cheaper way must save."""


def of_waiting(problem: Problem, outcome: Outcome) -> Iterator[str]:
    """How much of what the waiting saves reaches the bill."""
    chosen = next((step for step in outcome.front if step.chosen), None)
    by_choice = any(spill.reason == Reason.CHOICE for spill in outcome.plan.spillage)
    if by_choice and chosen and chosen.bill is not None and outcome.front[0] is not chosen:
        fullest = outcome.front[0]
        saved, billed = fullest.cost - chosen.cost, (fullest.bill or 0) - chosen.bill
        yield (
            f"Those who wait by choice save {problem.rules.money(saved)} of today's cost, "
            f"and {problem.rules.money(billed)} of the month's expected bill."
        )


def of_edit(problem: Problem, outcome: Outcome, old: PlannedDay) -> Iterator[str]:
    """Against the plan that was to be kept."""
    plan, before = outcome.plan, old.outcome.plan
    if (
        plan.routes != before.routes
        or problem.overrides != old.problem.overrides
        or plan.flown != before.flown
    ):
        added = BillForecast(problem, plan.routes).added_by(plan.routes)
        then = (
            BillForecast(problem, plan.routes)
            if _can_price(problem, old)
            else BillForecast(old.problem, before.routes)
        )
        differences = plan.cost - before.cost, added - then.added_by(before.routes)
        cost, bill = (problem.rules.money(each, signed=True) for each in differences)
        yield f"The edit changes the day's cost by {cost}, and the month's expected bill by {bill}."


def of_cheaper_way(problem: Problem, outcome: Outcome) -> Iterator[str]:
    """What a way that changes more would save, if that is worth telling."""
    if (cheaper := outcome.cheaper) and cheaper.saving >= WORTH_TELLING * outcome.plan.cost:
        yield (
            f"A cheaper way saves {problem.rules.money(cheaper.saving)}, but changes more: "
            f"the flights of {', '.join(cheaper.aircraft)}."
        )


def _can_price(problem: Problem, old: PlannedDay) -> bool:
    network, routes = problem.network, old.outcome.plan.routes
    return all(
        name in network.aircraft and network.airport.keys() >= set(routes[name]) for name in routes
    )
