"""The desk's CSV files as rows of text."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.inputs.bookings.desk_rows import unguarded
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.papers.csv_files import write_csv

TextRow = dict[str, str]
WINDOWS = ("pickup_from", "pickup_until", "delivery_from", "delivery_until")
BOOKING = (
    *("origin", "destination", "passengers", "booking_reference", "organisation", "priority"),
    *("status", "names", "together", "cargo_kg", "pieces", *WINDOWS, "return_date"),
    *("spill_penalty", "booked_at"),
)
"""The columns of a request file."""


def rows_in(content: str | None) -> list[TextRow]:
    """Those of a file, if it is there."""
    rows = csv.DictReader(io.StringIO(content or ""), restval="")
    return [{name: unguarded(text) for name, text in row.items() if name} for row in rows]


def as_csv(rows: Iterable[Mapping[str, str]], needed: Iterable[str]) -> str:
    """With the needed columns, and any other that says something."""
    rows, text = list(rows), io.StringIO()
    columns = [*dict.fromkeys([*needed, *(name for row in rows for name in row if row[name])])]
    write_csv(text, Sheet(columns, [[row.get(name, "") for name in columns] for row in rows]))
    return text.getvalue()


def booking_text(row: Mapping[str, Any]) -> TextRow:
    """A row of a request file that has been read, in a form that reads back the same."""
    spelt = {
        **row,
        **{name: clock(row[name]) for name in WINDOWS if row[name] is not None},
        "passengers": 1 if row["passengers"] is None else row["passengers"],
        "status": "confirmed" if row["status"] or row["confirmed"] else "",
        "together": "yes" if row["together"] else "",
        "names": "; ".join(row.get("names", ())),
    }
    return {name: _text(spelt[name]) for name in BOOKING}


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4f}".removesuffix(".0000")  # three decimals could be read as thousands
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    return "" if value is None else str(value)
