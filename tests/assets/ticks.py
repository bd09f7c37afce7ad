"""The daemon's work on a real instance, one tick or run at a time."""

import time
from datetime import datetime, timedelta

import dagster as dg
from dagster._core.remote_origin import (
    RegisteredCodeLocationOrigin,
    RemoteInstigatorOrigin,
    RemoteRepositoryOrigin,
)
from dagster._core.scheduler import instigation
from dagster._utils.error import SerializableErrorInfo
from unhas_pipeline.assets.definitions import build_definitions
from unhas_pipeline.assets.jobs import QUIET

from unhas_pipeline.warehouse.store import WarehousePaths


class Daemon:
    """Like the real one it loads its definitions once, and never runs a sensor's key twice."""

    def __init__(self, space, instance):
        self.space, self.instance = space, instance
        self.repository = self._load().get_repository_def()
        self.cursor, self.spent, self.skipped = None, set(), None

    def _load(self):
        return build_definitions(self.space.data, WarehousePaths(self.space.warehouse))

    def night_before(self, day):
        """The requests of the schedule's tick."""
        evening = datetime(day.year, day.month, day.day, 17) - timedelta(1)
        context = dg.build_schedule_context(self.instance, evening, repository_def=self.repository)
        with context:
            return (
                self.repository.get_schedule_def("nightly_plan").evaluate_tick(context).run_requests
            )

    def watch(self):
        """The new requests of a tick of the sensor."""
        context = dg.build_sensor_context(
            self.instance, self.cursor, repository_def=self.repository
        )
        with context:
            result = self.repository.get_sensor_def("watch_inputs").evaluate_tick(context)
        self.cursor, self.skipped = result.cursor, result.skip_message
        new = [request for request in result.run_requests if request.run_key not in self.spent]
        self.spent |= {request.run_key for request in new}
        return new

    def run(self, requests, assets=(), **config):
        """Run them, each on definitions of its own as in a new process, and say which succeed."""
        job = self._load().resolve_job_def("plan_day")
        return [
            job.execute_in_process(
                {**QUIET, "resources": {"pipeline": {"config": config}}},
                self.instance,
                request.partition_key,
                raise_on_error=False,
                tags=request.tags,
                asset_selection=[*map(dg.AssetKey, assets)] or None,
            ).success
            for request in requests
        ]

    def leave(self, requests, status=dg.DagsterRunStatus.STARTED):
        """Leave a run's record behind, by default as a kill does."""
        [request] = requests
        job = self.repository.get_job("plan_day")
        return self.instance.create_run_for_job(job, tags=request.tags, status=status)

    def fail_tick(self, name, message):
        """Record a tick as the daemon does when it fails outside the project's code."""
        repository = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin("unhas"), "__repository__")
        kind = instigation.InstigatorType["SCHEDULE" if name == "nightly_plan" else "SENSOR"]
        state = instigation.InstigatorState(
            RemoteInstigatorOrigin(repository, name),
            kind,
            instigation.InstigatorStatus.RUNNING,
            instigation.ScheduleInstigatorData("0 17 * * *") if name == "nightly_plan" else None,
        )
        self.instance.add_instigator_state(state)
        self.instance.create_tick(
            instigation.TickData(
                state.instigator_origin_id,
                name,
                kind,
                instigation.TickStatus.FAILURE,
                time.time(),
                error=SerializableErrorInfo(f"Error: {message}", [], "Error"),
                selector_id=state.selector_id,
            )
        )
