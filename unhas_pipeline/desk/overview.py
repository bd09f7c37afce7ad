"""Where each day stands. The answers are kept until a file changes, so that pages come at once."""

import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.clock import today
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Cause, differences
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.records import Records
from unhas_pipeline.inputs.chain import ONE_DAY, local_now
from unhas_pipeline.inputs.defaults import changed_defaults
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.flying.day import Events, Flown, fly
from unhas_pipeline.publishing import approval, calendar, drafts, file_times, staleness
from unhas_pipeline.publishing.causes import cause_words
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import handovers, reading
from unhas_pipeline.warehouse.database import Connection, snapshot
from unhas_pipeline.warehouse.store import WarehousePaths

Opened = Callable[[], Connection]
"""Opens a copy of the warehouse, the first time that it is needed."""
_LONGEST_REST = 31
_STILL_RUNNING = 14 * ONE_DAY
"""How long after its last booking or plan an operation is taken to go by the clock."""


class DayState(StrEnum):
    """A day's state, in the officer's words."""

    REST = "Rest day"
    OUTSIDE = "Not in use"
    """Before the operation's first day, or after its last."""
    NO_BOOKINGS = "No bookings"
    FAULTY = "Needs a correction"
    BOOKED = "Not planned yet"
    DRAFT = "Draft"
    AWAITED = "Waiting for approval"
    PUBLISHED = "Published"
    OUTDATED = "Needs a new plan"


@dataclass(frozen=True)
class DayView:
    """Everything that the pages show of a day."""

    day: date
    standing: DayState = DayState.NO_BOOKINGS
    why: tuple[Cause, ...] = ()
    """Why it cannot be planned, or needs a new plan."""
    faults: tuple[Fault, ...] = ()
    """What is wrong in its files."""
    requests: tuple[Request, ...] = ()
    waiting: tuple[Request, ...] = ()
    """The requests that the days before are expected to leave waiting."""
    published: PlannedDay | None = None
    status: reading.DayStatus | None = None
    is_outdated: bool = False
    """Whether the published plan is wrong, whatever draft there is."""
    draft: Draft | None = None
    records: Records = field(default_factory=Records)
    flown: Flown | None = None
    first_published: float = 0.0

    @property
    def reasons(self) -> list[str]:
        """Each cause in `why` as a sentence in the officer's words."""
        words = str if self.standing is DayState.FAULTY else cause_words
        return [*dict.fromkeys(words(cause) for cause in self.why)]

    @property
    def planned(self) -> PlannedDay | None:
        """The plan that is being worked on."""
        return self.draft.planned if self.draft else self.published

    @property
    def actual(self) -> ActualDay | None:
        """The published plan after its records."""
        return self.flown.actual if self.flown else None

    @property
    def has_begun(self) -> bool:
        """Whether a flight has left."""
        published = self.published
        return bool(
            published and approval.is_under_way(published, self.records, self.first_published)
        )

    @property
    def is_over(self) -> bool:
        """Whether it has been flown. A day of an exercise never is."""
        if self.published is None:
            return False
        zone = self.published.problem.rules.timezone
        return staleness.is_flown(self.day, zone, self.first_published, today(zone))

    def has_left(self, number: str) -> bool:
        """Whether a published flight has left, by the records or by the clock."""
        if self.published is None or self.flown is None:
            return False
        leg, flight = next(
            ((at, f) for at, f in self.flown.legs.items() if f.number == number), (None, None)
        )
        if flight is None or leg in self.flown.actual.facts.left or self.is_over:
            return flight is not None
        minute = approval.minute_now(self.published.problem)
        return minute is not None and flight.departure < minute and self.has_begun


def flown_of(folder: DataFolder, published: PlannedDay) -> tuple[Records, Flown]:
    """A published plan after the folder's records. Those of later bookings are no part of it."""
    day, booked = published.problem.day, published.as_planned.booked
    folder = folder.keeping({"timezone": published.problem.rules.timezone})
    ids = {*published.requests_as_booked, *published.known_as, *(r.booked_id for r in booked)}
    later = [
        r
        for r in (folder.requests(day) if folder.has_requests(day) else ())
        if r.request_id not in ids
    ]
    told = folder.records(
        day, (*booked, *later) if folder.cancellation_file.concerns(day) else booked
    )
    own = replace(told, cancellations=tuple(c for c in told.cancellations if c.request in ids))
    return told, fly(published, Events(booked, folder.network(day), own))


class Overview:
    """Works out where each day stands, and keeps the answers.

    It is safe to share between threads.
    """

    def __init__(self, data: Path, paths: WarehousePaths, flags: dict[str, Any]) -> None:
        self._data, self._paths, self._flags, self._lock = data, paths, flags, threading.RLock()
        self._times: object = None
        self._folder: DataFolder | None = None
        self._views: dict[date, DayView] = {}
        self._stored: object = None
        self._statuses: reading.Published | None = None
        self._kept: dict[date, dict[str, str]] = {}
        self._published: dict[date, PlannedDay | None] = {}

    def folder(self) -> DataFolder:
        """The data folder as it is now. Faulty settings are a fault of every day."""
        with self._lock:
            times: object = file_times.of_inputs(self._data, self._paths, register=False)
            if self._folder is None or times != self._times:
                try:
                    folder = DataFolder(self._data, self._flags)
                except InputError:
                    folder, times = DataFolder(self._data, use_settings=False), None
                self._times, self._folder, self._views = times, folder, {}
            with suppress(UnhasError):  # every day names the fault
                self.adopt(self._folder, self._folder.refreshed())
            return self._folder

    def sound_folder(self) -> DataFolder:
        """Give the data folder as it is now. It is an error if the settings cannot be read."""
        with self._lock:
            folder = self.folder()
            return folder if self._times is not None else DataFolder(self._data, self._flags)

    def adopt(self, old: DataFolder, new: DataFolder) -> None:
        """Go on with the folder that a change has led to, and all that it has worked out."""
        with self._lock:
            if self._folder is old is not new:
                self._folder, self._views = new, {}

    def statuses(self) -> reading.Published:
        """Every published day."""
        with self._lock:
            stored = file_times.of_results(self._paths), today(self.folder().settings.timezone)
            if stored != self._stored or self._statuses is None:
                self._views, self._published, self._statuses = {}, {}, None
                with snapshot(self._paths.warehouse, missing_ok=True) as db:
                    self._statuses, self._kept = reading.statuses(db), reading.kept_defaults(db)
                self._stored = stored
            return self._statuses

    def published(self, day: date) -> PlannedDay | None:
        """A day's plan as it is published."""
        with self._lock:
            if day in self.statuses() and day not in self._published:
                with snapshot(self._paths.warehouse) as db:
                    self._published[day] = reading.published_day(db, day)
            return self._published.get(day)

    def today(self) -> date:
        """Give today's date in the operation's time zone."""
        return local_now(self.folder()).date()

    def advice(self) -> tuple[str, ...]:
        """What every page says of settings whose meaning has changed."""
        with self._lock, suppress(UnhasError, OSError):  # the pages name the fault
            self.statuses()
            return changed_defaults(self.sound_folder(), self._kept)
        return ()

    def airports(self) -> tuple[Airport, ...]:
        """Give the airports for a form to offer. None while their file has a fault."""
        try:
            return self.folder().airports
        except InputError:
            return ()

    def minute(self, view: DayView) -> int | None:
        """Give the minute from which a begun day can be planned again: now, or its latest record.

        None for a day that has not begun, and for one that is over, whose flights all stand.
        """
        now = local_now(self.folder())
        if not view.has_begun or view.published is None or view.is_over:
            return None
        if view.day == now.date():
            return 60 * now.hour + now.minute
        past = view.published.problem.past
        return max([past.until if past else 0, *(m.departure or 0 for m in view.records.movements)])

    def view(self, day: date) -> DayView:
        """A day as it stands."""
        return self.days(day)[0]

    def days(self, *days: date) -> list[DayView]:
        """Give the view of each day as it stands."""
        with self._lock, ExitStack() as stack:
            published, folder = self.statuses(), self.folder()
            if (view := self._views.get(self.today())) and view.draft:
                del self._views[view.day]  # its check-ins end as time passes
            db = cache(
                lambda: stack.enter_context(snapshot(self._paths.warehouse, missing_ok=True))
            )
            for day in (day for day in days if day not in self._views):
                self._views[day] = self._view(folder, db, published, day)
            return [self._views[day] for day in days]

    def start_of_exercise(self) -> date | None:
        """The first day of a folder whose days are all long over, like the sample."""
        with suppress(UnhasError):
            days = [*self.statuses(), *self.folder().request_days]
            return min(days) if days and self.today() - max(days) > _STILL_RUNNING else None
        return None

    def day_to_show(self) -> date:
        """Today, or the nearest day of the chain."""
        folder, now = self.folder(), self.today()
        try:
            first = folder.settings.first_day or min(folder.request_days, default=now)
        except UnhasError:
            first = now
        last = folder.settings.last_day or date.max
        return first if now < first and (first - now).days > 3 else min(now, last)

    def _plan_of(self, db: Opened, published: reading.Published, day: date) -> PlannedDay | None:
        if day in published and day not in self._published:
            self._published[day] = reading.published_day(db(), day)
        return self._published.get(day)

    def _draft_of(self, published: reading.Published, day: date) -> Draft | None:
        draft = drafts.load(self._paths, day)
        return (
            draft
            if draft and draft.replaces == (published[day].version if day in published else 0)
            else None
        )

    def _waiting(
        self, folder: DataFolder, db: Opened, published: reading.Published, day: date
    ) -> tuple[Request, ...]:
        """Give those whom the last plan before a day leaves waiting, if only rest days
        lie between.
        """
        for before in (day - n * ONE_DAY for n in range(1, _LONGEST_REST)):
            is_current = before in published and not published[before].stale
            if not is_current and (draft := self._draft_of(published, before)):
                return draft.planned.left_waiting
            if before in published:
                return handovers.waiting_on(db(), before + ONE_DAY)
            if not folder.is_rest_day(before):
                break
        return ()

    def _view(
        self, folder: DataFolder, db: Opened, published: reading.Published, day: date
    ) -> DayView:
        view = DayView(day, published=self._plan_of(db, published, day), status=published.get(day))
        try:
            if status := view.status:
                view = replace(view, first_published=reading.first_published_at(db(), day))
                view = replace(view, is_outdated=status.stale or status.inputs_changed)
            view = replace(view, draft=self._draft_of(published, day))
            self.sound_folder()
            first, last = folder.settings.first_day, folder.settings.last_day
            if not (status or (first or day) <= day <= (last or day)):
                return replace(view, standing=DayState.OUTSIDE)
            view = replace(view, waiting=self._waiting(folder, db, published, day))
            view = replace(view, requests=folder.requests(day) if folder.has_requests(day) else ())
            folder.network(day)
            causes: list[Cause] = []
            if view.published:
                records, flown = flown_of(folder, view.published)
                causes = _causes(folder, db(), view)
                view = replace(view, records=records, flown=flown, is_outdated=bool(causes))
            elif folder.has_requests(day):
                calendar.require_in_chain(folder, published, day)
            standing, why = self._standing(folder, db, view, causes)
        except InputError as error:
            return replace(view, standing=DayState.FAULTY, faults=tuple(error.faults))
        except UnhasError as error:
            standing, why = DayState.FAULTY, [str(error)]
        return replace(view, standing=standing, why=tuple(why))

    def _standing(
        self, folder: DataFolder, db: Opened, view: DayView, causes: list[Cause]
    ) -> tuple[DayState, list[Cause]]:
        if folder.is_rest_day(view.day) and (view.published is None or view.published.rest_day):
            return DayState.REST, []
        if view.draft:
            handover = Rehearsal(folder, self._paths, db(), view.day).handover
            if found := approval.objections(folder, db(), view.draft, handover):
                return DayState.OUTDATED, [*causes, *(each for each in found if each not in causes)]
            is_awaited = approval.is_required(folder, view.day)
            return DayState.AWAITED if is_awaited else DayState.DRAFT, []
        if view.status is None:
            return DayState.BOOKED if folder.has_requests(view.day) else DayState.NO_BOOKINGS, []
        return DayState.OUTDATED if causes else DayState.PUBLISHED, causes


def _causes(folder: DataFolder, db: Connection, view: DayView) -> list[Cause]:
    """Why a published day needs a new plan."""
    baseline = staleness.baseline_of(folder, db, view.day)
    if not (view.status and view.status.stale and view.published):
        is_there = staleness.has_its_bookings(folder, baseline.inputs)
        return staleness.causes_of(folder, baseline) if is_there else []
    carried = tuple(r for r in view.published.as_planned.booked if r.requested_day < view.day)
    then, now = (Handover(waiting).facts(view.day) for waiting in (carried, baseline.waiting))
    hours = handovers.changed_allowances(db, view.day).get(view.day, [])
    return [*differences(then, now), *hours] or ["an earlier day has not gone as it was planned"]
