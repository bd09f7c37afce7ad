"""Where each day stands. The answers are kept until a file changes, so that pages come at once."""

import threading
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from unhas_pipeline.desk.office import Office
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.records import Movement, Records
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.defaults import changed_defaults
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.flying.cancelling import cancelled_parts
from unhas_pipeline.planning.flying.day import Events, fly
from unhas_pipeline.planning.flying.matching import rows_by_leg
from unhas_pipeline.publishing import approval, calendar, drafts, file_times, staleness
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import Connection, snapshot


class DayState(StrEnum):
    """A day's state, in the officer's words."""

    REST = "Rest day"
    NO_BOOKINGS = "No bookings"
    FAULTY = "Faulty"
    BOOKED = "Not planned yet"
    DRAFT = "Draft"
    AWAITED = "Waiting for approval"
    PUBLISHED = "Published"
    OUTDATED = "No longer holds"


@dataclass(frozen=True)
class DayView:
    """All that the pages show of a day."""

    day: date
    standing: DayState = DayState.NO_BOOKINGS
    why: tuple[str, ...] = ()
    """Its faults, or what has changed since it was planned."""
    requests: tuple[Request, ...] = ()
    published: PlannedDay | None = None
    status: reading.DayStatus | None = None
    draft: Draft | None = None
    records: Records = field(default_factory=Records)
    actual: ActualDay | None = None
    first_published: float = 0.0

    @property
    def planned(self) -> PlannedDay | None:
        """The plan that is being worked on."""
        return self.draft.planned if self.draft else self.published

    @property
    def has_begun(self) -> bool:
        """Whether a flight has left."""
        published = self.published
        return bool(
            published and approval.is_under_way(published, self.records, self.first_published)
        )


class Overview:
    """Safe to share between threads."""

    def __init__(self, office: Office) -> None:
        self._office, self._lock = office, threading.RLock()
        self._times: object = None
        self._folder: DataFolder | None = None
        self._views: dict[date, DayView] = {}
        self._stored: object = None
        self._kept: tuple[object, dict[date, dict[str, str]]] = None, {}

    def folder(self) -> DataFolder:
        """The data folder as it is now. Faulty settings are a fault of every day."""
        with self._lock:
            times: object = file_times.of_inputs(self._office.data, self._office.site)
            if self._folder is None or times != self._times:
                try:
                    self._folder = self._office.folder()
                except InputError:
                    self._folder, times = DataFolder(self._office.data, use_settings=False), None
                self._times, self._views = times, {}
            return self._folder

    def today(self) -> date:
        """In the operation's zone."""
        return local_now(self.folder()).date()

    def advice(self) -> tuple[str, ...]:
        """What every page says of settings whose meaning has changed."""
        site = self._office.site
        with self._lock, suppress(UnhasError, OSError):  # the pages name the fault
            folder, times = self.folder(), file_times.of_results(site)
            if times != self._kept[0]:
                with snapshot(site.warehouse, missing_ok=True) as db:
                    self._kept = times, reading.kept_defaults(db)
            if self._times is not None:  # or else the settings could not be read
                return changed_defaults(folder, self._kept[1])
        return ()

    def airports(self) -> tuple[Airport, ...]:
        """For a form to offer. None while their file has a fault."""
        try:
            return self.folder().airports
        except InputError:
            return ()

    def cancelled(self, view: DayView) -> Counter[str]:
        """By request: the passengers who have cancelled or did not come."""
        planned, found = view.planned, Counter[str]()
        carried = [
            r for r in (planned.as_planned.booked if planned else ()) if r.requested_day < view.day
        ]
        with suppress(UnhasError):  # the day's state has the fault
            booked = (*carried, *view.requests)
            for part, _ in cancelled_parts(booked, self.folder().cancellations(view.day, booked)):
                found[part.request_id] += part.passengers or 1
        return found

    def recorded(self, view: DayView) -> dict[str, Movement]:
        """By flight number: the rows of the movements."""
        if view.published is None or view.actual is None:
            return {}
        flights, rows = (
            view.published.outcome.plan.flight,
            rows_by_leg(view.published, view.records.movements),
        )
        return {flights[leg].number: row for leg, row in rows.items() if leg in flights}

    def minute(self, view: DayView) -> int | None:
        """From when a day that has begun can be planned again: now, or its latest record."""
        now = local_now(self.folder())
        if not view.has_begun or view.published is None:
            return None
        if view.day == now.date():
            return 60 * now.hour + now.minute
        past = view.published.problem.past
        return max([past.until if past else 0, *(m.departure or 0 for m in view.records.movements)])

    def days(self, *days: date) -> list[DayView]:
        """Each as it stands."""
        site = self._office.site
        with self._lock:
            folder = self.folder()
            stored = file_times.of_results(site), self.today()
            if stored != self._stored:
                self._stored, self._views = stored, {}
            if (view := self._views.get(self.today())) and view.draft:
                del self._views[view.day]  # its check-ins end as time passes
            if missing := [day for day in days if day not in self._views]:
                with snapshot(site.warehouse, missing_ok=True) as db:
                    published = reading.statuses(db)
                    self._views |= {day: self._view(folder, db, published, day) for day in missing}
            return [self._views[day] for day in days]

    def day_to_show(self) -> date:
        """Today, or the nearest day of the chain."""
        folder, today = self.folder(), self.today()
        try:
            first = folder.settings.first_day or min(folder.request_days, default=today)
        except InputError:
            first = today
        last = folder.settings.last_day or date.max
        return first if today < first and (first - today).days > 3 else min(today, last)

    def _view(
        self, folder: DataFolder, db: Connection, published: reading.Published, day: date
    ) -> DayView:
        view = DayView(day, published=reading.published_day(db, day), status=published.get(day))
        try:
            draft = drafts.load(self._office.site, day)
            is_latest = draft and draft.replaces == reading.version_of(db, day)
            view = replace(view, draft=draft if is_latest else None)
            if self._times is None:
                self._office.folder()
            has_file = folder.request_file(day) is not None
            view = replace(view, requests=folder.requests(day) if has_file else ())
            network = folder.network(day)
            if old := view.published:
                by_its_clock = folder.keeping({"timezone": old.problem.rules.timezone})
                network = by_its_clock.network(day)
                records = by_its_clock.records(day, (*old.as_planned.booked, *_new(view, old)))
                view = replace(
                    view, records=records, first_published=reading.first_published_at(db, day)
                )
                known = old.requests_as_booked.keys() | {r.booked_id for r in old.as_planned.booked}
                own = tuple(each for each in records.cancellations if each.request in known)
                events = Events(old.as_planned.booked, network, replace(records, cancellations=own))
                view = replace(view, actual=fly(old, events).actual)
            elif has_file:
                calendar.require_in_chain(folder, published, day)
            standing, why = self._standing(folder, db, view, has_file)
        except InputError as error:
            standing, why = DayState.FAULTY, [str(fault) for fault in error.faults]
        except UnhasError as error:
            standing, why = DayState.FAULTY, [str(error)]
        return replace(view, standing=standing, why=tuple(why))

    def _standing(
        self, folder: DataFolder, db: Connection, view: DayView, has_file: bool
    ) -> tuple[DayState, list[str]]:
        if folder.is_rest_day(view.day) and (view.published is None or view.published.rest_day):
            return DayState.REST, []
        if view.draft:
            handover = Rehearsal(folder, self._office.site, db, view.day).handover
            if found := approval.objections(folder, db, view.draft, handover):
                return DayState.OUTDATED, found
            is_awaited = approval.is_required(folder, view.day)
            return DayState.AWAITED if is_awaited else DayState.DRAFT, []
        if view.status is None:
            return DayState.BOOKED if has_file else DayState.NO_BOOKINGS, []
        if view.status.stale:
            return DayState.OUTDATED, ["an earlier day has changed"]
        found = (
            staleness.differences_of(folder, staleness.baseline_of(db, view.day))
            if has_file
            else []
        )
        return DayState.OUTDATED if found else DayState.PUBLISHED, found


def _new(view: DayView, old: PlannedDay) -> list[Request]:
    """The bookings that came after a plan."""
    known = {*old.requests_as_booked, *old.known_as}
    return [request for request in view.requests if request.request_id not in known]
