"""Requests: a file for one day, or one file of bookings with a date column."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from unhas_pipeline.inputs.bookings.merging import Booked, merge
from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.references import Elsewhere, without_names
from unhas_pipeline.inputs.bookings.returns import Return, returning_rows
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.grids import MAX_ROWS
from unhas_pipeline.inputs.tables.by_day import ByDay, Rows
from unhas_pipeline.inputs.tables.table import Table, TableReader


def read_day_file(reader: TableReader, path: Path, airports: Names, day: date) -> Rows:
    """The rows of one day's file, provided that it has no fault."""
    table = read_table(reader, path, airports, day)
    table.checked()
    return table.rows


@dataclass(frozen=True)
class Bookings:
    """The bookings file. A faulty row holds up only its own day, if its date can be read."""

    path: Path
    table: Table

    @classmethod
    def read(cls, reader: TableReader, path: Path, airports: Names) -> "Bookings":
        """Read the file."""
        return cls(path, read_table(reader, path, airports, None))

    @cached_property
    def _by_day(self) -> ByDay:
        return ByDay(self.table, "date")

    @property
    def days(self) -> set[date]:
        """The days that have a row that counts."""
        return self._by_day.days

    @cached_property
    def return_days(self) -> set[date]:
        """The days on which somebody returns."""
        return {row["return_date"] for row in self.table.rows.values()} - {None}

    @cached_property
    def _span(self) -> tuple[date, date]:
        cancelled = {row["date"] for row in self.table.left_out.values()} - {None}
        days = self.days | self.return_days | cancelled
        return min(days, default=date.max), max(days, default=date.min)

    def covers(self, day: date) -> bool:
        """Whether the file speaks of a day, or of days before and after it."""
        return self._span[0] <= day <= self._span[1]

    def rows(self, day: date) -> Rows:
        """One day's rows, provided that no fault holds it up."""
        return self._by_day.on(day)


def requests_of(
    path: Path,
    day: date,
    rows: Rows,
    returns: Sequence[Return],
    notes: list[Fault],
    elsewhere: Elsewhere,
    added: tuple[Path, Rows] | None = None,
) -> Booked:
    """A day's requests, from its own rows, the returns and the desk's, first come, first served."""
    entries = [(path, number, row) for number, row in rows.items()]
    entries += returning_rows(day, returns, rows.values(), notes)
    entries += [(added[0], number, row) for number, row in added[1].items()] if added else []
    entries.sort(key=lambda entry: _turn(path, *entry))
    placed = without_names([row | {"place": (file, n)} for file, n, row in entries], elsewhere)
    if replaced := {row["replaces"]: row["place"] for row in placed if row.get("replaces")}:
        others = merge(path, day, [row for row in placed if "replaces" not in row]).rows
        for name in replaced.keys() - others.keys():
            cause = f"takes the place of {name}, which is booked no longer; it counts all the same"
            notes.append(Fault(replaced[name][0], replaced[name][1], cause, day))
        gone = {row["place"] for name in replaced for row in others.get(name, ())}
        placed = [row for row in placed if row["place"] not in gone]
    return merge(path, day, placed)


def _turn(own: Path, file: Path, number: int, row: dict[str, Any]) -> tuple[datetime, int]:
    """Without a time of booking, the returns from earlier files come first, then the rows."""
    is_added = "replaces" in row and file != own
    return row["booked_at"] or datetime.max, MAX_ROWS * is_added + number * (
        is_added or file == own
    )
