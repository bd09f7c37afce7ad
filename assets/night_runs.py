"""The runs that nobody launches: asking for them, and asking again until their days are planned."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from itertools import takewhile
from zoneinfo import ZoneInfo

import dagster as dg

from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.inputs.chain import ONE_DAY
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import approval, calendar
from unhas_pipeline.publishing.follow_up import FollowUp
from unhas_pipeline.warehouse.reading import Published
from unhas_pipeline.warehouse.store import WarehousePaths

from .backfills import BACKFILL_TAG, PARTITION_TAG, PUBLISHED_KEY
from .daily import JOB_NAME
from .failures import was_refused
from .history import is_ours
from .internals import failed_ticks
from .resources import DUE_TAG, NIGHT_OF_TAG, OVERDUE_TAG

SCHEDULE = "nightly_plan"
NIGHTLY_TAG = "unhas/nightly"
UNTIL_TAG, _BEGAN_TAG, _BASIS_TAG = "unhas/until", "unhas/began", "unhas/basis"
QUICK_TRIES, PAUSE_SECONDS = 3, 3600
"""A day that is killed or crashes is tried this often in a row, and then after each pause."""
_CATCH_UP_AFTER_END = 31 * ONE_DAY
"""A chain that ended longer ago, like the sample, is left to backfills."""
_LATEST_RUNS = 20
"""The very latest may be a person's re-execution of an earlier night's run."""


@dataclass(frozen=True)
class Night:
    """One firing of the schedule, or a backfill that has to be made up."""

    until: date
    """The last day to plan, which is the day after the schedule fired."""
    began: float
    """A timestamp."""
    is_scheduled: bool = True

    @property
    def tags(self) -> dict[str, str]:
        """The tags of this night's runs. The first tells them from any other night's."""
        own = {UNTIL_TAG: str(self.until), _BEGAN_TAG: str(self.began)}
        harder = {NIGHT_OF_TAG: str(self.until)} if self.is_scheduled else {}
        return own | harder | {NIGHTLY_TAG: "true", DUE_TAG: "true"}

    def due_days(self, folder: DataFolder, published: Published) -> list[date]:
        """The days still to plan. Once the last is published the night is over for good."""
        last = min(self.until, folder.settings.last_day or date.max)
        is_over = last in published and published[last].published_at >= self.began
        if is_over or last < self.until - _CATCH_UP_AFTER_END:
            return []
        return calendar.pending_days(folder, published, last)


def requests_for(
    days: list[date], tags: Mapping[str, str], attempt: str, basis: str = ""
) -> list[dg.RunRequest]:
    """A run for each day."""
    # With its partition tag set, Dagster does not test a day against the partitions that were
    # loaded at start-up, which the folder may have outgrown. The run loads its own.
    shared = {**tags, _BASIS_TAG: basis, "dagster/partition_set": f"{JOB_NAME}_partition_set"}
    key = f"{next(iter(tags.values()))}/{attempt}"
    return [
        dg.RunRequest(
            f"{day}/{key}", partition_key=str(day), tags=shared | {PARTITION_TAG: str(day)}
        )
        for day in days
    ]


def first_requests(night: Night, folder: DataFolder, published: Published) -> list[dg.RunRequest]:
    """The days that are due, up to the first without a file, which will fail loudly."""
    if folder.is_new and not published:  # an example's day would become the operation's first
        return []
    if calendar.first_day(folder, published) is None:
        return requests_for([night.until], night.tags, "scheduled")
    due = night.due_days(folder, published)
    days = due[: len(_on_file(folder, due)) + 1]
    basis = _basis(folder, published, days[0]) if days else ""
    return requests_for(days, night.tags, "scheduled", basis)


def last_night(instance: dg.DagsterInstance, paths: WarehousePaths, timezone: str) -> Night | None:
    """The latest night that had runs, or whose tick failed before it could have any."""
    nights = _never_started(instance, paths)
    for record in instance.get_run_records(dg.RunsFilter(tags={NIGHTLY_TAG: "true"}), _LATEST_RUNS):
        tags = record.dagster_run.tags
        began = float(tags.get(_BEGAN_TAG, record.create_timestamp.timestamp()))
        if is_ours(instance, record.dagster_run, paths):
            nights.append(Night(date.fromisoformat(tags[UNTIL_TAG]), began, NIGHT_OF_TAG in tags))
    if tick := failed_ticks(instance).get(SCHEDULE):
        today = datetime.fromtimestamp(tick.timestamp, ZoneInfo(timezone)).date()
        nights.append(Night(today + ONE_DAY, tick.timestamp))
    return max(nights, key=lambda night: (night.until, night.began), default=None)


def _never_started(instance: dg.DagsterInstance, paths: WarehousePaths) -> list[Night]:
    """A backfill is made up like a night if a run of it failed to start, and so failed the rest."""
    failed = dg.RunsFilter(statuses=[dg.DagsterRunStatus.FAILURE])
    nights, last = [], dict[str, date]()
    for record in instance.get_run_records(failed, 20 * _LATEST_RUNS):
        run = record.dagster_run
        day, backfill = run.tags.get(PARTITION_TAG), run.tags.get(BACKFILL_TAG, run.run_id)
        publishes = not run.asset_selection or dg.AssetKey(PUBLISHED_KEY) in run.asset_selection
        is_plain = publishes and not run.run_config and not {NIGHTLY_TAG, OVERDUE_TAG} & {*run.tags}
        if day and is_plain and is_ours(instance, run, paths):
            last[backfill] = max(date.fromisoformat(day), last.get(backfill, date.min))
            if record.start_time is None:
                nights.append(Night(last[backfill], record.create_timestamp.timestamp(), False))
    return nights


def retries(
    instance: dg.DagsterInstance, night: Night | None, folder: DataFolder, found: FollowUp
) -> tuple[list[dg.RunRequest], float]:
    """The runs that are worth trying now, and the time at which waiting alone changes that."""
    published, settings = found.published, folder.settings
    deadline = approval.last_deadline(settings)
    look_at = (deadline + ONE_DAY).timestamp() if deadline else math.inf
    for draft in found.drafts:
        has_no_plan = draft.day not in published or published[draft.day].stale
        can_go = has_no_plan or draft.day in found.holding
        rest = calendar.pending_days(folder, published, draft.day - ONE_DAY)
        is_next = all(map(folder.is_rest_day, rest))
        if can_go and is_next and approval.is_overdue(settings, draft, has_no_plan):
            tags = {OVERDUE_TAG: f"{draft.day} {draft.made_at}"}
            requests, when = _tries(instance, tags, [*rest, draft.day], folder, published)
            if requests:
                return requests, when
            look_at = min(look_at, when)
    days = _on_file(folder, night.due_days(folder, published)) if night else []
    if days and approval.is_required(folder, days[0]):
        days = [day for day in days if day not in found.holding]
    if not (night and days):
        return [], look_at
    requests, when = _tries(instance, night.tags, days, folder, published)
    return requests, min(when, look_at)


def _tries(
    instance: dg.DagsterInstance,
    tags: dict[str, str],
    days: list[date],
    folder: DataFolder,
    published: Published,
) -> tuple[list[dg.RunRequest], float]:
    """The runs of these days, unless the first has been tried enough from the same files."""
    basis = _basis(folder, published, days[0])
    records = instance.get_run_records(dg.RunsFilter(tags=dict([*tags.items()][:1])))
    of_day = (r for r in records if r.dagster_run.tags.get(PARTITION_TAG) == str(days[0]))
    if tries := list(takewhile(lambda r: r.dagster_run.tags.get(_BASIS_TAG) == basis, of_day)):
        run, ended = (
            tries[0].dagster_run,
            tries[0].end_time or tries[0].update_timestamp.timestamp(),
        )
        if run.status == dg.DagsterRunStatus.CANCELED or was_refused(instance, run.run_id):
            return [], math.inf
        if len(tries) >= QUICK_TRIES and now().timestamp() < ended + PAUSE_SECONDS:
            return [], ended + PAUSE_SECONDS
    # Dagster never runs a key twice, whatever became of its run, so each try has a new one.
    attempt = f"after-{records[0].dagster_run.run_id}" if records else "unscheduled"
    return requests_for(days, tags, attempt, basis), 0


def _basis(folder: DataFolder, published: Published, day: date) -> str:
    """Changes with a day's files, faulty or not, and with the day before."""
    before = published.get(day - ONE_DAY)
    return digest_of((day, folder.digests(folder.files_of(day)), before and before.published_at))


def _on_file(folder: DataFolder, days: list[date]) -> list[date]:
    """The days up to the first flying day that has no request file."""
    return list(takewhile(lambda day: folder.is_rest_day(day) or folder.request_file(day), days))
