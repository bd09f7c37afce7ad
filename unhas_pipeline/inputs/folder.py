"""A data folder: its network, and each day's requests, overrides and records."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property, partial
from itertools import chain
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.records import Cancellation, Movement, Records
from unhas_pipeline.inputs import desk_files, files
from unhas_pipeline.inputs.bookings.desk_rows import read_desk_rows
from unhas_pipeline.inputs.bookings.merging import Booked
from unhas_pipeline.inputs.bookings.other_days import OtherDays
from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.bookings.requests import Bookings, read_day_file, requests_of
from unhas_pipeline.inputs.bookings.returns import Returns
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.events.cancellations import cancellations_of, read_cancellations
from unhas_pipeline.inputs.events.movements import movements_of, read_movements
from unhas_pipeline.inputs.events.overrides import read_overrides
from unhas_pipeline.inputs.events.record_files import RecordFile, basis_of
from unhas_pipeline.inputs.events.routes import read_routes
from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.formats.text import read_bytes
from unhas_pipeline.inputs.network_folder import NetworkFolder
from unhas_pipeline.inputs.tables.by_day import Rows
from unhas_pipeline.inputs.tables.table import Table

_OF_EVERY_DAY = (
    "airports",
    "fleet",
    "outages",
    "closures",
    "closed_legs",
    "strip_limits",
    "actual_hours",
)
TABLES = (*_OF_EVERY_DAY, "bookings", "cancellations", "movements", "offers")
_SUPERSEDED = "is not read for that day, as an upload at the desk has taken its place"


class DataFolder(NetworkFolder):
    """Reads each file at most once, so make a new one to see changes."""

    def __init__(
        self,
        path: Path,
        flags: Mapping[str, Any] | None = None,
        *,
        use_settings: bool = True,
        on_trial: Mapping[str, Path | None] | None = None,
    ) -> None:
        super().__init__(path, flags, use_settings=use_settings, on_trial=on_trial)
        self._unread: list[Fault] = []
        self._kept: dict[frozenset[tuple[str, str]], DataFolder] = {}
        self._digests: dict[Path, str] = {}
        self._booked: dict[date, Booked] = {}
        self._desk_records: dict[Path, RecordFile] = {}
        self.cancellation_file = RecordFile(
            partial(files.named, path, "cancellations"),
            lambda p: read_cancellations(self._reader, p, self.airport_names),
        )
        self.movement_file = RecordFile(
            partial(files.named, path, "movements"),
            lambda p: read_movements(self._reader, p, self.aircraft_names, self.airport_names),
        )

    def keeping(self, defaults: Mapping[str, str]) -> "DataFolder":
        """The folder as a day reads it that keeps these values of settings that are unset."""
        kept = {
            key: value
            for key, value in defaults.items()
            if not (self.is_set(key) or key in self.flags)
            and value != getattr(self.settings.rules, key)
        }
        if kept and (name := frozenset(kept.items())) not in self._kept:
            self._kept[name] = self._under(kept | self.flags)
            self._kept[name].desk = self.desk
        return self._kept[name] if kept else self

    def _under(self, flags: Mapping[str, Any]) -> "DataFolder":
        return DataFolder(self.path, flags)

    @cached_property
    def bookings(self) -> Bookings | None:
        """The file that has many days' requests, if there is one. It may be called requests too."""
        paths = [files.named(self.path, stem) for stem in ("bookings", "requests")]
        found = [path for path in paths if path.exists()]
        return (
            Bookings.read(self._reader, files.only_one(found), self.airport_names)
            if found
            else None
        )

    def _dated(self, name: str, endings: tuple[str, ...]) -> dict[date, list[Path]]:
        folder = files.named(self.path, name, ("",))
        return files.by_day(folder, endings, self._reader.day_first, self._unread)

    @cached_property
    def _day_files(self) -> dict[date, list[Path]]:
        found = self._dated("requests", files.TABLE_ENDINGS).items()
        real = {day: [p for p in paths if not self._is_old_example(p, day)] for day, paths in found}
        for day in self._uploads.keys() & real.keys():
            self._unread += (Fault(path, None, _SUPERSEDED, day) for path in real[day])
        return {day: paths for day, paths in real.items() if paths} | self._uploads

    @cached_property
    def _uploads(self) -> dict[date, list[Path]]:
        return {day: [path] for day, path in self.desk.by_day(desk_files.UPLOAD).items()}

    @cached_property
    def _added(self) -> dict[date, Path]:
        return self.desk.by_day(desk_files.REQUESTS)

    def _is_old_example(self, path: Path, day: date) -> bool:
        """Whether it is the example day, and none of its rows counts any longer."""
        if not path.name.startswith(files.EXAMPLE_DAY):
            return False
        try:
            table = read_table(replace(self._reader, notes=[]), path, self.airport_names, day)
        except InputError:
            return False
        return not (table.rows or table.left_out or table.faults)

    @cached_property
    def override_files(self) -> dict[date, list[Path]]:
        """The overrides files by day."""
        return self._dated("overrides", (".toml",))

    @cached_property
    def day_of_file(self) -> dict[Path, date]:
        """The day of each request file and overrides file."""
        by_day = (*self._day_files.items(), *self.override_files.items())
        found = {path: day for day, paths in by_day for path in paths}
        return found | {path: day for day, path in self._added.items()}

    @property
    def unread_day_files(self) -> list[Fault]:
        """Remarks on all else that lies among them."""
        read = self.day_of_file
        return [remark for remark in self._unread if remark.file not in read]

    @cached_property
    def request_days(self) -> list[date]:
        """The days that have a request file or a row in the bookings, in order.

        One that has only the desk's bookings counts once no flying day before it lacks its own.
        """
        booked = self.bookings.days | self.bookings.return_days if self.bookings else ()
        days = {*self._day_files, *booked}
        for day in sorted(self._added):
            last = max(days, default=day)
            gap = (last + timedelta(n) for n in range(1, (day - last).days))
            days |= {day} if all(map(self._is_day_off, gap)) else set()
        return sorted(days)

    @cached_property
    def _returns(self) -> Returns:
        returns = Returns(self._reader, lambda: self.airport_names, self._day_files)
        if self.bookings:
            table = self.bookings.table
            rows = {n: row for n, row in table.rows.items() if row["date"] not in self._uploads}
            returns.add(self.bookings.path, replace(table, rows=rows))
        return returns

    @cached_property
    def _other_days(self) -> OtherDays:
        table = self.bookings.table if self.bookings else None
        return OtherDays(self._reader, lambda: self.airport_names, self._day_files, table)

    def _is_day_off(self, day: date) -> bool:
        weekday = WEEKDAYS[day.weekday()]
        return day in self.settings.rest_days or weekday in self.settings.rest_weekdays

    def is_rest_day(self, day: date) -> bool:
        """Whether nothing flies: the settings say so, and there are no requests or returns."""
        is_booked = day in self.request_days or day in self._added
        return self._is_day_off(day) and not is_booked and not self._returns.on(day)

    def request_file(self, day: date) -> Path | None:
        """The file that has a day's requests. Bookings also cover the days between their rows."""
        found, bookings = self._day_files.get(day, []), self.bookings
        covered = bookings and not found and bookings.covers(day) and not self.is_rest_day(day)
        if bookings and day in bookings.days and day in self._uploads:
            self._reader.notes.append(Fault(bookings.path, None, _SUPERSEDED, day))
        elif bookings and (day in bookings.days or covered):
            found = [*found, bookings.path]
        if not found and self._is_day_off(day):
            found = [back.file for back in self._returns.on(day)[:1]]
        return files.only_one(found) if found else self._added.get(day)

    def requests(self, day: date) -> tuple[Request, ...]:
        """A day's new requests: none on a rest day, and an error if a flying day has no file."""
        return self._booked_on(day).requests

    def passenger_names(self, day: date) -> Mapping[str, tuple[str, ...]]:
        """By the id of a day's new requests, for the manifests and nothing else."""
        return self._booked_on(day).names

    def remark_on(self, request: Request, cause: str) -> Fault:
        """A warning on the first row of one of the folder's requests."""
        rows = self.rows_of(request.requested_day, request.request_id)
        file, row = rows[0]["place"] if rows else (self.path, None)
        return Fault(file, row, cause, request.requested_day)

    def rows_of(self, day: date, request_id: str) -> list[dict[str, Any]]:
        """Those that make up one of a day's new requests."""
        return self._booked_on(day).rows.get(request_id, [])

    def read_requests(self, path: Path, day: date | None) -> Table:
        """Any file, as a day's requests or else as bookings."""
        return read_table(self._reader, path, self.airport_names, day)

    def _booked_on(self, day: date) -> Booked:
        if day not in self._booked:
            path, returns = self.request_file(day), self._returns.on(day)
            if path is None and not self.is_rest_day(day):
                cause = f"the request file is missing, and {day:%A} {day} is not a rest day"
                raise refuse(self.path / "requests" / f"{day}.csv", None, cause)
            rows: Rows = {}
            if self.bookings and path == self.bookings.path:
                rows = self.bookings.rows(day)
            elif path and day in self._uploads:
                rows = read_desk_rows(self._reader, path, self.airport_names, day)
            elif path and day in self._day_files:
                rows = read_day_file(self._reader, path, self.airport_names, day)
            notes, elsewhere = self._reader.notes, partial(self._other_days.tell_of, day)
            own = self._added.get(day)
            added = (
                (own, read_desk_rows(self._reader, own, self.airport_names, day)) if own else None
            )
            found = (
                requests_of(path, day, rows, returns, notes, elsewhere, added) if path else Booked()
            )
            self._booked[day] = found
        return self._booked[day]

    def overrides(self, day: date, requests: Sequence[Request]) -> Overrides:
        """A day's overrides, which may speak of these requests."""

        def read(path: Path | None, lapsed: list[Fault] | None = None) -> Overrides:
            if path is None:
                return Overrides()
            names = self.airport_names, self.aircraft_names
            conventions = Conventions(expected_day=day, time_zone=self.settings.timezone)
            return read_overrides(path, *names, requests, conventions, lapsed)

        own = files.only_one(self.override_files[day]) if day in self.override_files else None
        decided = self.desk.of_day(day, desk_files.OVERRIDES)
        return read(own).under(read(decided, self._reader.notes))

    def _with_desk(self, day: date, own: RecordFile, name: str) -> list[RecordFile]:
        if (path := self.desk.of_day(day, name)) is None:
            return [own]
        return [own, self._desk_records.setdefault(path, RecordFile(lambda: path, own.read))]

    def _record_files(self, day: date) -> tuple[list[RecordFile], list[RecordFile]]:
        return (
            self._with_desk(day, self.cancellation_file, desk_files.CANCELLATIONS),
            self._with_desk(day, self.movement_file, desk_files.MOVEMENTS),
        )

    def cancellations(self, day: date, requests: Sequence[Request]) -> tuple[Cancellation, ...]:
        """A day's cancellations and no-shows, each of one of these requests."""
        names = RequestNames(requests, self.airport_names)
        return cancellations_of(((f.path, f.on(day)) for f in self._record_files(day)[0]), names)

    def movements(self, day: date) -> tuple[Movement, ...]:
        """What is recorded of how a day's legs flew."""
        return movements_of((file.path, file.on(day)) for file in self._record_files(day)[1])

    def records(self, day: date, requests: Sequence[Request]) -> Records:
        """Both of those."""
        return Records(self.cancellations(day, requests), self.movements(day), self.basis(day))

    def basis(self, day: date) -> str:
        """A digest of all that can make a day fly other than planned. Empty if there is none."""
        return basis_of(day, self.network(day), *chain(*self._record_files(day)))

    def routes(self, path: Path, day: date) -> Overrides:
        """A planner's own routes and take-offs for a day, from any file."""
        return read_routes(self._reader, path, self.airport_names, self.aircraft_names, day)

    def files_of(self, day: date) -> list[Path]:
        """The files that a day is planned from."""
        shared = [files.named(self.path, stem) for stem in _OF_EVERY_DAY]
        sources = dict.fromkeys([self.request_file(day), *(r.file for r in self._returns.on(day))])
        own = [*sources, *self.override_files.get(day, ())]
        own += [f.path for f in (self.cancellation_file, self.movement_file) if f.concerns(day)]
        own += [self.desk.find(f"{stem}.csv") for stem in _OF_EVERY_DAY]
        own += [self.desk.of_day(day, name) for name in desk_files.OF_A_DAY]
        return [path for path in (self.settings_file, *shared, *own) if path and path.exists()]

    def digests(self, paths: Sequence[Path]) -> dict[str, str]:
        """The SHA-256 of files, by their names within the folder."""
        for path in set(paths) - set(self._digests):
            self._digests[path] = hashlib.sha256(read_bytes(path)).hexdigest()
        return {
            self.desk.at_home(p).relative_to(self.path).as_posix(): self._digests[p] for p in paths
        }
