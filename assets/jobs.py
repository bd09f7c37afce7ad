"""The job that plans a day, and running it in this process."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import dagster as dg
from dagster._core.errors import DagsterAssetCheckFailedError

from unhas_pipeline.domain.errors import faulty_plan_error

from .channel import Span
from .connections import kept_open
from .daily import JOB_NAME, Steps, airports, daily_assets, fleet
from .history import dagster_home, fail_abandoned_runs

QUIET: dict[str, Any] = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
"""The config of a run whose command does the printing."""


def day_partitions(
    timezone: str, last_day: date | None, first: date, reach: date
) -> dg.PartitionsDefinition:
    """The chain's days, at least up to tomorrow and up to `reach`, but not past its end."""
    today = datetime.now(ZoneInfo(timezone)).date()
    ahead = max((max(first, reach) - today).days + 1, 2)
    if last_day and last_day < today + timedelta(ahead):
        end = max(last_day, first) + timedelta(1)
        return dg.DailyPartitionsDefinition(
            str(first), str(end), timezone=timezone, end_offset=max((end - today).days, 0)
        )
    return dg.DailyPartitionsDefinition(str(first), timezone=timezone, end_offset=ahead)


def planning_definitions(days: dg.PartitionsDefinition, pipeline: Any) -> dg.Definitions:
    """The assets and their job, on a pipeline resource."""
    daily = daily_assets(days)
    return dg.Definitions(
        assets=[
            airports,
            fleet,
            *(a for a in daily if not isinstance(a, dg.AssetChecksDefinition)),
        ],
        asset_checks=[a for a in daily if isinstance(a, dg.AssetChecksDefinition)],
        jobs=[dg.define_asset_job(JOB_NAME, description="Plan and publish one day.")],
        resources={"pipeline": pipeline},
        executor=dg.in_process_executor,
    )


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raise what stopped a run in this process as it was, without Dagster's wrapping."""
    try:
        yield
    except dg.DagsterExecutionInterruptedError:
        raise KeyboardInterrupt from None
    except dg.DagsterUserCodeExecutionError as wrapped:
        raise wrapped.user_exception from None


class DayRunner:
    """Materialises days in this process, on a pipeline that is already open."""

    def __init__(self, pipeline: Steps, instance: dg.DagsterInstance, span: Span) -> None:
        self._pipeline, self._instance = pipeline, instance
        days = day_partitions(span.timezone, span.last_day, span.first, span.reach)
        resource = dg.ResourceDefinition.hardcoded_resource(pipeline)
        self._job = planning_definitions(days, resource).resolve_job_def(JOB_NAME)

    def run(self, day: date) -> None:
        """Run the job for a day, raising whatever stops it."""
        try:
            with kept_open(), plain_errors():
                self._job.execute_in_process(QUIET, self._instance, partition_key=str(day))
        except DagsterAssetCheckFailedError:
            raise faulty_plan_error(day, self._pipeline.check(day)) from None


@contextmanager
def day_runner(pipeline: Steps, span: Span) -> Iterator[DayRunner]:
    """A runner whose runs the UI will show."""
    with dg.DagsterInstance.from_config(str(dagster_home(span.state))) as instance:
        fail_abandoned_runs(instance)
        yield DayRunner(pipeline, instance, span)
