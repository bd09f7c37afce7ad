"""The user's own files of bookings: one for each day, or one with a column of dates."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import chain
from pathlib import Path

from unhas_pipeline.domain.garbage import remembered
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.bookings.listings import Listing, booking_key, standby_rows
from unhas_pipeline.inputs.bookings.reading import LONGEST_GAP, read_table
from unhas_pipeline.inputs.bookings.references import telling
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import Grid
from unhas_pipeline.inputs.formats.reading import read_grids
from unhas_pipeline.inputs.tables.table import ByDay, Table, TableReader

_NEAR = timedelta(days=62)
"""How far apart two days' files may be for a reference in both to count as one booking's."""
_RETURN_WORDS = ("return", "retour", "inbound")


@dataclass(frozen=True)
class Bookings:
    """The file with the bookings of many days.

    A faulty row holds up only its own day, if its date can be read.
    """

    path: Path
    table: Table

    @cached_property
    def by_day(self) -> ByDay:
        """The file's rows and faults, by day."""
        return ByDay(self.table, "date")

    @cached_property
    def returning(self) -> dict[date, set[date]]:
        """Map each day on which somebody returns to the days on which they fly out."""
        found = defaultdict(set)
        for row in self.table.rows.values():
            if row["return_date"]:
                found[row["return_date"]].add(row["date"])
        return dict(found)

    @cached_property
    def days_of(self) -> dict[str, set[date]]:
        """Map each booking's key to the days that have a row of it."""
        found = defaultdict(set)
        for row in self.table.rows.values():
            if row["booking_reference"] and row["date"]:
                found[booking_key(row["booking_reference"])].add(row["date"])
        return dict(found)

    @cached_property
    def telling(self) -> set[str]:
        """The references that hold a passenger's name."""
        return telling((*self.table.rows.values(), *self.table.left_out.values()))

    @cached_property
    def _span(self) -> tuple[date, date]:
        cancelled = {row["date"] for row in self.table.left_out.values()} - {None}
        days = {*self.by_day.days, *self.returning, *cancelled}
        return min(days, default=date.max), max(days, default=date.min)

    def covers(self, day: date) -> bool:
        """Whether the file speaks of a day, or of days before and after it."""
        return self._span[0] <= day <= self._span[1]


class UserFiles:
    """Reads each file at most once. A file that cannot be read is a fault on its own day alone."""

    def __init__(self, folder: Path, reader: TableReader, airports: Callable[[], Names]) -> None:
        self._folder, self._reader, self.airports = folder, reader, airports
        self.unread: list[Fault] = []
        """Remarks on all else that lies among the days' files."""

    @cached_property
    def bookings(self) -> Bookings | None:
        """The file that has many days' requests, if there is one. It may be called requests too."""
        paths = [files.named(self._folder, stem) for stem in ("bookings", "requests")]
        if not (found := [path for path in paths if path.exists()]):
            return None
        path = files.only_one(found)
        return Bookings(path, read_table(self._reader, path, self.airports(), None))

    @cached_property
    def day_files(self) -> dict[date, list[Path]]:
        """The files of single days."""
        folder, order = files.named(self._folder, "requests", ("",)), self._reader.day_first
        found = files.by_day(folder, files.TABLE_ENDINGS, order, self.unread).items()
        real = {day: [p for p in paths if not self._is_old_example(p, day)] for day, paths in found}
        return {day: paths for day, paths in real.items() if paths}

    def paths(self, day: date) -> list[Path]:
        """The files that speak of a day. The bookings also cover the days between their rows."""
        found, bookings = self.day_files.get(day, []), self.bookings
        if bookings and (day in bookings.by_day.days or (not found and bookings.covers(day))):
            return [*found, bookings.path]
        return found

    def days_returning_on(self, day: date) -> set[date]:
        """The days whose rows may have a return on a day."""
        earlier = (out for out in self.day_files if out <= day and day - out <= LONGEST_GAP)
        listed = self.bookings.returning.get(day, ()) if self.bookings else ()
        return {*filter(self._has_return_heading, earlier), *listed}

    def days_with(self, booking: str, near: date) -> set[date]:
        """The days whose rows may have a booking."""
        listed = self.bookings.days_of.get(booking, ()) if self.bookings else ()
        return {*listed, *self._files_with(booking, near)}

    def tells_a_name(self, reference: str, near: date) -> bool:
        """Whether the rows of any day show a reference to hold a passenger's name."""
        wanted, days = reference.casefold(), self._files_with(booking_key(reference), near)
        in_bookings = self.bookings is not None and wanted in self.bookings.telling
        return in_bookings or any(wanted in self._telling_in(day) for day in days)

    @remembered
    def listing(self, day: date) -> Listing | None:
        """The rows of a day, if a file has it."""
        if not (paths := self.paths(day)):
            return None
        try:
            path = files.only_one(paths)
        except InputError as error:
            return Listing(paths[0], {}, error.faults)
        if self.bookings and path == self.bookings.path:
            dated = {n: r for n, r in standby_rows(self.bookings.table, day).items() if r["date"]}
            return Listing(path, *self.bookings.by_day.with_faults(day), standby=dated)
        table, faults, notes = self._read_day_file(path, day)
        if table is None:
            return Listing(path, {}, faults, notes)
        return Listing(path, table.rows, faults, notes, standby=standby_rows(table, day))

    @remembered
    def _read_day_file(
        self, path: Path, day: date
    ) -> tuple[Table | None, list[Fault], list[Fault]]:
        reader = replace(self._reader, notes=[])
        try:
            table = read_table(reader, path, self.airports(), day)
        except InputError as error:
            return None, error.faults, reader.notes
        return table, table.faults, reader.notes

    def _is_old_example(self, path: Path, day: date) -> bool:
        """Whether it is the example day, and none of its rows counts any longer."""
        table = (
            self._read_day_file(path, day)[0] if path.name.startswith(files.EXAMPLE_DAY) else None
        )
        return table is not None and not (table.rows or table.left_out or table.faults)

    @remembered
    def _telling_in(self, day: date) -> set[str]:
        table = self._read_day_file(self.day_files[day][0], day)[0]
        return telling((*table.rows.values(), *table.left_out.values())) if table else set()

    def _grids(self, day: date) -> Iterator[Grid]:
        try:
            yield from read_grids(self.day_files[day][0], self._reader.legacy_encoding, [])
        except InputError:
            return

    @remembered
    def _has_return_heading(self, day: date) -> bool:
        """A quick look, as most files have no such column."""
        cells = (str(cell) for grid in self._grids(day) for row in grid.top for cell in row.cells)
        top = " ".join((*cells, *self._reader.own_headings.values())).lower()
        return any(word in top for word in _RETURN_WORDS)

    @remembered
    def _keys_in_cells(self, day: date) -> set[str]:
        """A quick look too, as few references are in a second file."""
        rows = chain.from_iterable(chain(grid.top, grid.rest) for grid in self._grids(day))
        return set(map(booking_key, {str(cell) for row in rows for cell in row.cells}))

    @remembered
    def _files_near(self, near: date) -> list[tuple[date, set[str]]]:
        return [
            (day, self._keys_in_cells(day)) for day in self.day_files if abs(day - near) <= _NEAR
        ]

    def _files_with(self, booking: str, near: date) -> list[date]:
        return [day for day, keys in self._files_near(near) if booking in keys]
