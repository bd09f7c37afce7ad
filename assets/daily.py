"""The assets that plan, publish and record a day."""

from typing import Any

import dagster as dg

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import FaultyPlanError, NoDraftError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.network import Airport
from unhas_pipeline.inputs.day import Tables, Weights, read_inputs, weigh
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.planning.day import faults_of
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.day_folders import day_folder
from unhas_pipeline.publishing.publication import OvertakenError
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse import tables

from . import metadata
from .backfills import PLAN_KEY, PUBLISHED_KEY
from .resources import plainly
from .sources import Events, day_of, validated_asset, validating

JOB_NAME = "plan_day"
ACTUAL_KEY = "actual_day"
DAILY_KEYS = ("validated_requests", "carryover", "mgh_weights", PLAN_KEY, PUBLISHED_KEY)
"""The assets that plan a day, in order."""
_OVERTAKEN = "Another run has published {day} meanwhile, and its plan stands."
Steps = dg.ResourceParam[Pipeline]
Context = dg.AssetExecutionContext
# Dagster refuses a cycle from `actual_day` to the next `carryover`. It also backfills an asset
# that needs its own day before in runs apart, so the edge is on the one asset that may trail.
_DAY_BEFORE = dg.AssetDep(
    ACTUAL_KEY, partition_mapping=dg.TimeWindowPartitionMapping(start_offset=-1, end_offset=-1)
)


def carryover(
    context: Context, pipeline: Steps, validated_requests: list[Request], fleet: list[Lease]
) -> Events:
    """What the day before hands on as flown: who waits, where aircraft stand, and their hours."""
    day = day_of(context)
    with plainly():
        is_settled = pipeline.order.only_due or (
            pipeline.order.overdue and day not in drafts.days(pipeline.paths)
        )
        if is_settled and pipeline.is_current(day):  # without this asset the others are skipped
            context.log.info(f"{day} is published and current, and is left as it is.")
            return
        handover = pipeline.handover(day)
    yield dg.Output(handover, metadata=metadata.of_handover(handover, validated_requests, fleet))


def mgh_weights(
    context: Context, pipeline: Steps, carryover: Handover, fleet: list[Lease]
) -> dg.Output[Weights]:
    """The factor on each aircraft's cost, from its hours this month."""
    with plainly():
        weights = weigh(pipeline.folder, day_of(context), fleet, carryover)
    return dg.Output(weights, metadata=metadata.of_weights(weights))


def optimised_plan(
    context: Context,
    pipeline: Steps,
    airports: list[Airport],
    fleet: list[Lease],
    validated_requests: list[Request],
    carryover: Handover,
    mgh_weights: Weights,
) -> dg.Output[Draft]:
    """The draft: the plan chosen from the tabu search's front, seated and timed by MILP."""
    day, given = day_of(context), Tables(airports, fleet, validated_requests, mgh_weights)
    with plainly():
        try:
            draft = pipeline.plan(read_inputs(pipeline.folder, day, carryover, given), carryover)
        except FaultyPlanError as error:
            key, name = context.asset_key, can_be_flown.__name__
            verdict = dg.AssetCheckEvaluation(key, name, False, description=str(error))
            context.instance.report_runless_asset_event(verdict)
            raise
        selected = context.run.asset_selection
        goes_on = not selected or dg.AssetKey(PUBLISHED_KEY) in selected
        if pipeline.stops_at_draft(day) or not goes_on:
            draft = pipeline.save(draft)
    for caveat in draft.handover.caveats:
        context.log.warning(caveat)
    return dg.Output(
        draft, metadata=metadata.of_draft(draft, drafts.folder_of(pipeline.paths, day))
    )


def can_be_flown(
    context: dg.AssetCheckExecutionContext, pipeline: Steps, optimised_plan: Draft | None
) -> dg.AssetCheckResult:
    """Every rule, checked without any code of the search or the MILP."""
    day = day_of(context)
    with plainly():
        faults = faults_of(optimised_plan.planned if optimised_plan else pipeline.published(day))
    verdict = "\n".join(faults) or "No rule is broken."
    return dg.AssetCheckResult(passed=not faults, description=verdict, metadata={"day": str(day)})


def published_schedule(context: Context, pipeline: Steps, optimised_plan: Draft | None) -> Events:
    """Publish the draft as it is, to the warehouse and to `published/`. One row is a leg."""
    day, draft = day_of(context), optimised_plan
    with plainly():
        needs_draft = pipeline.order.approved_by or not pipeline.is_current(day)
        if draft is None and needs_draft and not pipeline.is_finished(day):
            raise NoDraftError(day)
        if draft and pipeline.stops_at_draft(day):
            if pipeline.order.only_due and pipeline.is_current(day):
                context.log.info(_OVERTAKEN.format(day=day))
                return
            context.log.info(f"The draft waits. To publish it: unhas approve {day} --by NAME")
            return
        try:
            planned = pipeline.publish(draft) if draft else pipeline.published(day)
        except OvertakenError:
            if not (pipeline.order.only_due and pipeline.is_current(day)):
                raise
            context.log.info(_OVERTAKEN.format(day=day))
            return
    yield dg.Output(
        None, metadata=metadata.of_publication(planned, day_folder(pipeline.paths, day))
    )


def actual_day(context: Context, pipeline: Steps) -> Events:
    """The plan after its records and downtimes. The next day rests on it. One row is a leg."""
    yield from validating(context, lambda: pipeline.record(day_of(context)), metadata.of_actual)


def daily_assets(days: dg.PartitionsDefinition, pool: str) -> list[Any]:
    """The assets of a day. The pool lets one run at a time work on the warehouse."""
    daily: dict[str, Any] = {"partitions_def": days, "pool": pool}
    planning = {"group_name": "planning", "io_manager_key": "passing", **daily}
    stored: dict[str, Any] = {"group_name": "planning", "kinds": {"duckdb"}}
    downtimes = ["outages", "closures", "register"]
    legs = metadata.columns_of(tables.PLANNED_FLIGHTS) | metadata.of_all_days()
    flown = {"description": actual_day.__doc__, "metadata": metadata.columns_of(tables.FLIGHTS)}
    return [
        dg.asset(output_required=False, **planning)(carryover),
        dg.asset(deps=["actual_hours"], **planning)(mgh_weights),
        dg.asset(deps=[*downtimes, "overrides", "records"], **planning)(optimised_plan),
        dg.asset_check(asset="optimised_plan", blocking=True)(can_be_flown),
        dg.asset(metadata=legs, output_required=False, **(planning | stored))(published_schedule),
        validated_asset(
            ACTUAL_KEY,
            stored | flown,
            deps=[PUBLISHED_KEY, _DAY_BEFORE, "records", *downtimes],
            **daily,
        )(actual_day),
    ]
