"""The request files of the desk, which have two more columns, and guard text from spreadsheets."""

import re
from dataclasses import replace
from datetime import date
from pathlib import Path

from unhas_pipeline.inputs.bookings.reading import read_table
from unhas_pipeline.inputs.cells.words import Names, yes_or_no
from unhas_pipeline.inputs.desk_files import REQUESTS
from unhas_pipeline.inputs.tables.by_day import Rows
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

_MORE = (Column("replaces", "", required=False), Column("promised", "", yes_or_no, required=False))


def read_desk_rows(reader: TableReader, path: Path, airports: Names, day: date) -> Rows:
    """Provided that it has no fault."""
    table = read_table(
        replace(reader, own_headings={}),
        path,
        airports,
        day,
        _MORE if path.name == REQUESTS else (),
    )
    for row in table.checked():
        for name in ("booking_reference", "organisation"):
            row[name] = row[name] and unguarded(row[name])
        row["names"] = tuple(map(unguarded, row.get("names", ())))
    return table.rows


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub("^'(?=[-=+@])", "", text)
