"""What follows from a change, wherever it was made: marks, the days as flown, and alerts.

The desk calls this after each change, the sensor when a file has changed, and `unhas plan` last.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from unhas_pipeline.domain.differences import Cause, in_brief
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.defaults import changed_defaults
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import approval, drafts, publication, records, staleness
from unhas_pipeline.publishing.alerts import Alert, Outbox
from unhas_pipeline.publishing.calendar import watched
from unhas_pipeline.publishing.causes import first_causes
from unhas_pipeline.publishing.limits_ahead import limits_ahead, raise_alerts
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.publishing.settling import settle
from unhas_pipeline.reports.wording import readable
from unhas_pipeline.warehouse import reading, writing
from unhas_pipeline.warehouse.reading import Published
from unhas_pipeline.warehouse.store import Store


@dataclass
class FollowUp:
    """What was found and done."""

    folder: DataFolder
    published: Published
    review: staleness.Review = field(default_factory=staleness.Review)
    intake: records.Intake = field(default_factory=records.Intake)
    undone: list[Alert] = field(default_factory=list)
    """Alerts on what a changed bookings file has undone of the desk's work."""
    alerts: list[Alert] = field(default_factory=list)
    """All the alerts that were raised."""
    drafts: list[Draft] = field(default_factory=list)
    holding: set[date] = field(default_factory=set)
    """The days whose drafts could be approved as they are, in their turn."""
    obstacles: list[str] = field(default_factory=list)
    """What keeps stored plans from their readers."""
    changed_defaults: tuple[str, ...] = ()
    """What to tell a folder whose last plan relied on a default that has changed."""

    @property
    def refusals(self) -> list[str]:
        """The faults that hold up days. Each is given once, although it may hold up many."""
        faults = self.review.faults
        errors = [InputError(faults)] if faults else self.intake.refused.values()
        return list(dict.fromkeys(map(str, errors)))

    @property
    def flagged(self) -> dict[date, list[Cause]]:
        """The days whose input has changed since they were published, with the causes."""
        days = (day for day, status in watched(self.published).items() if status.inputs_changed)
        return {day: self.review.causes.get(day, []) for day in days}

    def warnings(self) -> list[str]:
        """What the terminal says of each flagged day."""
        return [
            f"The input of {day} has changed since it was published; the plan has not. "
            + f"What differs: {'; '.join(in_brief(causes))}. " * bool(causes)
            + f"To plan it again: unhas plan {day} --keep, or with --from HH:MM once it has begun"
            for day, causes in self.flagged.items()
        ]


def follow_up(folder: DataFolder, opener: publication.Opener) -> FollowUp:
    """Mark the days, take in the records and raise the alerts, after any change of the files."""
    with opener() as store:
        paths, first = store.paths, min(watched(reading.statuses(store.db)), default=date.min)
    undone: list[Alert] = []
    with suppress(InputError):  # the review names it
        folder, undone = settle(folder.refreshed(), paths, first)
    found = mark_days(folder, opener, date.min)
    found.undone, found.alerts = undone, [*undone, *found.alerts]
    with opener() as store:
        if found.published and not found.review.faults:
            publication.mirror(found.folder, store)
        _look_at_drafts(store, found)
        found.changed_defaults = changed_defaults(found.folder, reading.kept_defaults(store.db))
    found.obstacles = publication.catch_up(opener)
    if found.folder.settings.webhook_url and not found.review.faults:  # it takes a search
        found.alerts += raise_alerts(paths, limits_ahead(found.folder, paths))
    return found


def mark_days(folder: DataFolder, opener: publication.Opener, since: date) -> FollowUp:
    """Flag the days from one on that need a new plan, and take in their records.

    The folder is read without the lock, and again if the desk has changed something meanwhile.
    """
    while True:
        with opener() as store:
            before = reading.statuses(store.db)
            days = (day for day in watched(before) if day >= since)
            baselines = {day: staleness.baseline_of(folder, store.db, day) for day in days}
        found = FollowUp(folder, before, staleness.review(folder, baselines))
        with opener() as store:
            if not found.review.faults and (fresh := folder.refreshed()) is not folder:
                folder = fresh
                continue
            _store(store, found, since)
            return found


def _store(store: Store, found: FollowUp, since: date) -> None:
    before = found.published
    for day, causes in found.review.causes.items():
        is_same_plan = reading.version_of(store.db, day) == before[day].version
        if is_same_plan and bool(causes) != before[day].inputs_changed:
            writing.flag_changed(store, day, bool(causes))
    found.intake = records.take_in(found.folder, store, since=since)
    found.published = now = reading.statuses(store.db)
    outbox = Outbox(store.paths)
    flagged = {
        f"{day} {now[day].published_at}": _needs_a_plan(day, causes)
        for day, causes in found.flagged.items()
    }
    found.alerts = outbox.raise_once("changes", flagged)
    stale = [day for day in before if now[day].stale > before[day].stale]
    if stale:  # it may be flown before the next night repairs it
        alert = _needs_a_plan(stale[0], ["an earlier day has not gone as it was planned"])
        found.alerts.append(alert)
        outbox.add(alert)


def _needs_a_plan(day: date, causes: list[Cause]) -> Alert:
    said = (
        readable(f"{day} needs a new plan."),
        *first_causes(causes),
        "Update the plan at the desk.",
    )
    return Alert("inputs_changed", str(day), " ".join(said))


def _look_at_drafts(store: Store, found: FollowUp) -> None:
    """Delete those that a published plan has overtaken, and find those that still hold."""
    for day in drafts.days(store.paths):
        with suppress(UnhasError):  # approving it names the fault
            if not (draft := drafts.load(store.paths, day)):
                continue
            if draft.replaces != reading.version_of(store.db, day):
                publication.discard_draft(store, day)
                continue
            found.drafts.append(draft)
            handover = Rehearsal(found.folder, store.paths, store.db, day).handover
            if not approval.objections(found.folder, store.db, draft, handover):
                found.holding.add(day)
