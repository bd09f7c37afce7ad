"""The runs of a night: asking for them, and asking again until the night's plan is made."""

import hashlib
import math
import time
from dataclasses import dataclass
from datetime import date, datetime
from itertools import takewhile
from zoneinfo import ZoneInfo

import dagster as dg

from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import calendar
from unhas_pipeline.pipeline.calendar import Published

from .daily import JOB_NAME, NIGHTLY_TAG
from .failures import SCHEDULE, failed_ticks, was_refused
from .study_runs import STUDY_JOB

UNTIL_TAG, _BEGAN_TAG, _BASIS_TAG = "unhas/until", "unhas/began", "unhas/basis"
QUICK_TRIES, PAUSE_SECONDS = 3, 3600
"""A day that is killed or crashes is tried this often in a row, and then after each pause."""
_CATCH_UP_AFTER_END = 31 * ONE_DAY
"""A chain that ended longer ago, like the sample, is left to backfills."""
_LATEST_RUNS = 20
"""The very latest may be a person's re-execution of an earlier night's run."""
_UNDER_WAY = [dg.DagsterRunStatus[name] for name in ("QUEUED", "STARTING", "STARTED")]


@dataclass(frozen=True)
class Night:
    """One firing of the schedule."""

    until: date
    """Its tomorrow."""
    began: float
    """A timestamp."""

    def due_days(self, folder: DataFolder, published: Published) -> list[date]:
        """The days still to plan. Once the last is published the night is over for good."""
        last = min(self.until, folder.settings.last_day or date.max)
        is_over = last in published and published[last].published_at >= self.began
        if is_over or last < self.until - _CATCH_UP_AFTER_END:
            return []
        return calendar.pending_days(folder, published, last)

    def requests(self, days: list[date], attempt: str, basis: str = "") -> list[dg.RunRequest]:
        """A run for each day."""
        tags = {
            NIGHTLY_TAG: "true",
            UNTIL_TAG: str(self.until),
            _BEGAN_TAG: str(self.began),
            _BASIS_TAG: basis,
            "dagster/partition_set": f"{JOB_NAME}_partition_set",
        }
        # With its partition tag set, Dagster does not test a day against the partitions that were
        # loaded at start-up, which the folder may have outgrown. The run loads its own.
        return [
            dg.RunRequest(
                f"{day}/{self.until}/{attempt}",
                partition_key=str(day),
                tags={**tags, "dagster/partition": str(day)},
            )
            for day in days
        ]


def first_requests(night: Night, folder: DataFolder, published: Published) -> list[dg.RunRequest]:
    """The days that are due, up to the first without a file, which will fail loudly."""
    if calendar.first_day(folder, published) is None:
        return night.requests([night.until], "scheduled")
    due = night.due_days(folder, published)
    days = due[: len(_on_file(folder, due)) + 1]
    return night.requests(days, "scheduled", _basis(folder, published, days[0])) if days else []


def last_night(instance: dg.DagsterInstance, timezone: str) -> Night | None:
    """The latest night that had runs, or whose tick failed before it could have any."""
    nights = []
    nightly = dg.RunsFilter(tags={NIGHTLY_TAG: "true"})
    for record in instance.get_run_records(nightly, limit=_LATEST_RUNS):
        tags = record.dagster_run.tags
        began = float(tags.get(_BEGAN_TAG, record.create_timestamp.timestamp()))
        nights.append(Night(date.fromisoformat(tags[UNTIL_TAG]), began))
    if tick := failed_ticks(instance).get(SCHEDULE):
        today = datetime.fromtimestamp(tick.timestamp, ZoneInfo(timezone)).date()
        nights.append(Night(today + ONE_DAY, tick.timestamp))
    return max(nights, key=lambda night: night.until, default=None)


def is_under_way(instance: dg.DagsterInstance) -> bool:
    """Whether any run but a fleet study is queued or at work."""
    studies = instance.get_run_ids(dg.RunsFilter(job_name=STUDY_JOB, statuses=_UNDER_WAY))
    runs = instance.get_run_ids(dg.RunsFilter(statuses=_UNDER_WAY), limit=len(studies) + 1)
    return not set(runs) <= set(studies)


def retries(
    instance: dg.DagsterInstance, night: Night, folder: DataFolder, published: Published
) -> tuple[list[dg.RunRequest], float]:
    """The runs that are worth trying now, and the time at which waiting alone changes that."""
    days = _on_file(folder, night.due_days(folder, published))
    if not days:
        return [], math.inf
    basis = _basis(folder, published, days[0])
    records = instance.get_run_records(dg.RunsFilter(tags={UNTIL_TAG: str(night.until)}))
    of_day = (r for r in records if r.dagster_run.tags.get("dagster/partition") == str(days[0]))
    tries = list(takewhile(lambda r: r.dagster_run.tags.get(_BASIS_TAG) == basis, of_day))
    if (next_try := _next_try(instance, tries)) > time.time():
        return [], next_try
    # Dagster never runs a key twice, whatever became of its run, so each try has a new one.
    attempt = f"after-{records[0].dagster_run.run_id}" if records else "unscheduled"
    return night.requests(days, attempt, basis), 0


def _next_try(instance: dg.DagsterInstance, tries: list[dg.RunRecord]) -> float:
    """When to try again, after these tries from the same files, the latest first."""
    if not tries:
        return 0
    run = tries[0].dagster_run
    if run.status == dg.DagsterRunStatus.CANCELED or was_refused(instance, run.run_id):
        return math.inf
    ended = tries[0].end_time or tries[0].update_timestamp.timestamp()
    return 0 if len(tries) < QUICK_TRIES else ended + PAUSE_SECONDS


def _basis(folder: DataFolder, published: Published, day: date) -> str:
    """A digest of what a day is planned from: its files, and the day before."""
    before = published.get(day - ONE_DAY)
    parts = (day, folder.digests(folder.files_of(day)), before and before.published_at)
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _on_file(folder: DataFolder, days: list[date]) -> list[date]:
    """The days up to the first flying day that has no request file."""
    return list(takewhile(lambda day: folder.is_rest_day(day) or folder.request_file(day), days))
