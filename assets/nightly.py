"""The schedule, and the sensors that keep the nights going without a person."""

import hashlib
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import dagster as dg

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.pipeline import calendar, publication, upkeep
from unhas_pipeline.pipeline.webhook import notify
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import BusyError, Site, open_store

from .daily import DAILY_KEYS, JOB_NAME
from .history import fail_abandoned_runs, record_published_days

NIGHTLY_TAG, UNTIL_TAG = "unhas/nightly", "unhas/until"
_SENSOR_SECONDS = 20
_CATCH_UP_AFTER_END = 31 * ONE_DAY
"""A chain that ended longer ago, like the sample, is left to backfills."""
_UNDER_WAY = [dg.DagsterRunStatus[name] for name in ("QUEUED", "STARTING", "STARTED")]


class Nightly:
    """Reads the folder afresh at every tick. The hour and the zone are those at loading."""

    def __init__(self, data: Path, site: Site, settings: Settings) -> None:
        self._data, self._site, self._loaded = data, site, settings

    def definitions(self) -> dg.Definitions:
        """The schedule and the sensors, all on by default."""
        hour, running = self._loaded.plan_at, dg.DefaultSensorStatus.RUNNING
        schedule = dg.ScheduleDefinition(
            "nightly_plan",
            description="Plans tomorrow, after any days that are missing or stale.",
            cron_schedule=f"{hour.minute} {hour.hour} * * *",
            execution_timezone=self._loaded.timezone,
            job_name=JOB_NAME,
            execution_fn=lambda context: self.plan_tomorrow(context),
            default_status=dg.DefaultScheduleStatus.RUNNING,
        )
        watcher = dg.SensorDefinition(
            "watch_inputs",
            description="Plans a failed night once its file is in, and flags changed files.",
            evaluation_fn=lambda context: self.watch(context),
            job_name=JOB_NAME,
            minimum_interval_seconds=_SENSOR_SECONDS,
            default_status=running,
        )

        @dg.run_failure_sensor(default_status=running, minimum_interval_seconds=_SENSOR_SECONDS)
        def report_failures(context: dg.RunFailureSensorContext) -> None:
            """Posts each failed run to the webhook, if one is set."""
            day = context.dagster_run.tags.get("dagster/partition")
            self._notify(
                context, "run_failed", day, f"Planning {day or ''} failed: {_cause(context)}"
            )

        return dg.Definitions(schedules=[schedule], sensors=[watcher, report_failures])

    def plan_tomorrow(self, context: dg.ScheduleEvaluationContext) -> Iterator[dg.RunRequest]:
        """Request the days that are due, up to the first without a file, which will fail loudly."""
        tomorrow = context.scheduled_execution_time.date() + ONE_DAY
        try:
            folder = DataFolder(self._data)
            if (folder.settings.last_day or date.max) < tomorrow - _CATCH_UP_AFTER_END:
                return
            with snapshot(self._site.warehouse, missing_ok=True) as db:
                published = reading.statuses(db)
            pending = calendar.pending_days(folder, published, tomorrow)
            days = pending[: len(_on_file(folder, pending)) + 1]
            if calendar.first_day(folder, published) is None:
                days = [tomorrow]
        except UnhasError:
            days = [tomorrow]  # the run meets the same fault, and reports it like any other
        yield from (_request(day, tomorrow, "scheduled") for day in days)

    def watch(self, context: dg.SensorEvaluationContext) -> list[dg.RunRequest] | dg.SkipReason:
        """Look after the warehouse between runs."""
        if not (self._site.warehouse.exists() or self._site.store.exists()):
            return dg.SkipReason("Nothing has been planned yet.")
        try:
            with open_store(self._site, on_wait=None) as store:
                fail_abandoned_runs(context.instance)
                publication.catch_up(store)
                record_published_days(context.instance, store)
                folder = DataFolder(self._data)
                for day in upkeep.review(folder, store):
                    self._flag(context, day)
                return _retries(context.instance, folder, reading.statuses(store.db))
        except BusyError:
            return dg.SkipReason("A run is at work.")

    def _flag(self, context: dg.SensorEvaluationContext, day: date) -> None:
        warning = upkeep.change_warning(day)
        context.log.warning(warning)
        context.instance.report_runless_asset_event(
            dg.AssetObservation(DAILY_KEYS[-1], warning, {"inputs_changed": True}, str(day))
        )
        self._notify(context, "inputs_changed", day, warning)

    def _notify(
        self,
        context: dg.SensorEvaluationContext | dg.RunFailureSensorContext,
        event: str,
        day: date | str | None,
        text: str,
    ) -> None:
        try:
            settings = DataFolder(self._data).settings
        except UnhasError:
            settings = self._loaded
        if trouble := notify(settings.webhook_url, event, day, text):
            context.log.error(trouble)


def _on_file(folder: DataFolder, days: list[date]) -> list[date]:
    """The days up to the first flying day that has no request file."""
    missing = (
        n for n, day in enumerate(days) if not (folder.is_rest_day(day) or folder.request_file(day))
    )
    return days[: next(missing, len(days))]


def _request(day: date, until: date, attempt: str) -> dg.RunRequest:
    tags = {NIGHTLY_TAG: "true", UNTIL_TAG: str(until)}
    return dg.RunRequest(f"{day}/{until}/{attempt}", partition_key=str(day), tags=tags)


def _retries(
    instance: dg.DagsterInstance, folder: DataFolder, published: calendar.Published
) -> list[dg.RunRequest] | dg.SkipReason:
    """Try the last night's unpublished days again, once for each state of their files."""
    nightly = instance.get_runs(dg.RunsFilter(tags={NIGHTLY_TAG: "true"}), limit=1)
    if not nightly or instance.get_runs(dg.RunsFilter(statuses=_UNDER_WAY), limit=1):
        return dg.SkipReason("No night is waiting for a file.")
    until = date.fromisoformat(nightly[0].tags[UNTIL_TAG])
    pending = calendar.pending_days(folder, published, until)
    days = _on_file(folder, pending) if pending and until not in published else []
    inputs = folder.digests([path for day in days for path in folder.files_of(day)])
    attempt = hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]
    return [_request(day, until, attempt) for day in days] or dg.SkipReason(
        "No late file has come in."
    )


def _cause(context: dg.RunFailureSensorContext) -> str:
    """The innermost error of a failed run."""
    for event in [*context.get_step_failure_events(), context.failure_event]:
        error = getattr(event.event_specific_data, "error", None)
        while error and error.cause:
            error = error.cause
        if error:
            return str(
                error.message.removeprefix("unhas_pipeline.").partition(": ")[2] or error.message
            ).strip()
    return context.failure_event.message or "see the run's log"
