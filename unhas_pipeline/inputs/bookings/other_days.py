"""Asking the rows of other days whether a booking reference holds a name."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import chain
from pathlib import Path

from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.bookings.references import telling
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.formats.reading import read_grids
from unhas_pipeline.inputs.tables.table import Table, TableReader

_NEAR = timedelta(days=62)


class OtherDays:
    """All of the bookings, and the day files of two months before and after."""

    def __init__(
        self,
        reader: TableReader,
        airports: Callable[[], Names],
        day_files: Mapping[date, list[Path]],
        bookings: Table | None,
    ) -> None:
        self._reader, self._airports, self._files = replace(reader, notes=[]), airports, day_files
        self._in_bookings = cache(lambda: _telling_in(bookings) if bookings else set())
        self._cells, self._telling = cache(self._read_cells), cache(self._read_telling)

    def tell_of(self, day: date, reference: str) -> bool:
        """A file that cannot be read tells nothing, and is a fault on its own day."""
        wanted = reference.casefold()
        near = (other for other in self._files if other != day and abs(other - day) <= _NEAR)
        return wanted in self._in_bookings() or any(
            wanted in self._cells(other) and wanted in self._telling(other) for other in near
        )

    def _read_cells(self, day: date) -> set[str]:
        """A quick look, as few references are in a second file."""
        try:
            grids = read_grids(self._files[day][0], self._reader.legacy_encoding, [])
            rows = chain.from_iterable(chain(grid.top, grid.rest) for grid in grids)
            return {str(cell).casefold() for row in rows for cell in row.cells}
        except InputError:
            return set()

    def _read_telling(self, day: date) -> set[str]:
        try:
            return _telling_in(read_table(self._reader, self._files[day][0], self._airports(), day))
        except InputError:
            return set()


def _telling_in(table: Table) -> set[str]:
    return telling((*table.rows.values(), *table.left_out.values()))
