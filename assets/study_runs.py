"""Where a study's steps run, and keeping its runs out of the way of the plans."""

import os

import dagster as dg

from unhas_pipeline.domain.errors import UnhasError

from .internals import NO_RETRIES

STUDY_JOB = "fleet_study"
_BROKER, _BACKEND = "CELERY_BROKER_URL", "CELERY_RESULT_BACKEND"
_AT_WORK = [dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]
_CELERY = f"Send the steps to Celery workers, through the broker that {_BROKER} names."


@dg.executor(config_schema={"celery": dg.Field(bool, default_value=False, description=_CELERY)})
def executor(context: dg.InitExecutorContext) -> dg.Executor:
    """The run's own process, in which each scenario uses two cores, or else Celery's workers."""
    if context.executor_config["celery"]:
        return celery_executor()
    in_process = dg.in_process_executor.executor_creation_fn
    assert in_process
    return in_process(context._replace(executor_config={"retries": {"disabled": {}}}))


def celery_executor() -> dg.Executor:
    """The addresses come from the environment, so that no password is in a run's config."""
    try:
        from .workers import PatientExecutor
    except ImportError:
        raise UnhasError(
            'Celery is not installed. Install it with: pip install ".[celery]"'
        ) from None
    if not (os.environ.get(_BROKER) and os.environ.get(_BACKEND)):
        raise UnhasError(f"Set {_BROKER} and {_BACKEND} as the workers have them.")
    return PatientExecutor(NO_RETRIES, os.environ[_BROKER], os.environ[_BACKEND])


def refuse_to_hold_up_plans(instance: dg.DagsterInstance) -> None:
    """Stop a study that has taken the last place in a run queue of the user's own making."""
    queue = instance.get_concurrency_config().run_queue_config
    studies = instance.get_runs_count(dg.RunsFilter(job_name=STUDY_JOB, statuses=_AT_WORK))
    if queue and 0 < queue.max_concurrent_runs <= studies:
        raise UnhasError(
            "A study would hold up the nightly plan. In DAGSTER_HOME's dagster.yaml, set "
            "max_concurrent_runs to -1 and keep the pools' limit of 1; or use `unhas study`."
        )


def fail_superseded(instance: dg.DagsterInstance, run_id: str) -> None:
    """Close the runs of the same study that have been silent since this one began."""
    [own] = instance.get_run_records(dg.RunsFilter(run_ids=[run_id]))
    for run in instance.get_runs(dg.RunsFilter(job_name=STUDY_JOB, statuses=_AT_WORK)):
        if run.run_id != run_id and run.run_config.get("ops") == own.dagster_run.run_config["ops"]:
            latest = instance.get_records_for_run(run.run_id, limit=1, ascending=False).records
            if all(record.timestamp < (own.start_time or 0) for record in latest):
                instance.report_run_failed(run, f"It was killed; run {run_id} finished its study.")
