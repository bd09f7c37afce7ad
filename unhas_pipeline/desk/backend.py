"""One operation as the desk works on it: its days as they stand, and storing a change."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from unhas_pipeline.desk.limit_watch import LimitWatch
from unhas_pipeline.desk.overview import Overview, flown_of
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.bookings.ledger import days_in
from unhas_pipeline.inputs.faults import FIRST_DESK_ROW, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network_folder import OF_THE_OPERATION
from unhas_pipeline.publishing import publication, records
from unhas_pipeline.publishing.alerts import Outbox
from unhas_pipeline.publishing.calendar import watched
from unhas_pipeline.publishing.follow_up import mark_days
from unhas_pipeline.publishing.settling import settle
from unhas_pipeline.register.database import Reading, Register
from unhas_pipeline.register.things import ConflictError, Edit, Kind, StoredChange, Thing
from unhas_pipeline.warehouse.store import Store, WarehousePaths, open_store

_DAYS_CHECKED = 31
"""How many coming days must stay readable when the operation is changed."""
Maker = Callable[[DataFolder], Edit]
"""Works out a change from the folder as it is while no other change can be stored."""


class Signature(NamedTuple):
    """Who makes a change, and with which form. A form that is sent twice is stored once."""

    by: str
    form: str = ""


class DoubtError(UnhasError):
    """What was typed is unlikely. It is stored only once the officer has said that it is right."""


class DeskBackend:
    """The operation as the desk reads and changes it. It is safe to share between threads."""

    def __init__(
        self, data: Path, paths: WarehousePaths, flags: dict[str, Any] | None = None
    ) -> None:
        self.data, self.paths, self.register = data, paths, Register(data)
        self.overview = Overview(data, paths, flags or {})
        self.limits = LimitWatch(self.overview, paths)
        self._settled: object = None

    def folder(self) -> DataFolder:
        """Give the data folder as it is now. It is an error if the settings cannot be read."""
        return self.overview.sound_folder()

    def open(self) -> AbstractContextManager[Store]:
        """Wait for the warehouse's lock, and open its store."""
        return open_store(self.paths, lambda: None)

    def history(self) -> AbstractContextManager[Reading]:
        """The register, for looking up changes."""
        return self.register.reading()

    @contextmanager
    def planning_lock(self) -> Iterator[None]:
        """Let no other officer replace or approve a draft meanwhile."""
        self.paths.state.mkdir(0o700, parents=True, exist_ok=True)
        with FileLock(self.paths.state / "desk.lock"):
            yield

    def stored_by(self, signature: Signature) -> StoredChange | None:
        """The change that a form has made already."""
        with self.history() as register:
            return register.change_by(signature.form) if signature.form else None

    def store(self, make: Maker, signature: Signature) -> StoredChange:
        """Make a change in one transaction, and then mark the days that it has made wrong."""
        self.settled_folder()
        with self.register.writing() as register:
            if signature.form and (done := register.change_by(signature.form)):
                return done
            before = self.folder()
            edit = make(before)
            after, days = before.after(edit), _days_of(before, edit)
            self._require_sound(before, after, edit, days)
            change = register.store(edit, *signature)
        self.overview.adopt(before, after.under(replace(after.register, last=change.position)))
        self._follow_up(min(days, default=None))
        if after.settings.webhook_url:
            self.limits.alert()
        return change

    def require_as_seen(self, seen: str, now: object, *things: Thing) -> None:
        """Tell the second of two officers of the first. `seen` is the digest that a form had."""
        if seen == digest_of(now):
            return
        with self.history() as register:
            last = register.last_change_to(*things)
        told = f"The last change was by {last.by}: {last.text}. " if last else ""
        raise ConflictError(
            f"This has changed since you opened the page. {told}"
            "Your change was not stored. Look at it as it is now, and try again."
        )

    def settled_folder(self) -> DataFolder:
        """The folder, once the register has taken in any change of the user's files."""
        folder = self.folder()
        if folder.user_files is not self._settled:
            with suppress(InputError):  # the days that it holds up name it
                since = min(watched(self.overview.statuses()), default=date.min)
                if settle(folder, self.paths, since)[1]:
                    self._post_alerts()
            self._settled = folder.user_files
        return self.folder()

    def _require_sound(
        self, before: DataFolder, after: DataFolder, edit: Edit, days: Iterable[date]
    ) -> None:
        """Refuse a change that leaves a day with a new fault, or alters a flight that has left."""
        kinds = {thing.kind for thing in edit.values}
        if not kinds.isdisjoint(OF_THE_OPERATION):
            _require_no_new_faults(before, after)
            days = self._coming_days(before)
        for day in sorted(days) if kinds.isdisjoint((Kind.UPLOAD, Kind.DOWNTIME)) else ():
            published = self.overview.published(day)
            try:
                self._read(after, day)
            except UnhasError:
                if self._is_readable(before, day):
                    raise
                continue
            if published and kinds == {Kind.TRIP} and (view := self.overview.view(day)).flown:
                now = flown_of(after, published)[1].legs
                for leg, flight in view.flown.legs.items():
                    if (
                        view.has_left(flight.number)
                        and leg in now
                        and now[leg].passengers != flight.passengers
                    ):
                        raise UnhasError(
                            f"That would change who was on flight {flight.number}, which has left. "
                            "Only a no-show or the flight's record corrects the past."
                        )

    def _coming_days(self, folder: DataFolder) -> list[date]:
        with suppress(UnhasError):
            first = self.overview.start_of_exercise() or self.overview.today()
            return [day for day in folder.request_days if day >= first][:_DAYS_CHECKED]
        return []

    def _is_readable(self, folder: DataFolder, day: date) -> bool:
        with suppress(UnhasError):
            self._read(folder, day)
            return True
        return False

    def _read(self, folder: DataFolder, day: date) -> None:
        if folder.has_requests(day):
            requests = folder.requests(day)
            if folder.override_files.get(day) or folder.cancellation_file.concerns(day):
                booked = (*self.overview.view(day).waiting, *requests)
                folder.overrides(day, booked)
                folder.cancellations(day, booked)
        if published := self.overview.published(day):
            records.actual_of(folder, published)

    def _follow_up(self, since: date | None) -> None:
        if since is None or max(self.overview.statuses(), default=date.min) < since:
            return
        with suppress(UnhasError):  # the change is stored, and the sensor names what is in the way
            alerts = mark_days(self.folder(), self.open, since).alerts
            publication.catch_up(self.open)
            if alerts:
                self._post_alerts()

    def _post_alerts(self) -> None:
        """Post the alerts on another thread, as the webhook may be slow.

        What it does not take, the sensor posts again.
        """
        deliver, settings = Outbox(self.paths).deliver, self.folder().settings
        threading.Thread(target=deliver, args=(settings,), name="alerts").start()


def _require_no_new_faults(before: DataFolder, after: DataFolder) -> None:
    """A list may be empty. A fault that a change only brings to light was there before it."""
    old = before.operation_faults()
    is_mending = any(fault.file.exists() for fault in old)
    known = {(fault.file, fault.cause) for fault in old}
    new = [
        fault
        for fault in after.operation_faults()
        if fault.row and (fault.file, fault.cause) not in known
        if not is_mending or fault.row >= FIRST_DESK_ROW or fault.file in {f.file for f in old}
    ]
    if new:
        raise InputError(new)


def _days_of(before: DataFolder, edit: Edit) -> set[date]:
    """The days that a change is about. Of a downtime, only the first."""
    days = set()
    for thing, new in edit.values.items():
        for value in filter(None, (new, before.register.get(thing))):
            if thing.kind is Kind.TRIP:
                days |= days_in(thing.key, value)
            elif thing.kind in OF_THE_OPERATION:
                days.add(str(date.min))
            elif thing.kind is Kind.DOWNTIME:
                days.add(value["from"][0] if "from" in value else str(date.min))
            else:
                days.add(thing.key[:10])
    return set(map(date.fromisoformat, days))
