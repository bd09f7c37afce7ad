"""Requests: a file for one day, or one file of bookings with a date column."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Request, Window
from unhas_pipeline.domain.rules import MAX_PASSENGERS, MAX_PIECES
from unhas_pipeline.inputs.booking.columns import request_columns
from unhas_pipeline.inputs.booking.reading import read_table
from unhas_pipeline.inputs.booking.returns import Return, returning_rows
from unhas_pipeline.inputs.faults import Fault, refuse
from unhas_pipeline.inputs.tables.by_day import ByDay
from unhas_pipeline.inputs.tables.cells import Names
from unhas_pipeline.inputs.tables.table import Table, TableReader

__all__ = ["Bookings", "read_day_file", "request_columns", "requests_of"]


def read_day_file(
    reader: TableReader, path: Path, airports: Names, day: date, returns: Sequence[Return] = ()
) -> tuple[Request, ...]:
    """The requests in one day's file, with those who return on that day."""
    rows = read_table(reader, path, airports, day).checked()
    return requests_of(path, day, rows, returns, reader.notes)


@dataclass(frozen=True)
class Bookings:
    """The bookings file. A faulty row holds up only its own day, if its date can be read."""

    path: Path
    table: Table
    notes: list[Fault]

    @classmethod
    def read(cls, reader: TableReader, path: Path, airports: Names) -> "Bookings":
        """Read the file."""
        return cls(path, read_table(reader, path, airports, None), reader.notes)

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

    def requests(self, day: date, returns: Sequence[Return] = ()) -> tuple[Request, ...]:
        """One day's requests, with those who return on that day."""
        rows = list(self._by_day.on(day).values())
        return requests_of(self.path, day, rows, returns, self.notes)


def requests_of(
    path: Path,
    day: date,
    rows: Sequence[dict[str, Any]],
    returns: Sequence[Return],
    notes: list[Fault],
) -> tuple[Request, ...]:
    """A day's requests, from its own rows and the returns."""
    return _requests(path, day, [*rows, *returning_rows(day, returns, rows, notes)])


def _requests(path: Path, day: date, rows: Iterable[dict[str, Any]]) -> tuple[Request, ...]:
    """Merge the rows that differ only in their counts, and name each request after its content."""
    alike = defaultdict(list)
    for row in rows:
        alike[_request(day, row)].append(row)
    merged = [_merged(kind, alike[kind]) for kind in sorted(alike, key=_plainest_first)]
    for total, noun, most in (
        (sum(request.passengers for request in merged), "passengers", MAX_PASSENGERS),
        (sum(request.pieces for request in merged), "pieces of cargo", MAX_PIECES),
    ):
        if total > most:
            raise refuse(path, None, f"has {total:,} {noun} on {day}; the limit is {most:,}")
    requests: dict[str, Request] = {}
    namesakes: Counter[str] = Counter()
    for request in (request for request in merged if request.passengers or request.pieces):
        label = request.booking_reference or request.organisation
        base = name = f"{day}/{request.origin}-{request.destination}{f'/{label}' if label else ''}"
        while name in requests:
            namesakes[base] += 1
            name = f"{base}#{namesakes[base] + 1}"
        requests[name] = replace(request, request_id=name)
    return tuple(requests[name] for name in sorted(requests))


def _merged(kind: Request, rows: list[dict[str, Any]]) -> Request:
    return replace(
        kind,
        passengers=sum(1 if row["passengers"] is None else row["passengers"] for row in rows),
        cargo_kg=math.fsum(row["cargo_kg"] or 0 for row in rows),
        pieces=sum(row["pieces"] or 0 for row in rows),
    )


def _plainest_first(request: Request) -> tuple[bool, bool, str]:
    """Cargo comes last, so that a new row of it takes no other request's id."""
    plain = (request.priority, request.pickup, request.delivery) == (
        Priority.NORMAL,
        Window(),
        Window(),
    )
    return request.cargo_kg > 0, not plain, repr(request)


def _request(day: date, row: dict[str, Any]) -> Request:
    """What rows must share to be merged. Its cargo is the weight of one piece."""

    def window(name: str) -> Window:
        until = row[f"{name}_until"]
        return Window(row[f"{name}_from"] or 0, MINUTES_PER_DAY if until is None else until)

    return Request(
        request_id="",
        requested_day=day,
        origin=row["origin"],
        destination=row["destination"],
        passengers=0,
        priority=row["priority"] or Priority.NORMAL,
        pickup=window("pickup"),
        delivery=window("delivery"),
        spill_penalty=row["spill_penalty"] or 0.0,
        booking_reference=row["booking_reference"] or "",
        organisation=row["organisation"] or "",
        cargo_kg=round(row["cargo_kg"] / row["pieces"], 6) if row["pieces"] else 0.0,
    )
