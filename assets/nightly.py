"""The schedule, and the sensors that keep the nights going without a person."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import dagster as dg

from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.publishing.alerts import Alert, Outbox, notify
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

from . import failures
from .backfills import PARTITION_TAG
from .daily import JOB_NAME
from .history import is_ours
from .internals import failed_ticks
from .night_runs import SCHEDULE, Night, first_requests, last_night, requests_for
from .reloading import Timeframe
from .watching import Watch

WATCHER, REPORTER = "watch_inputs", "report_failures"
_SENSOR_SECONDS = 20


class Nightly:
    """Reads the folder afresh when it needs it. The hour and the zone are those at loading."""

    def __init__(
        self, data: Path, paths: WarehousePaths, settings: Settings, timeframe: Timeframe
    ) -> None:
        self._data, self._paths, self._loaded, self._timeframe = data, paths, settings, timeframe
        self._outbox = Outbox(paths)

    def definitions(self) -> dg.Definitions:
        """The schedule and the sensors, all on by default."""
        hour, running = self._loaded.plan_at, dg.DefaultSensorStatus.RUNNING
        schedule = dg.ScheduleDefinition(
            SCHEDULE,
            description="Plans tomorrow, after any days that are missing or stale.",
            cron_schedule=f"{hour.minute} {hour.hour} * * *",
            execution_timezone=self._loaded.timezone,
            job_name=JOB_NAME,
            execution_fn=lambda context: self.plan_tomorrow(context),
            default_status=dg.DefaultScheduleStatus.RUNNING,
        )
        watcher = dg.SensorDefinition(
            WATCHER,
            description="Finishes a failed night, flags changed files, publishes overdue drafts.",
            evaluation_fn=lambda context: self.watch(context),
            job_name=JOB_NAME,
            minimum_interval_seconds=_SENSOR_SECONDS,
            default_status=running,
        )

        @dg.run_failure_sensor(
            name=REPORTER, default_status=running, minimum_interval_seconds=_SENSOR_SECONDS
        )
        def report_failures(context: dg.RunFailureSensorContext) -> None:
            """Posts each failed run of a day to the webhook, once, if one is set."""
            run, day = context.dagster_run, context.dagster_run.tags.get(PARTITION_TAG)
            if not is_ours(context.instance, run, self._paths):
                return
            cause = failures.run_cause(context.instance, run.run_id)
            alert = Alert("run_failed", day, f"Planning {day or ''} failed: {cause}")
            self._alert(alert, f"run {day}", run.run_id)
            self._deliver(context.log)

        return dg.Definitions(schedules=[schedule], sensors=[watcher, report_failures])

    def plan_tomorrow(self, context: dg.ScheduleEvaluationContext) -> Iterator[dg.RunRequest]:
        """Request the night's runs."""
        night = Night(context.scheduled_execution_time.date() + ONE_DAY, now().timestamp())
        with self._alerting(SCHEDULE, night.until, context.log):
            try:
                with snapshot(self._paths.warehouse, missing_ok=True) as db:
                    published = reading.statuses(db)
                requests = first_requests(night, DataFolder(self._data), published)
            except UnhasError:  # the run meets the same fault, and reports it like any other
                requests = requests_for([night.until], night.tags, "scheduled")
        yield from requests

    def watch(self, context: dg.SensorEvaluationContext) -> list[dg.RunRequest] | dg.SkipReason:
        """Look after the warehouse between runs."""
        with self._alerting(WATCHER, None, context.log):
            night = last_night(context.instance, self._paths, self._loaded.timezone)
            self._alert_failed_ticks(context.instance, night)
            return Watch(context, self._data, self._paths, night, self._timeframe).tick()

    @contextmanager
    def _alerting(self, name: str, day: date | None, log: logging.Logger) -> Iterator[None]:
        """Alert if a tick fails, but not again while it fails alike. Then post all that waits."""
        try:
            yield
            self._outbox.raise_once(name, {})
        except Exception as error:
            alert = _tick_alert(name, day, str(error) or type(error).__name__)
            self._alert(alert, name, str(alert))
            raise failures.AlertedError(alert.text) from error
        finally:
            self._deliver(log)

    def _alert_failed_ticks(self, instance: dg.DagsterInstance, night: Night | None) -> None:
        alerts = [
            _tick_alert(name, night.until if night and name == SCHEDULE else None, cause)
            for name, tick in failed_ticks(instance).items()
            if (cause := failures.unalerted_cause(tick))
        ]
        self._outbox.raise_once("ticks", {str(alert): alert for alert in alerts})

    def _alert(self, alert: Alert, topic: str, key: str) -> None:
        try:
            self._outbox.raise_once(topic, {key: alert})
        except OSError:  # a full disk must not silence the alert about it
            notify(self._settings(), *alert)

    def _deliver(self, log: logging.Logger) -> None:
        if not self._outbox.is_empty():
            for trouble in self._outbox.deliver(self._settings()):
                log.error(f"{trouble} The alert is kept, and will be posted again.")

    def _settings(self) -> Settings:
        try:
            return DataFolder(self._data).settings
        except UnhasError:
            return self._loaded


def _tick_alert(name: str, day: date | None, cause: str) -> Alert:
    return Alert("run_failed", str(day) if day else None, f"A tick of {name} failed: {cause}")
