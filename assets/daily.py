"""The assets. Each calls one step of the pipeline and reports what it did."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

import dagster as dg

from . import metadata

if TYPE_CHECKING:
    from unhas_pipeline.pipeline.steps import Pipeline as Steps
else:  # the Dagster process of `unhas plan` has no need of all that the steps import
    Steps = dg.ResourceParam[Any]

JOB_NAME = "plan_day"
NIGHTLY_TAG = "unhas/nightly"
PUBLISHED_KEY, ACTUAL_KEY = "published_schedule", "actual_day"
DAILY_KEYS = ("validated_requests", "carryover", "mgh_weights", "optimised_plan", PUBLISHED_KEY)
"""The assets that plan a day, in order."""
POOL = "warehouse"
_COMMON: dict[str, Any] = {"group_name": "planning", "kinds": {"duckdb"}, "pool": POOL}


@dg.asset(**_COMMON)
def airports(pipeline: Steps) -> dg.MaterializeResult:
    """The validated airports file. One row is an airport, airstrip or helipad."""
    return dg.MaterializeResult(metadata=metadata.of_airports(pipeline.load_airports()))


@dg.asset(deps=[airports], **_COMMON)
def fleet(pipeline: Steps) -> dg.MaterializeResult:
    """The validated fleet file. One row is a leased aircraft."""
    return dg.MaterializeResult(metadata=metadata.of_fleet(pipeline.load_fleet()))


def daily_assets(days: dg.PartitionsDefinition) -> list[dg.AssetsDefinition]:
    """The six assets of a day, and the check before it is published.

    A day's need of the day before is not declared, because Dagster refuses such a cycle. The steps
    guard it themselves, and the pool keeps runs in order.
    """
    daily: dict[str, Any] = {"partitions_def": days, **_COMMON}

    @dg.asset(deps=[airports], output_required=False, **daily)
    def validated_requests(
        context: dg.AssetExecutionContext, pipeline: Steps
    ) -> Iterator[dg.MaterializeResult]:
        """The day's new requests, validated by pandera. One row is passengers who want one trip."""
        if _is_overtaken(context, pipeline):  # without this asset, the day's others are skipped
            context.log.info(f"{_day(context)} is published and current, and is left as it is.")
            return
        yield dg.MaterializeResult(
            metadata=metadata.of_requests(pipeline.ingest(_day(context)).requests)
        )

    @dg.asset(deps=[validated_requests], **daily)
    def carryover(context: dg.AssetExecutionContext, pipeline: Steps) -> dg.MaterializeResult:
        """Those spilled the day before, who fly first today. One row is what waits of a request."""
        return dg.MaterializeResult(
            metadata=metadata.of_requests(pipeline.carry_over(_day(context)).requests)
        )

    @dg.asset(deps=[carryover, fleet], **daily)
    def mgh_weights(context: dg.AssetExecutionContext, pipeline: Steps) -> dg.MaterializeResult:
        """The factor on each aircraft's cost, from its hours this month. One row is an aircraft."""
        return dg.MaterializeResult(metadata=metadata.of_weights(pipeline.weigh(_day(context))))

    @dg.asset(deps=[validated_requests, carryover, mgh_weights, airports, fleet], **daily)
    def optimised_plan(context: dg.AssetExecutionContext, pipeline: Steps) -> dg.MaterializeResult:
        """The front that the tabu search found, and the chosen plan, seated and timed by MILP."""
        if NIGHTLY_TAG in context.run.tags:  # the night plans a published day only to repair it
            pipeline = replace(pipeline, keep=True)
        return dg.MaterializeResult(metadata=metadata.of_plan(pipeline.optimise(_day(context))))

    @dg.asset_check(asset=optimised_plan, blocking=True)
    def can_be_flown(
        context: dg.AssetCheckExecutionContext, pipeline: Steps
    ) -> dg.AssetCheckResult:
        """Every rule, checked without any code of the search or the MILP."""
        faults = pipeline.check(_day(context))
        verdict = "\n".join(faults) or "No rule is broken."
        return dg.AssetCheckResult(
            passed=not faults, description=verdict, metadata={"day": str(_day(context))}
        )

    @dg.asset(deps=[optimised_plan], metadata=metadata.of_all_days(), **daily)
    def published_schedule(
        context: dg.AssetExecutionContext, pipeline: Steps
    ) -> dg.MaterializeResult:
        """The day in the warehouse and its files in `published/`. One row is a leg."""
        return dg.MaterializeResult(
            metadata=metadata.of_publication(*pipeline.publish(_day(context)))
        )

    @dg.asset(deps=[published_schedule], **daily)
    def actual_day(context: dg.AssetExecutionContext, pipeline: Steps) -> dg.MaterializeResult:
        """The plan after its movements and cancellations, validated by pandera. One row is a leg.

        The next day's carryover, hours and start places rest on it.
        """
        return dg.MaterializeResult(metadata=metadata.of_actual(pipeline.record(_day(context))))

    return [
        validated_requests,
        carryover,
        mgh_weights,
        optimised_plan,
        can_be_flown,
        published_schedule,
        actual_day,
    ]


def _is_overtaken(context: dg.AssetExecutionContext, pipeline: Steps) -> bool:
    """Whether the night asked for a day that someone has published while the run was waiting.

    The run keeps the store's lock from here to its end. A person's re-execution always plans.
    """
    if NIGHTLY_TAG not in context.run.tags or context.run.parent_run_id:
        return False
    return pipeline.is_current(_day(context))


def _day(context: dg.AssetExecutionContext | dg.AssetCheckExecutionContext) -> date:
    return date.fromisoformat(context.op_execution_context.partition_key)
