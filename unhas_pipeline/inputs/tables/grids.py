"""The cells of a CSV or XLSX file, before anything is known of their meaning."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from pathlib import Path
from typing import NamedTuple

import openpyxl

from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.text import decode, read_bytes, tidy

MAX_ROWS = 100_000
_MAX_COLUMNS = 200
_MAX_UNPACKED_BYTES = 100_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Cell = str | float | date | time | timedelta
"""Text, which is empty for an empty cell, or what a spreadsheet has already typed."""


class Row(NamedTuple):
    """A row that is not empty."""

    number: int
    cells: list[Cell]


def cell_at(row: Row, position: int) -> Cell:
    """A cell, which is empty past the end of a short row."""
    return row.cells[position] if position < len(row.cells) else ""


class Grid(NamedTuple):
    """One way to read a file: a sheet of a workbook, or text split at one separator."""

    rows: list[Row]
    sheet: str | None = None
    separator: str | None = None
    damage: Fault | None = None
    """What stopped the reading part way."""


def read_grids(path: Path, legacy_encoding: str, notes: list[Fault]) -> list[Grid]:
    """Every visible sheet, or the text split at each separator that it has."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return _sheets(path, content)
    if content.startswith(_OLD_EXCEL):
        raise refuse(path, None, "is an old or encrypted Excel file; save it as XLSX or CSV")
    text = decode(path, content, legacy_encoding, notes)
    if declared := re.match(r'"?sep=(.)"?\s*?\n', text, re.IGNORECASE):
        return [_split(path, "\n" + text[declared.end() :], declared[1])]
    return [_split(path, text, mark) for mark in ",;\t|" if mark in text or mark == ","]


def _split(path: Path, text: str, separator: str) -> Grid:
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    lines: list[tuple[int, list[str]]] = []
    line, damage = 1, None
    try:
        for cells in reader:
            lines.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        damage = Fault(
            path, line, "has a quotation mark that is not closed, or text right after one"
        )
    return Grid(list(_filled(path, lines)), separator=separator, damage=damage)


def _sheets(path: Path, content: bytes) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise refuse(path, None, f"unpacks to more than {_MAX_UNPACKED_BYTES / 1e6:.0f} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            grids = []
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # type: ignore[attr-defined]
                    lines = enumerate(sheet.iter_rows(values_only=True), start=1)
                    grids.append(Grid(list(_filled(path, lines)), sheet=sheet.title))
            return grids
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged workbook
        raise refuse(path, None, f"is not a readable XLSX workbook ({error})") from None


def _filled(path: Path, lines: Iterable[tuple[int, Iterable[object]]]) -> Iterator[Row]:
    count = 0
    for number, values in lines:
        cells = [_cell(value) for value in list(values)[:_MAX_COLUMNS]]
        if any(cell != "" for cell in cells):
            if (count := count + 1) > MAX_ROWS:
                raise refuse(path, None, f"has more than the limit of {MAX_ROWS:,} rows")
            yield Row(number, cells)


def _cell(value: object) -> Cell:
    if isinstance(value, date | time | timedelta | float):
        return value
    return "" if value is None else tidy(str(value))
