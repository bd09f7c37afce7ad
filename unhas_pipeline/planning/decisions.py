"""Planning a day although some of the desk's decisions have become impossible."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import OverridesError, UnhasError
from unhas_pipeline.domain.outcome import Notices, PlannedDay
from unhas_pipeline.domain.overrides import Decision
from unhas_pipeline.domain.plan import Plan

Attempt = Callable[[DayInputs], Draft]


def giving_way(inputs: DayInputs, before: Plan, attempt: Attempt) -> Draft:
    """A draft that keeps the decisions that can be kept, and names the others.

    An override in the user's own file is never set aside. `before` is the day's last plan.
    """
    kept = list(inputs.decisions)
    flown_by = {flight.number: flight.aircraft for flight in before.flights}
    while True:
        try:
            draft = attempt(inputs.deciding(kept))
            break
        except UnhasError as error:
            if not kept:
                raise
            blamed = error.subjects if isinstance(error, OverridesError) else ()
            innocent = [d for d in kept if flown_by.get(d.subject, d.subject) not in blamed]
            if innocent == kept:
                kept, draft = _one_by_one(inputs, kept, attempt)
                break
            kept = innocent
    lost = [d for d in inputs.decisions if d not in kept or has_lapsed(d, draft.planned)]
    warnings = tuple(f"This decision cannot be kept, and is set aside: {d.text}." for d in lost)
    outcome = Notices(warnings).added_to(draft.planned.outcome)
    planned = replace(draft.planned, outcome=outcome, set_aside=tuple(lost))
    return replace(draft, inputs=inputs, planned=planned)


def _one_by_one(
    inputs: DayInputs, decisions: Sequence[Decision], attempt: Attempt
) -> tuple[list[Decision], Draft]:
    """When a refusal blames none of them, start without any and add those that do no harm."""
    kept, draft = list[Decision](), attempt(inputs.deciding(()))
    for decision in decisions:
        if len(kept) + 1 < len(decisions):  # all of them together have failed already
            with suppress(UnhasError):
                draft = attempt(inputs.deciding([*kept, decision]))
                kept.append(decision)
    return kept, draft


def has_lapsed(decision: Decision, planned: PlannedDay) -> bool:
    """Whether it names a flight that the plan no longer has, or not at that time."""
    take_offs = {flight.number: flight.departure for flight in planned.outcome.plan.flights}
    gone, wanted = {flight.number for flight in planned.problem.standing}, decision.overrides
    return any(n not in gone and take_offs.get(n) != at for n, at in wanted.holds.items()) or any(
        pin.flight and pin.flight not in take_offs for pin in wanted.seats
    )
