"""A data folder: its network, and each day's requests, overrides and records."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property, partial, reduce
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.cancelling import down_to
from unhas_pipeline.domain.check_in import Standby
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.overrides import Decision, Overrides
from unhas_pipeline.domain.records import AT_THE_DESK, Cancellation, Movement, Records
from unhas_pipeline.inputs import files, old_desk_files
from unhas_pipeline.inputs.bookings.consequences import Consequences, limits_on
from unhas_pipeline.inputs.bookings.journeys import LinkedTrips
from unhas_pipeline.inputs.bookings.ledger import Ledger
from unhas_pipeline.inputs.bookings.merging import require_few_enough
from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.bookings.sources import NO_ROWS, BookedTrip, Sources
from unhas_pipeline.inputs.bookings.standby import still_on_standby
from unhas_pipeline.inputs.bookings.user_files import Bookings, UserFiles
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.events.cancellations import (
    cancellations_of,
    in_order,
    read_cancellations,
)
from unhas_pipeline.inputs.events.decisions import read_decision, text_of
from unhas_pipeline.inputs.events.movements import in_order_of_legs, movements_of, read_movements
from unhas_pipeline.inputs.events.overrides import read_overrides, read_values
from unhas_pipeline.inputs.events.record_files import RecordFile, basis_of
from unhas_pipeline.inputs.events.routes import read_routes
from unhas_pipeline.inputs.faults import DESK, Fault, InputError, refuse
from unhas_pipeline.inputs.formats.text import read_bytes
from unhas_pipeline.inputs.formats.toml_files import TomlFile
from unhas_pipeline.inputs.network_folder import OF_THE_OPERATION, NetworkFolder
from unhas_pipeline.inputs.tables.table import Table
from unhas_pipeline.register.database import Register
from unhas_pipeline.register.things import Contents, Edit, Kind

_OF_EVERY_DAY = (
    "airports",
    "fleet",
    "outages",
    "closures",
    "closed_legs",
    "strip_limits",
    "actual_hours",
    "maintenance",
    "weekly_schedule",
)
TABLES = (*_OF_EVERY_DAY, "bookings", "cancellations", "movements", "offers")
_RESTING_ON = {
    Kind.UPLOAD: ("sources", "ledger", "journeys", "request_days"),
    Kind.TRIP: ("ledger", "journeys", "request_days"),
    Kind.ABSENCE: ("journeys",),
    Kind.DOWNTIME: ("outages", "closures", "strip_limits"),
    Kind.CHECK: ("checks",),
}
"""What a folder works out again when things of a kind change."""


class DataFolder(NetworkFolder):
    """Reads each file at most once, so make a new one to see changes."""

    def __init__(
        self,
        path: Path,
        flags: Mapping[str, Any] | None = None,
        *,
        use_settings: bool = True,
        register: Contents | None = None,
    ) -> None:
        super().__init__(path, flags, use_settings=use_settings, register=register)
        self._unread: list[Fault] = []
        self._kept: dict[frozenset[tuple[str, str]], DataFolder] = {}
        self._digests: dict[Path, str] = {}
        self._requests: dict[date, tuple[Request, ...]] = {}
        self._remarks: dict[date, list[Fault]] = {}
        self.cancellation_file = RecordFile(
            partial(files.named, path, "cancellations"),
            lambda p: read_cancellations(self._reader, p, self.airport_names),
        )
        self.movement_file = RecordFile(
            partial(files.named, path, "movements"),
            lambda p: read_movements(self._reader, p, self.aircraft_names, self.airport_names),
        )

    @cached_property
    def register(self) -> Contents:
        """What the desk knew when this was first asked."""
        old_desk_files.move_in(
            self.path, self._reader, self.user_files, lambda: (self.aircraft_names, self._types())
        )
        return Register(self.path).contents()

    def under(self, register: Contents) -> "DataFolder":
        """Give a folder with the same files and other contents of the register.

        No file is read again, unless the desk has changed the operation itself.
        """
        if any(register[kind] != self._at_desk[kind] for kind in OF_THE_OPERATION):
            return self._anew(self.flags, register)
        if register is self.register:
            return self
        _ = self.sources  # so that both share it
        other = copy(self)
        for kind in (kind for kind in _RESTING_ON if register[kind] is not self.register[kind]):
            for name in _RESTING_ON[kind]:
                vars(other).pop(name, None)
        other.register, other._requests, other._remarks = register, {}, {}
        return other

    def refreshed(self) -> "DataFolder":
        """Give a folder with the same files and the register as it is now."""
        return self.under(Register(self.path).contents(self.register))

    def after(self, edit: Edit | None) -> "DataFolder":
        """The folder as it would be after a change at the desk."""
        return self.under(self.register.after(edit.values)) if edit and edit.values else self

    def keeping(self, defaults: Mapping[str, str]) -> "DataFolder":
        """The folder as a day reads it that keeps these values of settings that are unset."""
        kept = {
            key: value
            for key, value in defaults.items()
            if not (self.is_set(key) or key in self.flags)
            and value != getattr(self.settings.rules, key)
        }
        if not kept:
            return self
        other = self._kept.get(name := frozenset(kept.items())) or self._anew(
            kept | self.flags, self.register
        )
        other = self._kept[name] = other.under(self.register)
        return other

    def _anew(self, flags: Mapping[str, Any], register: Contents) -> "DataFolder":
        return DataFolder(self.path, flags, register=register)

    @cached_property
    def user_files(self) -> UserFiles:
        """The user's own files of bookings."""
        return UserFiles(self.path, self._reader, lambda: self.airport_names)

    @cached_property
    def sources(self) -> Sources:
        """The user's request files, and the uploads that stand in for them."""
        return Sources(self.user_files, self.register[Kind.UPLOAD], self.user_files.airports)

    @cached_property
    def ledger(self) -> Ledger:
        """Every trip, with the desk's changes."""
        return Ledger(self.sources, self.register[Kind.TRIP])

    @cached_property
    def journeys(self) -> LinkedTrips:
        """Who is still on each trip."""
        absences, airports = self.register[Kind.ABSENCE], self.user_files.airports
        return LinkedTrips(self.ledger, self.cancellation_file, absences, airports)

    @property
    def bookings(self) -> Bookings | None:
        """The file that has many days' requests, if there is one."""
        return self.user_files.bookings

    @property
    def booking_notes(self) -> list[Fault]:
        """Remarks on the bookings of the days that were read so far."""
        return [note for notes in [*self._remarks.values()] for note in notes]

    @property
    def notes(self) -> list[Fault]:
        """Remarks on what was passed over or assumed in all that was read so far."""
        return list(dict.fromkeys((*super().notes, *self.booking_notes)))

    @cached_property
    def override_files(self) -> dict[date, list[Path]]:
        """The overrides files by day."""
        folder = files.named(self.path, "overrides", ("",))
        return files.by_day(folder, (".toml",), self._reader.day_first, self._unread)

    @cached_property
    def day_of_file(self) -> dict[Path, date]:
        """The day of each request file and overrides file."""
        by_day = (*self.user_files.day_files.items(), *self.override_files.items())
        return {path: day for day, paths in by_day for path in paths}

    @property
    def unread_day_files(self) -> list[Fault]:
        """Remarks on all else that lies among them."""
        read = self.day_of_file
        return [note for note in (*self.user_files.unread, *self._unread) if note.file not in read]

    @cached_property
    def request_days(self) -> list[date]:
        """The days that have a request file, an upload or a row in the bookings, in order.

        One that has only the desk's bookings counts once no flying day before it lacks its own.
        """
        days = set(self.sources.days)
        for day in sorted(self.ledger.desk_days - days):
            last = max(days, default=day)
            gap = (last + timedelta(n) for n in range(1, (day - last).days))
            if all(map(self._is_day_off, gap)) and self.ledger.has_desk_trips(day):
                days.add(day)
        return sorted(days)

    def _is_day_off(self, day: date) -> bool:
        weekday = WEEKDAYS[day.weekday()]
        return day in self.settings.rest_days or weekday in self.settings.rest_weekdays

    def is_rest_day(self, day: date) -> bool:
        """Whether nothing flies: the settings say so, and there are no requests or returns."""
        if not self._is_day_off(day) or day in self.sources.days:
            return False
        return not (self.sources.returns_on(day) or self.ledger.has_desk_trips(day))

    def request_file(self, day: date) -> Path | None:
        """The file that has a day's requests. That of an upload is the register."""
        if self.is_rest_day(day):
            return None
        register = Register(self.path).path
        if (
            str(day) in self.sources.uploads
            and (own := self.sources.listing(day))
            and own.is_upload
        ):
            return register
        if found := self.user_files.paths(day):
            return files.only_one(found)
        if not self._is_day_off(day):
            return None
        return next((b.file for b in self.sources.returns_on(day) if b.file.exists()), register)

    def has_requests(self, day: date) -> bool:
        """Whether a day has its file, or else bookings that were made at the desk."""
        return self.request_file(day) is not None or self.ledger.has_desk_trips(day)

    def missing_file(self, day: date) -> InputError:
        """The fault of a flying day whose requests have not come."""
        cause = f"the request file is missing, and {day:%A} {day} is not a rest day"
        return refuse(self.path / "requests" / f"{day}.csv", None, cause)

    def requests(self, day: date) -> tuple[Request, ...]:
        """A day's new requests: none on a rest day, and an error if nothing speaks of it."""
        if day not in self._requests:
            self._requests[day] = () if self.is_rest_day(day) else self._read_requests(day)
        return self._requests[day]

    def _read_requests(self, day: date) -> tuple[Request, ...]:
        if not self.has_requests(day):
            raise self.missing_file(day)
        notes = self._remarks.setdefault(day, [])
        notes += self.ledger.notes(day)
        if faults := self.sources.export(day).faults:
            raise InputError(faults)
        if self.request_file(day) is None:
            cause = "has not come, so the day has only its returns and the desk's own bookings"
            notes.append(Fault(self.path / "requests" / f"{day}.csv", None, cause, day))
        found = []
        for trip in self.ledger.on(day):
            lost = [
                code for code in trip.position[1:] if trip.value and code not in self.airport_names
            ]
            if not lost:
                found.append(trip.request)
            elif self.journeys.standing(trip).passengers:
                cause = f"{lost[0]} is no longer among the airports; list it again, or cancel"
                raise refuse(DESK, None, f"{cause} {trip.request.request_id}")
        require_few_enough(DESK, day, found)
        return tuple(found)

    def standby(self, day: date) -> tuple[Standby, ...]:
        """A day's rows on standby, but for those who have been checked in from there."""
        rows = (self.sources.listing(day) or NO_ROWS).standby.values()
        return tuple(standby for _, standby, _ in still_on_standby(day, rows, self.register))

    def passenger_names(self, day: date) -> Mapping[str, tuple[str, ...]]:
        """Give the names on a day's new requests, by id.

        They are for the manifests and nothing else.
        """
        self.requests(day)
        return {t.request.request_id: t.names for t in self.ledger.on(day) if t.names}

    def remark_on(self, request: Request, cause: str) -> Fault:
        """A warning on the first row of one of the folder's requests."""
        trip = self.ledger.by_id(request.requested_day).get(request.request_id)
        return Fault(*(trip.place if trip else (self.path, None)), cause, request.requested_day)

    def source_of(self, request: Request) -> str:
        """Where one of the folder's requests came from, in a few words."""
        return self.source_of_trip(self.ledger.by_id(request.requested_day)[request.request_id])

    def source_of_trip(self, trip: BookedTrip) -> str:
        """Say where a trip came from."""
        (file, row), request = trip.place, trip.request
        name = file.relative_to(self.path).as_posix() if file.is_relative_to(self.path) else file
        if not trip.rows and "_export" in trip.value:
            return "a file that has gone"
        if not trip.rows:
            return "promised at the desk" if request.promise else "the desk"
        is_changed = any(not field.startswith("_") for field in trip.value)
        listed = f"{name}, row {row}" if file.is_relative_to(self.path) else f"an upload, row {row}"
        return (
            listed
            + ", as its return" * bool(request.listed_on)
            + ", changed at the desk" * is_changed
        )

    def read_upload(
        self, name: Path, content: bytes, day: date | None
    ) -> tuple[Table, list[Fault]]:
        """Read an uploaded file as a day's requests or else as bookings, and give the
        remarks on it.
        """
        reader = replace(self._reader, notes=[], contents={name: content})
        return read_table(reader, name, self.airport_names, day), reader.notes

    def overrides(self, day: date, requests: Sequence[Request]) -> Overrides:
        """Read a day's overrides file, which may speak of these requests."""
        if day not in self.override_files:
            return Overrides()
        path, names = (
            files.only_one(self.override_files[day]),
            (self.airport_names, self.aircraft_names),
        )
        return read_overrides(path, *names, requests, self._conventions(day))

    def decisions(self, day: date, requests: Sequence[Request]) -> tuple[Decision, ...]:
        """Read the overrides that were made at the desk.

        One lapses, with a remark, if what it speaks of has gone.
        """
        stored, found = self.register[Kind.DECISION].on(day), []
        read = partial(
            read_values,
            airports=self.airport_names,
            fleet=self.aircraft_names,
            names=RequestNames(requests if stored else (), self.airport_names),
            conventions=self._conventions(day),
        )
        for key, value in stored.items():
            if decision := read_decision(key, value, read):
                found.append(decision)
            else:
                cause = f"a decision is ignored, because its subject has gone: {text_of(value)}"
                self._remarks.setdefault(day, []).append(Fault(DESK, None, cause, day))
        return tuple(found)

    def pinned_routes(self, day: date) -> Overrides:
        """The routes alone of a day's file and decisions, as far as they have no fault."""
        spelt: list[object] = []
        with suppress(InputError):  # that day names it
            spelt += (
                TomlFile.read(p).values.get("routes", {}) for p in self.override_files.get(day, ())
            )
        decided = self.register[Kind.DECISION].on(day).values()
        spelt += ({d["subject"]: d["wanted"]} for d in decided if d["about"] == "routes")
        names = self.airport_names, self.aircraft_names, RequestNames((), self.airport_names)
        found = (read_values({"routes": each}, *names, self._conventions(day)) for each in spelt)
        return reduce(Overrides.under, filter(None, found), Overrides())

    def _conventions(self, day: date) -> Conventions:
        return Conventions(expected_day=day, time_zone=self.settings.timezone)

    def consequences(self, day: date, requests: Sequence[Request]) -> Consequences:
        """What the bookings as they stand mean for these requests of a day."""
        return Consequences(self.ledger, self.journeys, day, requests)

    def cancellations(self, day: date, requests: Sequence[Request]) -> tuple[Cancellation, ...]:
        """A day's cancellations and no-shows, each of one of these requests."""
        file, follow = self.cancellation_file, self.consequences(day, requests)
        rows = file.on(day)
        found = (
            cancellations_of(file.path, rows, RequestNames(requests, self.airport_names))
            if rows
            else []
        )
        found += follow.no_shows([*self.register[Kind.ABSENCE].on(day).values()])
        return in_order(down_to(requests, in_order(found), follow.cancelled_at_desk()))

    def movements(self, day: date) -> tuple[Movement, ...]:
        """What is recorded of how a day's legs flew."""
        at_desk = self.register[Kind.FLIGHT].on(day).values()
        found = movements_of(self.movement_file.path, self.movement_file.on(day))
        return in_order_of_legs([*found, *(Movement(**v, source=AT_THE_DESK) for v in at_desk)])

    def records(self, day: date, requests: Sequence[Request]) -> Records:
        """Read a day's cancellations and movements."""
        return Records(self.cancellations(day, requests), self.movements(day), self.basis(day))

    def basis(self, day: date) -> str:
        """A digest of all that can make a day fly other than planned. Empty if there is none."""
        files = self.cancellation_file, self.movement_file
        return basis_of(day, self.network(day), self.desk_records(day), *files)

    def desk_records(self, day: date) -> tuple[object, ...]:
        """The cancellations, no-shows and movements that the register has for a day."""
        absences = self.register[Kind.ABSENCE].on(day).items()
        return (
            *((request.request_id, count) for request, count in limits_on(self.ledger, day)),
            *((key, value["passengers"]) for key, value in absences),
            *(sorted(value.items()) for value in self.register[Kind.FLIGHT].on(day).values()),
        )

    def routes(self, path: Path, day: date) -> Overrides:
        """A planner's own routes and take-offs for a day, from any file."""
        return read_routes(self._reader, path, self.airport_names, self.aircraft_names, day)

    def files_of(self, day: date) -> list[Path]:
        """The files that a day is planned from."""
        shared = [files.named(self.path, stem) for stem in _OF_EVERY_DAY]
        sources = dict.fromkeys(
            [self.request_file(day), *(r.file for r in self.sources.returns_on(day))]
        )
        own = [*sources, *self.override_files.get(day, ())]
        own += [f.path for f in (self.cancellation_file, self.movement_file) if f.concerns(day)]
        found = dict.fromkeys((self.settings_file, *shared, *own, Register(self.path).path))
        return [path for path in found if path and path.is_relative_to(self.path) and path.exists()]

    def digests(self, paths: Sequence[Path]) -> dict[str, str]:
        """The SHA-256 of files, by their names within the folder.

        The register's is that of the number and the time of its last change.
        """
        register = Register(self.path).path
        for path in set(paths) - {register, *self._digests}:
            self._digests[path] = hashlib.sha256(read_bytes(path)).hexdigest()
        known = self._digests | {
            register: hashlib.sha256(repr(self.register.last).encode()).hexdigest()
        }
        return {path.relative_to(self.path).as_posix(): known[path] for path in paths}
