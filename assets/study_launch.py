"""Running the study's job for `unhas study`."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.study.report.writing import Summary

from .failures import run_cause
from .jobs import QUIET, plain_errors
from .study import standalone_job, write_study
from .study_runs import celery_executor


def launch(config: Mapping[str, Any], work: Path, *, celery: bool) -> Summary:
    """Run the job to its end. Celery's workers must be able to reach the folder `work`."""
    run_config = {**QUIET, "ops": {"read_study": {"config": config}}}
    if not celery:
        with plain_errors():
            return standalone_job().execute_in_process(run_config).output_for_node(write_study.name)
    celery_executor()  # refuses here in a sentence, and not in a run's log
    run_config["execution"] = {"config": {"celery": True}}
    with (
        _history(work) as instance,
        dg.execute_job(dg.reconstructable(standalone_job), instance, run_config) as result,
    ):
        if not result.success:
            raise UnhasError(f"The study failed: {run_cause(instance, result.run_id)}")
        return result.output_for_node(write_study.name)


def has_postgres() -> bool:
    """Whether `DAGSTER_HOME` has a history that workers on other machines can write to."""
    home = os.environ.get("DAGSTER_HOME")
    settings = Path(home or "").expanduser() / "dagster.yaml"
    return bool(home) and settings.is_file() and b"postgres" in settings.read_bytes().lower()


@contextmanager
def _history(work: Path) -> Iterator[dg.DagsterInstance]:
    """Open the study's Dagster instance, or else a temporary one in SQLite."""
    os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
    if not has_postgres():
        with (
            tempfile.TemporaryDirectory(dir=work.resolve()) as home,
            dg.DagsterInstance.local_temp(home, {"telemetry": {"enabled": False}}) as instance,
        ):
            yield instance
        return
    try:
        instance = dg.DagsterInstance.get()
        instance.get_runs(limit=1)
    except Exception as error:  # of Dagster's settings, its driver or the server
        cause = str(error.__cause__ or error).strip().partition("\n")[0]
        raise UnhasError(f"The PostgreSQL of DAGSTER_HOME cannot be used: {cause}") from None
    with instance:
        yield instance
