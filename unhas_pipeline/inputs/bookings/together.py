"""Bookings whose passengers all take the same flights, or all wait."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from operator import itemgetter
from pathlib import Path
from typing import Any

from unhas_pipeline.inputs.bookings.merging import kind_of
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table

_BOOKING = itemgetter("origin", "destination", "booking_reference")


def settle_together(path: Path, day: date | None, table: Table) -> Iterator[RowRemark]:
    """Spread the mark over a booking's rows. A marked row with no reference is its own `party`."""
    count, party = table.body.header.places.get("passengers"), None
    faulty = {fault.row for fault in table.faults}
    bookings = defaultdict(list)
    for number, row in table.rows.items():
        shares_count = count and (number, count.position) in table.body.shared
        party = party if shares_count else (path, number)
        if number in faulty:
            continue
        if row["booking_reference"]:
            bookings[day or row["date"], _BOOKING(row)].append(number)
        elif row["together"]:
            row["party"] = party
            if row["passengers"] in (None, 1):
                cause = "is together with nobody; give the rows of a party one booking_reference"
                yield RowRemark(number, cause)
    for numbers in bookings.values():
        if any(table.rows[number]["together"] for number in numbers):
            yield from _join(table, [n for n in numbers if not _is_only_cargo(table.rows[n])])


def _is_only_cargo(row: dict[str, Any]) -> bool:
    return row["passengers"] == 0 and bool(row["cargo_kg"])


def _join(table: Table, numbers: list[int]) -> Iterator[RowRemark]:
    """Rows that are not on the same terms remain requests of their own."""
    for number in numbers:
        table.rows[number]["together"] = True
        if kind_of(date.min, table.rows[number]) != kind_of(date.min, table.rows[numbers[0]]):
            cause = f"differs from row {numbers[0]} of its booking in more than its count"
            yield RowRemark(number, f"{cause}, so they may fly apart", "apart")
