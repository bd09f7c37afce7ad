"""The job that plans a day, and running it in this process."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

import dagster as dg
from dagster._core.errors import DagsterAssetCheckFailedError

from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.pipeline.steps import Pipeline, faulty_plan_error

from .daily import JOB_NAME, airports, daily_assets, fleet
from .history import dagster_home, fail_abandoned_runs


def day_partitions(settings: Settings, first: date, reach: date) -> dg.PartitionsDefinition:
    """The chain's days, at least up to tomorrow and up to `reach`, but not past its end."""
    today = datetime.now(ZoneInfo(settings.timezone)).date()
    ahead = max((max(first, reach) - today).days + 1, 2)
    if settings.last_day and settings.last_day < today + ahead * ONE_DAY:
        end = max(settings.last_day, first) + ONE_DAY
        return dg.DailyPartitionsDefinition(
            str(first), str(end), timezone=settings.timezone, end_offset=max((end - today).days, 0)
        )
    return dg.DailyPartitionsDefinition(str(first), timezone=settings.timezone, end_offset=ahead)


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


class DayRunner:
    """Materialises days in this process, on a pipeline that is already open."""

    def __init__(
        self, pipeline: Pipeline, instance: dg.DagsterInstance, first: date, last: date
    ) -> None:
        self._pipeline, self._instance = pipeline, instance
        days = day_partitions(pipeline.folder.settings, first, last)
        resource = dg.ResourceDefinition.hardcoded_resource(pipeline)
        self._job = planning_definitions(days, resource).resolve_job_def(JOB_NAME)

    def run(self, day: date) -> None:
        """Run the job for a day, raising whatever stops it."""
        quiet = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
        try:
            self._job.execute_in_process(quiet, self._instance, partition_key=str(day))
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
        except dg.DagsterUserCodeExecutionError as wrapped:
            raise wrapped.user_exception from None
        except DagsterAssetCheckFailedError:
            raise faulty_plan_error(day, self._pipeline.check(day)) from None


@contextmanager
def day_runner(pipeline: Pipeline, first: date, last: date) -> Iterator[DayRunner]:
    """A runner whose runs the UI will show."""
    with dg.DagsterInstance.from_config(str(dagster_home(pipeline.store.site.state))) as instance:
        fail_abandoned_runs(instance)
        yield DayRunner(pipeline, instance, first, last)
