"""Running the study's job for `unhas study`, with a history of its own that is thrown away."""

import tempfile
from collections.abc import Mapping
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
        tempfile.TemporaryDirectory(dir=work.resolve()) as home,
        dg.DagsterInstance.local_temp(home, {"telemetry": {"enabled": False}}) as instance,
        dg.execute_job(dg.reconstructable(standalone_job), instance, run_config) as result,
    ):
        if not result.success:
            raise UnhasError(f"The study failed: {run_cause(instance, result.run_id)}")
        return result.output_for_node(write_study.name)
