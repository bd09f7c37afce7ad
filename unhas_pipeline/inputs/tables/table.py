"""Reading a file as a table of typed and validated values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.tables import moments, numbers
from unhas_pipeline.inputs.tables.cells import Habits
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.grids import cell_at, read_grids
from unhas_pipeline.inputs.tables.layout import Body, find_body
from unhas_pipeline.inputs.tables.schema import RowRules, schema_faults

_BLANKS = ("", "-", "\u2013", "\u2014", "n/a", "null", "none")


@dataclass(frozen=True)
class Table:
    """A table that has been read as far as it can be."""

    rows: dict[int, dict[str, Any]]
    """By row number: every column's value, or None where it is absent, empty or unreadable."""
    faults: list[Fault]
    body: Body

    def checked(self) -> list[dict[str, Any]]:
        """The rows, provided that there is no fault."""
        if self.faults:
            raise InputError(self.faults)
        return list(self.rows.values())


@dataclass(frozen=True)
class TableReader:
    """Reads tables under a folder's settings, and collects remarks on what it passed over."""

    legacy_encoding: str = "windows-1252"
    day_first: bool | None = None
    notes: list[Fault] = field(default_factory=list)
    time_zone: str = "UTC"

    def read(
        self,
        path: Path,
        columns: Sequence[Column],
        rules: RowRules | None = None,
        expected_day: date | None = None,
    ) -> Table:
        """Read a file. Faults of single rows are returned; those of the whole file are raised."""
        body = find_body(
            path, read_grids(path, self.legacy_encoding, self.notes), columns, self.notes
        )
        if body.header.unknown:
            ignored = ", ".join(body.header.unknown.values())
            self.notes.append(
                Fault(path, body.header_row, f"these columns are not used: {ignored}")
            )
        every_cell = [cell for row in body.data for cell in row.cells]
        shown_order = moments.day_first(every_cell)
        habits = Habits(
            numbers.decimal_mark(every_cell) or ("." if body.separator == "," else None),
            self.day_first if shown_order is None else shown_order,
            expected_day,
        )
        rows: dict[int, dict[str, Any]] = {row.number: {} for row in body.data}
        causes = [cause for column in columns for cause in _fill(rows, body, column, habits)]
        frame = pd.DataFrame(list(rows.values()), list(rows), [c.name for c in columns], object)
        keyed = frame.dropna(subset=[column.name for column in columns if column.unique])
        causes += schema_faults(keyed, columns, rules or {})
        faults = [*body.faults, *(Fault(path, row, cause) for row, cause in causes)]
        for column in columns:
            if column.totalled and not faults:
                faults += (
                    Fault(path, *cause) for cause in _wrong_totals(rows, body, column, habits)
                )
        return Table(rows, faults, body)


def _fill(
    rows: dict[int, dict[str, Any]], body: Body, column: Column, habits: Habits
) -> Iterator[tuple[int, str]]:
    """Read one column into the rows, and yield its faults."""
    place = body.header.places.get(column.name)
    habits = replace(habits, unit=place.unit if place else "")
    may_be_blank = column.blank_allowed or not (column.required or column.totalled) or not place
    for row in body.data:
        cell = cell_at(row, place.position) if place else ""
        rows[row.number][column.name] = None
        if may_be_blank and str(cell).lower() in _BLANKS:
            continue
        if cell == "":
            yield row.number, f"{column.name} is empty"
            continue
        try:
            rows[row.number][column.name] = column.read(cell, habits)
        except ValueError as error:
            yield row.number, f"{column.name} {str(cell)[:60]!r} {error}"


def _wrong_totals(
    rows: dict[int, dict[str, Any]], body: Body, column: Column, habits: Habits
) -> Iterator[tuple[int, str]]:
    """A total sums the table or the rows since the last one. Without the column, rows count."""
    place, previous = body.header.places.get(column.name), 0
    amounts = {
        number: (values[column.name] or 0) if place else 1 for number, values in rows.items()
    }
    for row in body.totals:
        cell = cell_at(row, place.position) if place else ""
        figures = re.findall(r"\d[\d.,:]*", str(cell) or " ".join(map(str, row.cells)))
        whole = sum(amounts.values())
        sums = (whole, sum(v for number, v in amounts.items() if previous < number < row.number))
        previous = row.number
        if figures and not any(_agrees(figures[-1], total, column, habits) for total in sums):
            yield row.number, f"the total says {figures[-1]}, but the rows add up to {whole:g}"


def _agrees(figure: str, total: float, column: Column, habits: Habits) -> bool:
    try:
        return bool(abs(column.read(figure, habits) - total) < 0.051)
    except ValueError:
        return re.sub(r"\D", "", figure) == f"{total:.0f}"
