"""Noticing what has changed in the data folder since days were published or drafted."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.day_inputs import DayInputs, differences
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.day import read_again
from unhas_pipeline.inputs.defaults import changed_defaults
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import approval, drafts, publication, records
from unhas_pipeline.publishing.calendar import watched
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import handovers, reading, writing
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.reading import Published
from unhas_pipeline.warehouse.store import Store


class Baseline(NamedTuple):
    """What a published day is compared with."""

    inputs: DayInputs
    waiting: tuple[Request, ...]
    was_ahead: bool
    """Whether it was first published before its end, and so was flown and not just studied."""


@dataclass
class Review:
    """How the data folder compares with the published days and the drafts."""

    published: Published
    changes: dict[date, str] = field(default_factory=dict)
    """For each day that could be compared: how its inputs differ, if they do."""
    faults: list[Fault] = field(default_factory=list)
    """Those of files that all days share. They are no change of any day's."""
    intake: records.Intake = field(default_factory=records.Intake)
    turned_stale: list[date] = field(default_factory=list)
    """By those records."""
    drafts: list[Draft] = field(default_factory=list)
    holding: set[date] = field(default_factory=set)
    """The days whose drafts could be approved as they are, in their turn."""
    obstacles: list[str] = field(default_factory=list)
    """What keeps stored plans from their readers."""
    changed_defaults: tuple[str, ...] = ()
    """What to tell a folder whose last plan relied on a default that has changed."""

    @property
    def refusals(self) -> list[str]:
        """Each fault once, although it may hold up many days."""
        errors = [InputError(self.faults)] if self.faults else self.intake.refused.values()
        return list(dict.fromkeys(map(str, errors)))

    def warnings(self) -> dict[date, str]:
        """What users are told of each flagged day."""
        return {
            day: f"The input of {day} has changed since it was published; the plan has not. "
            f"{self.changes.get(day, '')}To plan it again: unhas plan {day} --keep, "
            "or with --from HH:MM once it has begun"
            for day, status in watched(self.published).items()
            if status.inputs_changed
        }


def review(folder: DataFolder, opener: publication.Opener) -> Review:
    """Flag the changed days and take in new records. The folder is read without the lock."""
    with opener() as store:
        found = Review(reading.statuses(store.db))
        planned = {day: baseline_of(store.db, day) for day in watched(found.published)}
    compare(folder, planned, found)
    with opener() as store:
        db, before = store.db, found.published
        for day, change in found.changes.items():
            is_same_plan = reading.version_of(db, day) == before[day].version
            if is_same_plan and bool(change) != before[day].inputs_changed:
                writing.flag_changed(store, day, bool(change))
        found.intake = records.take_in(folder, store)
        if before and not found.faults:
            publication.mirror(folder, store)
        _review_drafts(folder, store, found)
        found.changed_defaults = changed_defaults(folder, reading.kept_defaults(db))
        found.published = now = reading.statuses(db)
        if found.intake.days:
            found.turned_stale = [day for day in before if now[day].stale > before[day].stale]
    found.obstacles = publication.catch_up(opener)
    return found


def compare(folder: DataFolder, planned: dict[date, Baseline], found: Review) -> None:
    """Read the folder, as far as its faults allow. This is the slow part."""
    try:
        for day, baseline in planned.items():
            folder.network(day)
            with suppress(InputError):  # read now, and reported when the records are taken in
                folder.keeping(baseline.inputs.kept_defaults).basis(day)
            if _is_comparable(folder, day, found):
                found.changes[day] = _change(folder, baseline)
        _ = planned and folder.actual_hours
    except InputError as error:
        found.faults += error.faults


def baseline_of(db: Connection, day: date) -> Baseline:
    """What a published day is compared with."""
    inputs = reading.inputs_of(db, day)
    zone = ZoneInfo(inputs.problem.rules.timezone)
    was_ahead = datetime.fromtimestamp(reading.first_published_at(db, day), zone).date() <= day
    return Baseline(inputs, handovers.left_for(db, day).waiting, was_ahead)


def _change(folder: DataFolder, baseline: Baseline) -> str:
    try:
        found = differences_of(folder, baseline)
    except InputError as error:
        return f"Mend it first: {error}\n"
    return f"What differs: {'; '.join(found)}. " if found else ""


def differences_of(folder: DataFolder, baseline: Baseline) -> list[str]:
    """Records are no change, as they are taken in. Nor is today's fleet to a day that has flown."""
    then, waiting, was_ahead = baseline
    now = read_again(folder, then, waiting, records=False)
    if was_ahead and then.day < local_now(folder).date():
        old = then.problem.network
        network = replace(now.problem.network, airports=old.airports, fleet=old.fleet)
        now = replace(now, problem=replace(now.problem, network=network, rules=then.problem.rules))
    return [] if now.digest == then.digest else differences(then.facts(), now.facts())


def _is_comparable(folder: DataFolder, day: date, found: Review) -> bool:
    """Not if a day's file has been archived, or has a fault that may be any day's."""
    bookings = folder.bookings
    try:
        path = folder.request_file(day)
    except InputError:  # a second file for the day, which is a change
        return True
    if bookings and path == bookings.path:
        try:
            bookings.rows(date.min)  # a day without rows meets only the faults of all days
        except InputError as error:
            found.faults += error.faults
            return False
    return path is not None


def _review_drafts(folder: DataFolder, store: Store, found: Review) -> None:
    for day in drafts.days(store.site):
        with suppress(UnhasError):  # approving it names the fault
            if not (draft := drafts.load(store.site, day)):
                continue
            if draft.replaces != reading.version_of(store.db, day):
                publication.discard_draft(store, day)
                continue
            found.drafts.append(draft)
            handover = Rehearsal(folder, store.site, store.db, day).handover
            if not approval.objections(folder, store.db, draft, handover):
                found.holding.add(day)
