"""Every name of Dagster's that we use and that is not public. A test shows if a release has them.

It has no public way to read ticks or pools, to serve other pages on its port, or to send a step
to Celery again.
"""

import json
import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from subprocess import Popen
from typing import Any

import dagster as dg
from dagster._core.execution.retries import RetryMode
from dagster._core.scheduler.instigation import TickStatus

DAEMON = "dagster._daemon"
NO_RETRIES = RetryMode.DISABLED
_ENDED = [TickStatus.FAILURE, TickStatus.SUCCESS, TickStatus.SKIPPED]


def failed_ticks(instance: dg.DagsterInstance) -> dict[str, Any]:
    """By name, the latest tick of each of our schedules and sensors, where it has failed."""
    return {
        state.instigator_name: tick
        for state in instance.all_instigator_state()
        if state.instigator_name in ("nightly_plan", "watch_inputs", "report_failures")
        for tick in instance.get_ticks(
            state.instigator_origin_id, state.selector_id, limit=1, statuses=_ENDED
        )
        if tick.status == TickStatus.FAILURE
    }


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


@contextmanager
def services(instance: dg.DagsterInstance, workspace: Path) -> Iterator[tuple[Any, Popen[bytes]]]:
    """The UI's Starlette application and the daemon, on one code server as in `dagster dev`."""
    from dagster._cli.proxy_server_manager import ProxyServerManager
    from dagster._core.workspace.context import WorkspaceProcessContext
    from dagster._core.workspace.load_target import WorkspaceFileTarget
    from dagster_shared import ipc
    from dagster_webserver.app import create_app_from_workspace_process_context

    with (
        ProxyServerManager(instance, WorkspaceFileTarget([str(workspace)]), "warning") as server,
        tempfile.TemporaryDirectory() as folder,
    ):
        shared = Path(folder) / "workspace.yaml"
        shared.write_text(json.dumps({"load_from": server.get_code_server_specs()}))
        listening, telling = ipc.get_ipc_shutdown_pipe()
        options = ["-w", str(shared), "--log-level", "warning", "--shutdown-pipe", str(listening)]
        daemon = ipc.open_ipc_subprocess(
            [sys.executable, "-m", DAEMON, "run", *options], pass_fds=[listening]
        )
        try:
            target = WorkspaceFileTarget([str(shared)])
            with WorkspaceProcessContext(instance, target, dg.__version__) as context:
                yield create_app_from_workspace_process_context(context, "", 2000), daemon
        finally:
            ipc.send_ipc_shutdown_message(telling)
            daemon.wait()
