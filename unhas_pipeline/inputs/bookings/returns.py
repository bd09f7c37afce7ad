"""Return trips: a row with a return date also asks for the way back on that day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from unhas_pipeline.inputs.bookings.columns import WINDOWS
from unhas_pipeline.inputs.bookings.reading import LONGEST_GAP, read_table
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.reading import read_grids
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered
from unhas_pipeline.inputs.tables.table import Table, TableReader

_HEADING_WORDS = ("return", "retour", "inbound")


class Return(NamedTuple):
    """A row that has a return date."""

    file: Path
    number: int
    row: dict[str, Any]
    faults: list[Fault]


class Returns:
    """Finds those who return on a day, in the bookings and in the files of earlier days."""

    def __init__(
        self,
        reader: TableReader,
        airports: Callable[[], Names],
        day_files: Mapping[date, list[Path]],
    ) -> None:
        self._reader, self._airports = replace(reader, notes=[]), airports
        self._unread = dict(day_files)
        self._by_day: dict[date, list[Return]] = defaultdict(list)

    def add(self, path: Path, table: Table) -> None:
        """Take in a table's returns."""
        faults = defaultdict(list)
        for fault in table.faults:
            faults[fault.row].append(fault)
        for number, row in table.rows.items():
            if row["return_date"]:
                self._by_day[row["return_date"]].append(Return(path, number, row, faults[number]))

    def on(self, day: date) -> list[Return]:
        """A day's returns. A file that cannot be read has none, and is a fault on its own day."""
        for out in [out for out in self._unread if out <= day and day - out <= LONGEST_GAP]:
            path = self._unread.pop(out)[0]
            try:
                if self._may_have_returns(path):
                    self.add(path, read_table(self._reader, path, self._airports(), out))
            except InputError:
                continue
        return sorted(self._by_day.get(day, ()), key=lambda back: back[:2])

    def _may_have_returns(self, path: Path) -> bool:
        """A quick look, as most files have no such column."""
        grids = read_grids(path, self._reader.legacy_encoding, [])
        top = " ".join(
            str(cell) for grid in grids for row in grid.top for cell in row.cells
        ).lower()
        top += " ".join(self._reader.own_headings.values())
        return any(word in top for word in _HEADING_WORDS)


def returning_rows(
    day: date, returns: Sequence[Return], own: Iterable[dict[str, Any]], notes: list[Fault]
) -> Iterator[tuple[Path, int, dict[str, Any]]]:
    """The rows for the way back, without those that the day lists under the same reference."""
    if faults := [fault for back in returns for fault in back.faults]:
        raise InputError(faults)
    listed = {
        (row["origin"], row["destination"], row["booking_reference"])
        for row in own
        if row["passengers"] or not row["cargo_kg"]
    }
    remarks: dict[Path, list[RowRemark]] = defaultdict(list)
    for path, number, row, _ in returns:
        origin, destination, reference = row["destination"], row["origin"], row["booking_reference"]
        twice = (origin, destination, reference) in listed
        if twice and reference:
            cause = f"has a return on {day} that has its own row there, and counts once"
        else:
            cause = f"adds a return on {day}" + ", beside a row for the same route" * twice
            plain = dict.fromkeys((*WINDOWS, "priority", "cargo_kg", "pieces"))
            yield path, number, row | plain | {"origin": origin, "destination": destination}
        remarks[path].append(RowRemark(number, cause, harmless=not twice))
    for path, alike in remarks.items():
        notes += gathered(path, alike, lambda _: [day])
