"""The cells of a file, before anything is known of their meaning."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.formats.text import tidy

MAX_ROWS = 1_000_000
"""Besides the header."""
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""The bytes with which workbooks start."""
MAX_COLUMNS = 16_384
"""The most columns that a spreadsheet has."""
UNSAVED = "=?"
"""Stands for a formula whose value the workbook does not hold."""
EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)
"""The days from which workbooks count their dates."""
_TOP_ROWS = 200

Cell = str | float | date | time | timedelta
"""Text, which is empty for an empty cell, or what a spreadsheet has already typed."""
Spot = tuple[int, int]
"""A cell's row number, from 1, and its position in the row, from 0."""


class GridRow(NamedTuple):
    """A row that is not empty."""

    number: int
    cells: list[Cell]


def cell_at(row: GridRow, position: int) -> Cell:
    """A cell, which is empty past the end of a short row."""
    return row.cells[position] if position < len(row.cells) else ""


@dataclass
class Formatting:
    """What a sheet shows or hides apart from its values."""

    merged: list[tuple[Spot, Spot]] = field(default_factory=list)
    """The first and last cell of each range."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)
    partly_struck: set[Spot] = field(default_factory=set)
    doubtful: set[Spot] = field(default_factory=set)
    """Formulas saved as 0 or nothing, which is also what programs write that calculate none."""
    lost: dict[Spot, str] = field(default_factory=dict)
    """What stands for the cells that have no value: an error such as #N/A, or `UNSAVED`."""
    unseen: list[str] = field(default_factory=list)
    """What else the sheet has, which is not read."""
    epoch: date = EPOCH_1900


class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one separator."""

    def __init__(
        self,
        rows: Iterator[GridRow],
        *,
        sheet: str | None = None,
        separator: str | None = None,
        formatting: Formatting | None = None,
        damage: list[Fault] | None = None,
    ) -> None:
        """Read only the top rows at first. `damage` gets what stops the reading part way."""
        self.top, self.rest = list(islice(rows, _TOP_ROWS)), rows
        self.sheet, self.separator, self.formatting = sheet, separator, formatting or Formatting()
        self.damage = [] if damage is None else damage


def require_few_enough(path: Path, rows: int) -> None:
    """Refuse a file or sheet with too many rows that are not empty."""
    if rows > MAX_ROWS + 1:
        raise refuse(path, None, f"has {rows - 1:,} rows; the limit is {MAX_ROWS:,}")


def filled_rows(lines: Iterable[tuple[int, Iterable[object]]]) -> Iterator[GridRow]:
    """The rows that are not empty, from each line's number and values."""
    cell_of = _Cells().__getitem__
    for number, values in lines:
        cells = list(map(cell_of, values))
        if any(cells) or cells.count("") < len(cells):
            yield GridRow(number, cells)


class _Cells(dict[object, Cell]):
    """Converts each value once, since most recur."""

    def __missing__(self, value: object) -> Cell:
        if isinstance(value, str):
            return self.setdefault(value, tidy(value))
        if value in (0, 1):  # False and True would be the same keys
            return _cell(value)
        return self.setdefault(value, _cell(value))


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else value
    if isinstance(value, datetime | time | timedelta):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    return "" if value is None else str(value)
