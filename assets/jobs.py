"""The job that plans a day, and running it in this process."""

import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import dagster as dg

from unhas_pipeline.domain import clock
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.warehouse.store import WarehousePaths

from .daily import ACTUAL_KEY, JOB_NAME, PUBLISHED_KEY, daily_assets
from .history import open_history, pool_of
from .internals import held_open
from .outdated import is_current
from .resources import Operation, PipelineResource, RunIOManagerFactory
from .sources import source_assets

QUIET: dict[str, Any] = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
"""The config of a run whose command does the printing."""


def planning_definitions(
    operation: Operation, settings: Settings, first: date | None, reach: date | None
) -> dg.Definitions:
    """The assets and their job, for days from the first to at least tomorrow and `reach`."""
    days, pool = _partitions(settings, first, reach), pool_of(operation.paths)
    parts = [*source_assets(days, pool), *daily_assets(days, pool), is_current]
    pipeline = PipelineResource(operation=operation)
    return dg.Definitions(
        assets=[part for part in parts if not isinstance(part, dg.AssetChecksDefinition)],
        asset_checks=[part for part in parts if isinstance(part, dg.AssetChecksDefinition)],
        jobs=[dg.define_asset_job(JOB_NAME, description="Plan and publish one day.")],
        resources={"pipeline": pipeline, "passing": RunIOManagerFactory(pipeline=pipeline)},
        executor=dg.in_process_executor,
    )


def _partitions(
    settings: Settings, first: date | None, reach: date | None
) -> dg.PartitionsDefinition:
    zone, last = settings.timezone, settings.last_day
    today = clock.today(zone)
    first = first or today
    ahead = max((max(first, reach or today) - today).days + 1, 2)
    if last and last < today + timedelta(ahead):
        end = max(last, first) + timedelta(1)
        return dg.DailyPartitionsDefinition(
            str(first), str(end), timezone=zone, end_offset=max((end - today).days, 0)
        )
    return dg.DailyPartitionsDefinition(str(first), timezone=zone, end_offset=ahead)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raise what stopped a run in this process as it was, without Dagster's wrapping."""
    try:
        yield
    except dg.DagsterExecutionInterruptedError:
        raise KeyboardInterrupt from None
    except dg.Failure as failure:
        raise failure.__context__ or UnhasError(str(failure.description)) from None
    except dg.DagsterUserCodeExecutionError as wrapped:
        raise wrapped.user_exception from None


def approve(data: Path, paths: WarehousePaths, day: date, name: str) -> None:
    """Publish a draft as a run."""
    folder = DataFolder(data)
    runner = DayRunner(Operation(data, paths, folder), folder.settings, day, day)
    runner.run(day, {"approved_by": name}, {}, PUBLISHED_KEY, ACTUAL_KEY)


class DayRunner:
    """Runs the job for a command, in the history that the UI shows."""

    def __init__(self, operation: Operation, settings: Settings, first: date, last: date) -> None:
        self._paths = operation.paths
        self._job = planning_definitions(operation, settings, first, last).resolve_job_def(JOB_NAME)

    def run(
        self, day: date, config: Mapping[str, Any], tags: Mapping[str, str], *assets: str
    ) -> set[str]:
        """Materialise a day, or some assets of it, and return those that were not skipped."""
        run_config = {**QUIET, "resources": {"pipeline": {"config": config}}}
        selection = [*map(dg.AssetKey, assets)] or None
        run_id = str(uuid.uuid4())
        with (
            open_history(self._paths) as instance,
            held_open(Path(instance.root_directory), run_id),
            plain_errors(),
        ):
            result = self._job.execute_in_process(
                run_config, instance, str(day), asset_selection=selection, tags=tags, run_id=run_id
            )
        return {
            e.asset_key.path[0] for e in result.get_asset_materialization_events() if e.asset_key
        }
