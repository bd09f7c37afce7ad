"""Dagster's own record of runs: where it lives, and keeping it true to the warehouse."""

import os
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import dagster as dg

from unhas_pipeline import bundled
from unhas_pipeline.pipeline.publication import day_folder
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.store import Store

from . import metadata
from .daily import ACTUAL_KEY, DAILY_KEYS, JOB_NAME

_DAYS_AT_ONCE = 40
_PATIENCE_SECONDS = 120


def dagster_home(state: Path) -> Path:
    """`DAGSTER_HOME`, or a folder beside the warehouse. It gets our settings if it has none."""
    home = Path(os.environ.get("DAGSTER_HOME") or state / "dagster").expanduser()
    if not home.exists():
        home.parent.mkdir(parents=True, exist_ok=True)
        # Made aside, because a kill while Dagster creates its tables would leave them unusable.
        with tempfile.TemporaryDirectory(dir=home.parent, suffix=".tmp") as aside:
            new = Path(aside) / "home"
            new.mkdir()
            shutil.copyfile(bundled("dagster.yaml"), new / "dagster.yaml")
            with dg.DagsterInstance.from_config(str(new)) as instance:
                (
                    instance.get_runs(limit=1),
                    instance.all_asset_keys(),
                    instance.all_instigator_state(),
                )
            with suppress(OSError):  # another process was quicker
                new.rename(home)
    ours, its = bundled("dagster.yaml").read_bytes(), home / "dagster.yaml"
    as_first_released = ours.partition(b"python_logs:")[0]
    if not its.exists() or its.read_bytes() == as_first_released:
        its.write_bytes(ours)
    return home


def fail_abandoned_runs(instance: dg.DagsterInstance) -> None:
    """Fail our runs whose process was killed, or they would hold up the queue for ever.

    The caller has the store's lock, so no such run is at work. One that has started no step may
    just be waiting for the lock, and is given some time.
    """
    ours = {"airports", "fleet", *DAILY_KEYS, ACTUAL_KEY}
    for record in instance.get_run_records(dg.RunsFilter(statuses=[dg.DagsterRunStatus.STARTED])):
        run = record.dagster_run
        assets = {key.to_user_string() for key in run.asset_selection or ()}
        overdue = time.time() - (record.start_time or 0) > _PATIENCE_SECONDS
        is_ours = run.job_name == JOB_NAME or assets & ours
        if is_ours and (overdue or instance.get_run_step_stats(run.run_id)):
            instance.report_run_failed(run, "The process of this run was killed.")


def record_published_days(instance: dg.DagsterInstance, store: Store) -> bool:
    """Show some of the days that were planned without this instance, and say if that was all.

    Those are, for one, the days that the CLI planned before a plain `dagster dev`.
    """
    shown = instance.get_materialized_partitions(dg.AssetKey(DAILY_KEYS[-1]))
    unseen = [day for day in reading.statuses(store.db) if str(day) not in shown]
    if unseen and not shown:
        for key in ("airports", "fleet"):
            instance.report_runless_asset_event(dg.AssetMaterialization(key))
    for day in unseen[-_DAYS_AT_ONCE:]:
        planned = reading.published_day(store.db, day)
        assert planned is not None
        details = metadata.of_publication(planned, day_folder(store.site, day))
        for key in (*DAILY_KEYS, ACTUAL_KEY):
            event = dg.AssetMaterialization(
                key,
                description="Found in the warehouse.",
                partition=str(day),
                metadata=details if key == DAILY_KEYS[-1] else None,
            )
            instance.report_runless_asset_event(event)
    return len(unseen) <= _DAYS_AT_ONCE
