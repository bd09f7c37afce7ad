"""Dagster's own record of runs: where it lives, which runs are ours, and which were killed."""

import os
import shutil
import tempfile
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

from unhas_pipeline import bundled
from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.warehouse.store import WarehousePaths

from .internals import held_open, pools_of

_PROCESS_TAG = "unhas/process"
_PATIENCE_SECONDS = 120
_UNDER_WAY = [dg.DagsterRunStatus[name] for name in ("QUEUED", "STARTING", "STARTED")]


def dagster_home(state: Path) -> Path:
    """`DAGSTER_HOME`, or a folder beside the warehouse. One that others use keeps its settings."""
    os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
    home = Path(os.environ.get("DAGSTER_HOME") or state / "dagster").expanduser()
    if not home.exists():
        home.parent.mkdir(parents=True, exist_ok=True)
        # Made aside, because a kill while Dagster creates its tables would leave them unusable.
        with tempfile.TemporaryDirectory(dir=home.parent, suffix=".tmp") as aside:
            new = Path(aside) / "home"
            new.mkdir(0o700)  # a run's log may quote a booking
            (new / "history/runs").mkdir(parents=True)
            shutil.copyfile(bundled("dagster.yaml"), new / "dagster.yaml")
            with held_open(new), dg.DagsterInstance.from_config(str(new)) as made:
                _ = made.get_runs(limit=1), made.all_asset_keys(), made.all_instigator_state()
            with suppress(OSError):  # another process was quicker
                new.rename(home)
    its = home / "dagster.yaml"
    if not its.exists() and (_is_own(home, state) or not any(home.iterdir())):
        shutil.copyfile(bundled("dagster.yaml"), its)
    return home


def open_history(paths: WarehousePaths) -> dg.DagsterInstance:
    """The instance in which a command's runs are recorded, for the UI to show."""
    instance = dg.DagsterInstance.from_config(str(dagster_home(paths.state)))
    fail_abandoned_runs(instance, paths)
    return instance


def pool_of(paths: WarehousePaths) -> str:
    """The pool of a warehouse's runs, by which they are known."""
    return f"warehouse_{digest_of(str(paths.warehouse))[:8]}"


def is_ours(instance: dg.DagsterInstance, run: dg.DagsterRun, paths: WarehousePaths) -> bool:
    """Whether a run is for this warehouse.

    In the warehouse's own Dagster home, every run in a pool is, even one from before a move or an
    upgrade.
    """
    pools = pools_of(run)
    return pool_of(paths) in pools or (
        bool(pools) and _is_own(instance.root_directory, paths.state)
    )


def under_way(instance: dg.DagsterInstance, paths: WarehousePaths) -> list[dg.RunRecord]:
    """Our runs that are queued or at work. A fleet study is none of them."""
    records = instance.get_run_records(dg.RunsFilter(statuses=_UNDER_WAY))
    return [record for record in records if is_ours(instance, record.dagster_run, paths)]


def mark_alive(instance: dg.DagsterInstance, run: dg.DagsterRun, paths: WarehousePaths) -> None:
    """Tie a run to a lock that this process holds until it ends."""
    lock = Path(_life(paths.state).lock_file).name
    instance.add_run_tags(run.run_id, {_PROCESS_TAG: f"{run.run_id} {lock}"})


def _lock_of(run: dg.DagsterRun) -> str | None:
    """The lock that a run is tied to. A copy of a run has its tags, but not its process."""
    owner, _, lock = run.tags.get(_PROCESS_TAG, "").partition(" ")
    return lock if owner == run.run_id else None


def fail_abandoned_runs(instance: dg.DagsterInstance, paths: WarehousePaths) -> None:
    """Fail our runs whose process was killed, or they would hold up the queue for ever.

    One that is not yet tied to its process is given some time.
    """
    for record in under_way(instance, paths):
        run, lock = record.dagster_run, _lock_of(record.dagster_run)
        if run.status != dg.DagsterRunStatus.STARTED:  # it may start at any moment, and so live
            continue
        is_late = now().timestamp() - (record.start_time or 0) > _PATIENCE_SECONDS
        is_dead = _is_free(paths.state / "processes" / lock) if lock else is_late
        latest = is_dead and instance.get_run_by_id(run.run_id)  # it may just have ended well
        if latest and latest.status == dg.DagsterRunStatus.STARTED:
            instance.report_run_failed(latest, "The process of this run was killed.")


def _is_own(home: Path | str, state: Path) -> bool:
    return Path(home).resolve() == (state / "dagster").resolve()


@cache
def _life(state: Path) -> FileLock:
    for old in state.glob("processes/*"):
        with suppress(OSError):
            if now().timestamp() - old.stat().st_mtime > _PATIENCE_SECONDS and _is_free(old):
                old.unlink()
    lock = FileLock(state / "processes" / f"{uuid.uuid4().hex}.lock", thread_local=False)
    lock.acquire()
    return lock


def _is_free(path: Path) -> bool:
    try:
        with FileLock(path, timeout=0):
            return True
    except Timeout:
        return False
