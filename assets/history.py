"""Dagster's own record of runs: where it lives, and the runs that were killed."""

import hashlib
import os
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import dagster as dg

from unhas_pipeline import bundled

from .connections import kept_open
from .daily import ACTUAL_KEY, DAILY_KEYS, JOB_NAME

_PATIENCE_SECONDS = 120
_EARLIER_SETTINGS = ("78435f584ccc4342", "559869e5a6ff5c21")
"""How the SHA-256 of each earlier release's `dagster.yaml` begins. Such a file was not edited."""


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
            with kept_open(), dg.DagsterInstance.from_config(str(new)) as instance:
                (
                    instance.get_runs(limit=1),
                    instance.all_asset_keys(),
                    instance.all_instigator_state(),
                )
            with suppress(OSError):  # another process was quicker
                new.rename(home)
    ours, its = bundled("dagster.yaml").read_bytes(), home / "dagster.yaml"
    if not its.exists() or hashlib.sha256(its.read_bytes()).hexdigest()[:16] in _EARLIER_SETTINGS:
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
