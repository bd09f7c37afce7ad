"""Finding the plan that a day has already."""

from dataclasses import replace

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.planning.day import Earlier
from unhas_pipeline.publishing import approval
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection


def earlier_of(
    db: Connection, inputs: DayInputs, waiting: Draft | None, *, on_draft: bool
) -> Earlier:
    """The published plan, or else the draft. `on_draft` keeps a draft of a published day too."""
    now = approval.minute_now(inputs.problem)
    if not (versions := reading.versions(db, inputs.day)):
        return Earlier(waiting.planned if waiting else None, now=now)
    earlier = Earlier(
        versions[-1],
        tuple(each.outcome.plan for each in versions),
        approval.has_begun(db, versions[-1], inputs.records),
        is_ahead=approval.is_ahead(inputs.problem),
        now=now,
    )
    is_newer = (
        waiting and waiting.replaces == len(versions) and not (waiting.begun or earlier.begun)
    )
    return (
        replace(earlier, planned=waiting.planned) if waiting and is_newer and on_draft else earlier
    )
