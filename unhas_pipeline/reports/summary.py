"""A day in a few lines of text."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from unhas_pipeline.domain.outcome import FrontStep, Offer, Outcome, PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.words import counted
from unhas_pipeline.reports.commands import command_for
from unhas_pipeline.reports.content.sheets import has_cargo
from unhas_pipeline.reports.wording import shown

_MOST_SPILLS_LISTED = 8
SCHEDULE_KEY = (
    "The latest take-off still keeps every connection and time window, and gets everyone home.",
    "Load is passengers with baggage, and cargo. Payload is the most that the leg can carry with "
    "its fuel; none is shown for an aircraft without weight limits.",
    "Landing fuel is what remains if the aircraft took on only enough for its next fuel stop and "
    "the reserve, or all that its tanks hold if that is less. Full tank is what remains if it "
    "filled up, which can leave less payload than is shown.",
)


class CargoTotals(NamedTuple):
    """A day's cargo in kilograms."""

    flown: float
    waiting: float
    carried_in: float


def cargo_totals(problem: Problem, plan: Plan) -> CargoTotals:
    """What flies, what waits, and how much of the two was carried over."""
    flown, waiting = (
        math.fsum(part.pieces * problem.request[part.request_id].piece_kg for part in parts)
        for parts in (plan.consignments, plan.cargo_left)
    )
    carried = (r.cargo_kg for r in problem.requests if r.requested_day < problem.day)
    return CargoTotals(flown, waiting, math.fsum(carried))


def rules_sentence(rules: Rules) -> str:
    """The rule set, and whose word counts."""
    unkept = "" if rules.in_the_field else ", which ignore the dark, fuel reserves and weight"
    return (
        f"Planned under the {rules.rules} rules{unkept}. "
        "All margins are the operator's assumptions, and the captain has the last word."
    )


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


def offer_sentence(rules: Rules, offer: Offer) -> str:
    """What it is, whom it carries, and what it costs."""
    load = [counted(sum(offer.carries.values()), "passenger")] * bool(offer.carries)
    load += [f"{shown(offer.cargo_kg)} kg of cargo"] * bool(offer.cargo_kg)
    cost, bill = (rules.money(each, signed=True) for each in (offer.cost, offer.bill))
    carries = f" That carries {' and '.join(load)} more." if load else ""
    return (
        f"{offer.text}.{carries} It changes the day's cost by {cost}, "
        f"and the month's expected bill by {bill}."
    )


def free_sentence(problem: Problem, outcome: Outcome) -> str | None:
    """What a scheduled day would cost without its schedule, if that was worked out."""
    if (free := outcome.if_free) is None:
        return None
    left = f"{counted(free.spilled, 'passenger')} waiting" if free.spilled else "everybody flown"
    cost = problem.rules.money(free.cost)
    return f"Planned freely, the day would cost about {cost}, with {left}."


def why_not(planned: PlannedDay, step: FrontStep, chosen: FrontStep) -> str:
    """Why a plan was not taken that is cheaper and leaves no more waiting."""
    if step.spilled > chosen.spilled or step.cost > chosen.cost - 0.5:
        return ""
    if planned.outcome.selection == "keep":
        return "It changes more of the plan that was to be kept."
    if step.weighted_cost > chosen.weighted_cost:
        return "It moves flying to aircraft with less left of their guaranteed hours."
    if step.service > chosen.service:
        return "Its journeys are longer, or have more transfers."
    return "Those whom it leaves would cost more, by their price of waiting or on the coming days."


def day_summary(planned: PlannedDay) -> Iterator[str]:
    """A heading and its indented lines."""
    heading = f"{planned.problem.day:%a} {planned.problem.day}"
    if planned.rest_day:
        waiting = counted(planned.outcome.plan.spilled, "passenger")
        if cargo := cargo_totals(planned.problem, planned.outcome.plan).waiting:
            waiting += f" and {shown(cargo)} kg of cargo"
        yield f"{heading}: rest day, {waiting} waiting"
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
        f"{plan.spilled} spilled, cost {problem.rules.money(plan.cost)}"
    )
    yield (
        f"{len(plan.routes)} aircraft, {counted(len(plan.flights), 'leg')}, "
        f"{counted(plan.transfers, 'transfer')}; rules: {problem.rules.rules}; "
        f"selection: {outcome.selection}; solver: {outcome.solver}"
    )
    for spill in plan.spillage[:_MOST_SPILLS_LISTED]:
        extra = problem.rules.money(spill.cost_to_fly or 0, signed=True)
        price = "" if spill.cost_to_fly is None else f" (flying them: {extra})"
        why = f"{spill.reason}{price}{spill.detail and f'. {spill.detail}'}"
        place = spill.waits_at and f" at {spill.waits_at}"
        yield f"Waiting{place}: {spill.passengers} of {spill.request_id}, {why}"
    if (more := len(plan.spillage) - _MOST_SPILLS_LISTED) > 0:
        yield f"Waiting: passengers of {counted(more, 'more request')}"
    if has_cargo(problem):
        yield from _cargo_summary(problem, plan)
    yield from (f"Offer: {offer_sentence(problem.rules, offer)}" for offer in outcome.offers)
    yield from filter(None, [free_sentence(problem, outcome)])
    yield from (f"Warning: {warning}" for warning in outcome.warnings)
    yield from (f"Note: {note}" for note in (*outcome.notes, bound_sentence(outcome)) if note)
    yield from map(command_for, outcome.advice)


def _cargo_summary(problem: Problem, plan: Plan) -> Iterator[str]:
    cargo = cargo_totals(problem, plan)
    carried = f" ({shown(cargo.carried_in)} kg carried over)" if cargo.carried_in else ""
    yield f"Cargo: {shown(cargo.flown)} of {shown(cargo.flown + cargo.waiting)} kg flies{carried}"
    for left in plan.cargo_left[:_MOST_SPILLS_LISTED]:
        weight = shown(left.pieces * problem.request[left.request_id].piece_kg)
        why = f"{left.reason}{left.detail and f'. {left.detail}'}"
        place = left.waits_at and f" at {left.waits_at}"
        yield f"Waiting{place}: {weight} kg of {left.request_id}, {why}"
    if (more := len(plan.cargo_left) - _MOST_SPILLS_LISTED) > 0:
        yield f"Waiting: cargo of {counted(more, 'more request')}"
