"""Every name of Dagster's that we use and that is not public. A test shows if a release has them.

It has no public way to read ticks, heartbeats, backfills or pools, to serve other pages on its
port, to reload its code, to know who launches a run, or to send a step to Celery again.
"""

import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.execution.retries import RetryMode
from dagster._core.scheduler.instigation import InstigatorStatus, TickStatus

Tags = Mapping[str, str]
DAEMON = "dagster._daemon"
NO_RETRIES = RetryMode.DISABLED
_RELOAD_SECONDS = 600
_ENDED = [TickStatus.FAILURE, TickStatus.SUCCESS, TickStatus.SKIPPED]


def failed_ticks(instance: dg.DagsterInstance) -> dict[str, Any]:
    """Give the latest tick of each of our schedules and sensors, by name, where it has failed."""
    return {
        state.instigator_name: tick
        for state in instance.all_instigator_state()
        if state.instigator_name in ("nightly_plan", "watch_inputs", "report_failures")
        for tick in instance.get_ticks(
            state.instigator_origin_id, state.selector_id, limit=1, statuses=_ENDED
        )
        if tick.status == TickStatus.FAILURE
    }


def sensor_ticks(instance: dg.DagsterInstance, name: str, limit: int) -> dict[int, bool] | None:
    """Whether each of a sensor's last ticks went well, newest first. None if it is switched off."""
    for state in instance.all_instigator_state():
        if state.instigator_name == name:
            ids = state.instigator_origin_id, state.selector_id
            ticks = instance.get_ticks(*ids, limit=limit, statuses=_ENDED)
            went_well = {tick.tick_id: tick.status != TickStatus.FAILURE for tick in ticks}
            return None if state.status == InstigatorStatus.STOPPED else went_well
    return {}


def heartbeats(instance: dg.DagsterInstance) -> dict[str, float | None]:
    """The time of the last heartbeat of each of the daemon's threads, if it has had one."""
    beats = instance.get_daemon_heartbeats()
    return {
        thread: beats[thread].timestamp if thread in beats else None
        for thread in instance.get_required_daemon_types()
    }


def backfill_days(instance: dg.DagsterInstance, backfill_id: str, asset: str) -> list[str]:
    """The partitions of an asset that a backfill of assets, or of a job that has it, is to make."""
    backfill = instance.get_backfill(backfill_id)
    if backfill is None or backfill.asset_backfill_data is None:
        return [*(backfill.partition_names or ())] if backfill else []
    subsets = backfill.asset_backfill_data.target_subset.partitions_subsets_by_asset_key
    subset = subsets.get(dg.AssetKey(asset))
    return [*subset.get_partition_keys()] if subset else []


def pools_of(run: dg.DagsterRun) -> set[str]:
    """The pools of a run's steps."""
    return {*(run.run_op_concurrency.all_pools or ())} if run.run_op_concurrency else set()


def celery_steps() -> tuple[Any, Any]:
    """The loop of dagster-celery's executor, and how it sends a step."""
    from dagster_celery.core_execution_loop import core_celery_execution_loop
    from dagster_celery.executor import _submit_task

    return core_celery_execution_loop, _submit_task


@contextmanager
def held_open(home: Path, *run_ids: str) -> Iterator[None]:
    """Be an idle reader of a home's SQLite files. Each is in WAL mode, as Dagster would make it.

    Dagster opens a file for each event, and SQLite waits for the disk when its last reader goes.
    """
    runs = home / "history" / "runs"
    files = [runs.with_suffix(".db"), *(runs / f"{name}.db" for name in ("index", *run_ids))]
    with ExitStack() as stack:
        for file in files if runs.is_dir() else ():
            reader = stack.enter_context(closing(sqlite3.connect(file)))
            reader.executescript("PRAGMA journal_mode = WAL; PRAGMA schema_version")
        yield


def code_server_answers(address: Mapping[str, Any]) -> bool:
    """Whether a code server listens at a socket, or at a host and port."""
    from dagster._core.errors import DagsterUserCodeUnreachableError
    from dagster._grpc.client import DagsterGrpcClient

    try:
        DagsterGrpcClient(**address).ping("")
    except DagsterUserCodeUnreachableError:
        return False
    return True


def reload_code(address: Mapping[str, Any]) -> None:
    """Let a code server load the definitions again. The UI and the daemon notice that."""
    from dagster._grpc.client import DagsterGrpcClient

    DagsterGrpcClient(**address).reload_code(timeout=_RELOAD_SECONDS)


@contextmanager
def webserver(workspace: Path, retag: Callable[[Tags], Tags]) -> Iterator[Any]:
    """The UI's Starlette application. Whatever it launches gets its tags through `retag`."""
    from dagster._core.workspace.context import WorkspaceProcessContext
    from dagster._core.workspace.load_target import WorkspaceFileTarget
    from dagster_webserver.app import create_app_from_workspace_process_context

    target = WorkspaceFileTarget([str(workspace)])
    with (
        dg.DagsterInstance.get() as instance,
        WorkspaceProcessContext(instance, target, dg.__version__) as context,
    ):
        _retag_launches(instance.run_storage, retag)
        yield create_app_from_workspace_process_context(context, "", 2000)


def _retag_launches(storage: Any, retag: Callable[[Tags], Tags]) -> None:
    """Every way to launch ends in one of these writes. A backfill's runs take over its tags."""

    def of_backfill(write: Callable[[Any], None]) -> Callable[[Any], None]:
        def retagging(backfill: Any) -> None:
            is_launched = backfill.status.value == "REQUESTED"
            write(backfill._replace(tags=retag(backfill.tags)) if is_launched else backfill)

        return retagging

    add_run = storage.add_run
    storage.add_run = lambda run: add_run(run.with_tags(retag(run.tags)))
    storage.add_backfill = of_backfill(storage.add_backfill)
    storage.update_backfill = of_backfill(storage.update_backfill)  # which resumes one
