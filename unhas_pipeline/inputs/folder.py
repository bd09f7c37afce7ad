"""A data folder: its settings, its network and its requests, each read when first needed."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.domain.network import Airport, Network, Outage, Shutdown, StripLimit
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.records import Cancellation, Movement, Records
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.bookings.merging import Booked
from unhas_pipeline.inputs.bookings.other_days import OtherDays
from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.bookings.requests import Bookings, read_day_file, requests_of
from unhas_pipeline.inputs.bookings.returns import Returns
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.events import operations
from unhas_pipeline.inputs.events.cancellations import cancellations_of, read_cancellations
from unhas_pipeline.inputs.events.movements import movements_of, read_movements
from unhas_pipeline.inputs.events.overrides import read_overrides
from unhas_pipeline.inputs.events.record_files import RecordFile, basis_of
from unhas_pipeline.inputs.events.routes import read_routes
from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.formats.text import read_bytes
from unhas_pipeline.inputs.network import airports_fleet
from unhas_pipeline.inputs.network.aircraft_types import AircraftTypes
from unhas_pipeline.inputs.network.offers import read_offers
from unhas_pipeline.inputs.network.periods import Period
from unhas_pipeline.inputs.settings_file import read_settings
from unhas_pipeline.inputs.tables.by_day import Rows
from unhas_pipeline.inputs.tables.table import Table, TableReader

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
Content = TypeVar("Content")


class DataFolder:
    """Reads each file at most once, so make a new one to see changes."""

    def __init__(
        self, path: Path, flags: Mapping[str, Any] | None = None, *, use_settings: bool = True
    ) -> None:
        """`flags` take the place of the settings of the same names."""
        if not path.is_dir():
            raise refuse(path, None, "there is no such data folder; `unhas init` makes one")
        self.path, self.flags = path, dict(flags or {})
        self.settings = read_settings(self.settings_file if use_settings else None, self.flags)
        order = self.settings.date_order
        self._reader = TableReader(
            self.settings.encoding,
            None if order is None else order == "day-first",
            time_zone=self.settings.timezone,
            own_headings=self.settings.columns,
        )
        self._unread: list[Fault] = []
        self._digests: dict[Path, str] = {}
        self._booked: dict[date, Booked] = {}
        self.cancellation_file = RecordFile(
            path, "cancellations", lambda p: read_cancellations(self._reader, p, self.airport_names)
        )
        self.movement_file = RecordFile(
            path,
            "movements",
            lambda p: read_movements(self._reader, p, self.aircraft_names, self.airport_names),
        )

    @property
    def settings_file(self) -> Path:
        """Where the settings are, or would be."""
        return files.named(self.path, "settings", (".toml",))

    @property
    def notes(self) -> list[Fault]:
        """Remarks on what was passed over or assumed in the files read so far."""
        return list(dict.fromkeys(self._reader.notes))

    @cached_property
    def _airport_table(self) -> Table:
        return airports_fleet.airport_table(self._reader, files.named(self.path, "airports"))

    @cached_property
    def _fleet_table(self) -> Table:
        return airports_fleet.fleet_table(
            self._reader, files.named(self.path, "fleet"), self.airport_names
        )

    @cached_property
    def airport_names(self) -> Names:
        """Finds an airport's code."""
        rows = [row for row in self._airport_table.rows.values() if row["code"]]
        return Names("airport", ((row["code"], row["name"] or row["code"]) for row in rows))

    @cached_property
    def aircraft_names(self) -> Names:
        """Finds an aircraft's name."""
        names = [row["aircraft"] for row in self._fleet_table.rows.values() if row["aircraft"]]
        return Names("aircraft", zip(names, names, strict=True))

    @cached_property
    def airports(self) -> tuple[Airport, ...]:
        """Every airport."""
        return airports_fleet.airports_of(self._airport_table)

    @cached_property
    def airport_rows(self) -> dict[str, int]:
        """The row of each airport's code."""
        return {row["code"]: number for number, row in self._airport_table.rows.items()}

    @cached_property
    def leases(self) -> tuple[airports_fleet.Lease, ...]:
        """Every aircraft, with its days in the fleet."""
        leases, path = (
            airports_fleet.leases_of(self._fleet_table),
            files.named(self.path, "airports"),
        )
        currency = max(lease.currency for lease in leases)
        if faults := list(airports_fleet.mixed_currencies(path, self._airport_table, currency)):
            raise InputError(faults)
        return leases

    @cached_property
    def outages(self) -> list[tuple[str, Period]]:
        """When aircraft are out of service."""
        return self._optional("outages", operations.read_outages, self.aircraft_names) or []

    @cached_property
    def closures(self) -> list[operations.Closure]:
        """When airports are closed, and to whom."""
        return self.closures_with(())

    def closures_with(self, more_types: Iterable[str]) -> list[operations.Closure]:
        """The closures as they would be read if the fleet had these types of aircraft too."""
        read = partial(operations.read_closures, types=self._types(more_types))
        return self._optional("closures", read, self.airport_names) or []

    @cached_property
    def strip_limits(self) -> list[tuple[StripLimit, Period]]:
        """When airports take only a smaller load."""
        return self.strip_limits_with(())

    def strip_limits_with(self, more_types: Iterable[str]) -> list[tuple[StripLimit, Period]]:
        """Likewise with more types."""
        read = partial(operations.read_strip_limits, types=self._types(more_types))
        return self._optional("strip_limits", read, self.airport_names) or []

    def _types(self, more: Iterable[str]) -> AircraftTypes:
        own = (row["type"] for row in self._fleet_table.rows.values())
        return AircraftTypes(filter(None, (*own, *more)))

    def offers(self, path: Path | None = None) -> tuple[airports_fleet.Lease, ...]:
        """The aircraft that could be leased: those of a file, or else of the folder's, if any."""
        own = files.named(self.path, "offers")
        if path is None and not own.exists():
            return ()
        return read_offers(self._reader, path or own, self.airport_names, self.leases)

    @cached_property
    def closed_legs(self) -> list[tuple[tuple[str, str], Period]]:
        """When legs are closed."""
        return self._optional("closed_legs", operations.read_closed_legs, self.airport_names) or []

    @cached_property
    def actual_hours(self) -> DailyHours:
        """The hours really flown, where they have been reported."""
        return (
            self._optional("actual_hours", operations.read_actual_hours, self.aircraft_names) or {}
        )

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

    def _optional(
        self, stem: str, read: Callable[[TableReader, Path, Names], Content], names: Names
    ) -> Content | None:
        path = files.named(self.path, stem)
        return read(self._reader, path, names) if path.exists() else None

    def network(self, day: date) -> Network:
        """What can be flown on a day."""
        closures = [closure for closure in self.closures if closure.period.fills(day)]
        outages = {Outage(name, *p.minutes_of(day)) for name, p in self.outages if p.cuts(day)}
        shutdowns = {
            Shutdown(code, *p.minutes_of(day), types)
            for code, p, types in self.closures
            if p.cuts(day)
        }
        return Network(
            self.airports,
            tuple(lease.aircraft for lease in self.leases if day in lease.period),
            grounded=frozenset(name for name, period in self.outages if period.fills(day)),
            closed_airports=frozenset(c.airport for c in closures if c.types is None),
            closed_to_types=frozenset((c.airport, t) for c in closures for t in c.types or ()),
            closed_legs=frozenset(leg for leg, period in self.closed_legs if day in period),
            unserved=frozenset(a.code for a in self.airports if not a.is_served(day)),
            strip_limits=tuple(limit for limit, period in self.strip_limits if day in period),
            outages=tuple(sorted(outages, key=astuple)),
            shutdowns=tuple(
                sorted(
                    shutdowns, key=lambda s: (s.airport, s.begins, s.ends, sorted(s.types or ()))
                )
            ),
        )

    def _dated(self, name: str, endings: tuple[str, ...]) -> dict[date, list[Path]]:
        folder = files.named(self.path, name, ("",))
        return files.by_day(folder, endings, self._reader.day_first, self._unread)

    @cached_property
    def _day_files(self) -> dict[date, list[Path]]:
        found = self._dated("requests", files.TABLE_ENDINGS).items()
        real = {day: [p for p in paths if not self._is_old_example(p, day)] for day, paths in found}
        return {day: paths for day, paths in real.items() if paths}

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
        return {path: day for day, paths in by_day for path in paths}

    @property
    def unread_day_files(self) -> list[Fault]:
        """Remarks on all else that lies among them."""
        read = self.day_of_file
        return [remark for remark in self._unread if remark.file not in read]

    @cached_property
    def request_days(self) -> list[date]:
        """The days that have a request file or a row in the bookings, in order."""
        booked = self.bookings.days | self.bookings.return_days if self.bookings else ()
        return sorted({*self._day_files, *booked})

    @cached_property
    def _returns(self) -> Returns:
        returns = Returns(self._reader, lambda: self.airport_names, self._day_files)
        if self.bookings:
            returns.add(self.bookings.path, self.bookings.table)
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
        return self._is_day_off(day) and day not in self.request_days and not self._returns.on(day)

    def request_file(self, day: date) -> Path | None:
        """The file that has a day's requests. Bookings also cover the days between their rows."""
        found, bookings = self._day_files.get(day, []), self.bookings
        covered = bookings and not found and bookings.covers(day) and not self.is_rest_day(day)
        if bookings and (day in bookings.days or covered):
            found = [*found, bookings.path]
        if not found and self._is_day_off(day):
            found = [back.file for back in self._returns.on(day)[:1]]
        return files.only_one(found) if found else None

    def requests(self, day: date) -> tuple[Request, ...]:
        """A day's new requests: none on a rest day, and an error if a flying day has no file."""
        return self._booked_on(day).requests

    def passenger_names(self, day: date) -> Mapping[str, tuple[str, ...]]:
        """By the id of a day's new requests, for the manifests and nothing else."""
        return self._booked_on(day).names

    def remark_on(self, request: Request, cause: str) -> Fault:
        """A warning on the first row of one of the folder's requests."""
        day = request.requested_day
        file, row = self._booked_on(day).rows.get(request.request_id, (self.path, None))
        return Fault(file, row, cause, day)

    def _booked_on(self, day: date) -> Booked:
        if day not in self._booked:
            path, returns = self.request_file(day), self._returns.on(day)
            if path is None and not self.is_rest_day(day):
                cause = f"the request file is missing, and {day:%A} {day} is not a rest day"
                raise refuse(self.path / "requests" / f"{day}.csv", None, cause)
            rows: Rows = {}
            if self.bookings and path == self.bookings.path:
                rows = self.bookings.rows(day)
            elif path and day in self._day_files:
                rows = read_day_file(self._reader, path, self.airport_names, day)
            notes, elsewhere = self._reader.notes, partial(self._other_days.tell_of, day)
            found = requests_of(path, day, rows, returns, notes, elsewhere) if path else Booked()
            self._booked[day] = found
        return self._booked[day]

    def overrides(self, day: date, requests: Sequence[Request]) -> Overrides:
        """A day's overrides, which may speak of these requests."""
        if day not in self.override_files:
            return Overrides()
        path = files.only_one(self.override_files[day])
        conventions = Conventions(expected_day=day, time_zone=self.settings.timezone)
        return read_overrides(path, self.airport_names, self.aircraft_names, requests, conventions)

    def cancellations(self, day: date, requests: Sequence[Request]) -> tuple[Cancellation, ...]:
        """A day's cancellations and no-shows, each of one of these requests."""
        file, names = self.cancellation_file, RequestNames(requests, self.airport_names)
        return cancellations_of(file.path, file.on(day), names)

    def movements(self, day: date) -> tuple[Movement, ...]:
        """What is recorded of how a day's legs flew."""
        return movements_of(self.movement_file.path, self.movement_file.on(day))

    def records(self, day: date, requests: Sequence[Request]) -> Records:
        """Both of those."""
        return Records(self.cancellations(day, requests), self.movements(day), self.basis(day))

    def basis(self, day: date) -> str:
        """A digest of all that can make a day fly other than planned. Empty if there is none."""
        return basis_of(day, self.network(day), self.cancellation_file, self.movement_file)

    def routes(self, path: Path) -> dict[str, Route]:
        """A planner's own routes, from any file."""
        return read_routes(self._reader, path, self.airport_names, self.aircraft_names)

    def files_of(self, day: date) -> list[Path]:
        """The files that a day is planned from."""
        shared = [files.named(self.path, stem) for stem in _OF_EVERY_DAY]
        sources = dict.fromkeys([self.request_file(day), *(r.file for r in self._returns.on(day))])
        own = [*sources, *self.override_files.get(day, ())]
        own += [f.path for f in (self.cancellation_file, self.movement_file) if f.concerns(day)]
        return [path for path in (self.settings_file, *shared, *own) if path and path.exists()]

    def digests(self, paths: Sequence[Path]) -> dict[str, str]:
        """The SHA-256 of files, by their names within the folder."""
        for path in set(paths) - set(self._digests):
            self._digests[path] = hashlib.sha256(read_bytes(path)).hexdigest()
        return {path.relative_to(self.path).as_posix(): self._digests[path] for path in paths}
