"""Finding the plan that a day has already."""

from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.planning.day import ExistingPlans
from unhas_pipeline.publishing import approval
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection


def existing_plans(
    db: Connection, inputs: DayInputs, waiting: Draft | None, *, on_draft: bool
) -> ExistingPlans:
    """The published plan, or else the draft. `on_draft` keeps a draft of a published day too."""
    now = approval.minute_now(inputs.problem)
    if not (versions := reading.versions(db, inputs.day)):
        return ExistingPlans(waiting.planned if waiting else None, now=now)
    existing = ExistingPlans(
        versions[-1],
        tuple(each.outcome.plan for each in versions),
        approval.has_begun(db, versions[-1], inputs.records),
        is_ahead=approval.is_ahead(inputs.problem),
        now=now,
    )
    is_newer = (
        waiting and waiting.replaces == len(versions) and not (waiting.begun or existing.begun)
    )
    return (
        replace(existing, planned=waiting.planned)
        if waiting and is_newer and on_draft
        else existing
    )
