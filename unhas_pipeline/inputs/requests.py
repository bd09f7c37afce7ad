"""Requests: a file for one day, or one file of bookings with a date column."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Request, Window
from unhas_pipeline.domain.rules import MAX_PASSENGERS
from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.tables import moments
from unhas_pipeline.inputs.tables.cells import Names, choice
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.grids import cell_at
from unhas_pipeline.inputs.tables.numbers import Number
from unhas_pipeline.inputs.tables.schema import in_wrong_order
from unhas_pipeline.inputs.tables.table import Table, TableReader

_COUNT = Number(
    (0, MAX_PASSENGERS), dict.fromkeys(("pax", "passengers", "persons", "people"), 1), True
)
_COUNT_HEADINGS = (
    "pax,count,seats,persons,people,travellers,travelers,quantity,qty,passenger count,pax count,"
    "number of passengers,no of passengers,no of pax,num passengers,total pax,total passengers"
)
_PRIORITY = choice(
    {
        Priority.NORMAL: "normal,routine,regular,standard,low,medium",
        Priority.HIGH: "high,urgent,priority",
        Priority.EVACUATION: "evacuation,evac,medevac,casevac,medical evacuation,"
        "security evacuation,emergency",
    }
)
_WINDOW_HEADINGS = {
    "pickup_from": "earliest pickup,pickup earliest,earliest departure,depart after,pickup start",
    "pickup_until": "latest pickup,pickup latest,latest departure,depart by,pickup to,pickup end",
    "delivery_from": "earliest delivery,delivery earliest,earliest arrival,arrive after",
    "delivery_until": "latest delivery,delivery latest,latest arrival,arrive by,delivery to",
}
_RULES = {
    "origin and destination are the same": lambda rows: (
        rows["origin"].notna() & (rows["origin"] == rows["destination"])
    ),
    "pickup_until is before pickup_from": in_wrong_order("pickup_from", "pickup_until"),
    "delivery_until is before delivery_from": in_wrong_order("delivery_from", "delivery_until"),
    "delivery_until is before pickup_from": in_wrong_order("pickup_from", "delivery_until"),
}
_NOT_A_COUNT = re.compile(r"\b(age|id|kg|weight|baggage|luggage)\b", re.IGNORECASE)


def request_columns(airports: Names, dated: bool) -> tuple[Column, ...]:
    """The columns of a request file, or with `dated` of the bookings file."""
    return (
        Column(
            "origin", "from,departure,departure airport,origin airport,from airport,dep", airports
        ),
        Column(
            "destination",
            "to,arrival,arrival airport,destination airport,to airport,dest,arr",
            airports,
        ),
        Column(
            "passengers", _COUNT_HEADINGS, _COUNT, False, span=(0, MAX_PASSENGERS), totalled=True
        ),
        Column(
            "date", "day,travel date,flight date,date of travel,departure date", moments.day, dated
        ),
        Column(
            "booking_reference", "booking,booking ref,booking id,reference,ref,pnr", required=False
        ),
        Column("organisation", "organization,org,agency", required=False),
        Column("priority", "urgency", _PRIORITY, required=False),
        *(
            Column(name, other, moments.time_of_day, False)
            for name, other in _WINDOW_HEADINGS.items()
        ),
        Column("spill_penalty", "penalty", Number(), required=False, span=(0, 1e9)),
    )


def read_day_file(
    reader: TableReader, path: Path, airports: Names, day: date
) -> tuple[Request, ...]:
    """The requests in one day's file."""
    table = _read(reader, path, airports, day)
    for number, row in table.rows.items():
        if row["date"] not in (None, day):
            table.faults.append(
                Fault(path, number, f"is dated {row['date']}, but the file is for {day}")
            )
    return _requests(path, day, table.checked())


@dataclass(frozen=True)
class Bookings:
    """The bookings file. A faulty row holds up only its own day, if its date can be read."""

    path: Path
    table: Table

    @classmethod
    def read(cls, reader: TableReader, path: Path, airports: Names) -> "Bookings":
        """Read the file."""
        return cls(path, _read(reader, path, airports, None))

    @cached_property
    def days(self) -> set[date]:
        """The days that have a row."""
        return {row["date"] for row in self.table.rows.values()} - {None}

    def requests(self, day: date) -> tuple[Request, ...]:
        """One day's requests."""
        rows = self.table.rows
        faults = [
            f for f in self.table.faults if rows.get(f.row or 0, {}).get("date") in (None, day)
        ]
        if faults:
            raise InputError(faults)
        return _requests(self.path, day, (row for row in rows.values() if row["date"] == day))


def _read(reader: TableReader, path: Path, airports: Names, day: date | None) -> Table:
    table = reader.read(path, request_columns(airports, dated=day is None), _RULES, day)
    if "passengers" not in table.body.header.places:
        for heading in _possible_counts(table):
            cause = (
                f"there is no passengers column, but {heading!r} looks like a count; head it "
                "passengers, or remove it if each row is one passenger"
            )
            raise refuse(path, table.body.header_row, cause)
        cause = "there is no passengers column, so each row counts as one passenger"
        reader.notes.append(Fault(path, table.body.header_row, cause))
    return table


def _possible_counts(table: Table) -> Iterator[str]:
    """The headings of unused columns that hold small numbers and do not just number the rows."""
    body = table.body
    used = {place.position for place in body.header.places.values()}
    for position in set(range(max((len(row.cells) for row in body.data), default=0))) - used:
        heading = body.header.unknown.get(position, f"column {position + 1}")
        cells = [str(cell_at(row, position)) for row in body.data]
        small = [int(float(cell)) for cell in cells if re.fullmatch(r"\d{1,3}(\.0+)?", cell)]
        numbering = small in (list(range(start, start + len(small))) for start in (0, 1))
        if 2 * len(small) > len(cells) and not numbering and not _NOT_A_COUNT.search(heading):
            yield heading


def _requests(path: Path, day: date, rows: Iterable[dict[str, Any]]) -> tuple[Request, ...]:
    """Merge the rows that differ only in their count, and name each request after its content."""
    counts: Counter[Request] = Counter()
    for row in rows:
        counts[_request(day, row)] += 1 if row["passengers"] is None else row["passengers"]
    if (total := counts.total()) > MAX_PASSENGERS:
        raise refuse(
            path, None, f"has {total:,} passengers on {day}; the limit is {MAX_PASSENGERS:,}"
        )
    requests: dict[str, Request] = {}
    namesakes: Counter[str] = Counter()
    for request in sorted(+counts, key=_plainest_first):
        label = request.booking_reference or request.organisation
        base = name = f"{day}/{request.origin}-{request.destination}{f'/{label}' if label else ''}"
        while name in requests:
            namesakes[base] += 1
            name = f"{base}#{namesakes[base] + 1}"
        requests[name] = replace(request, request_id=name, passengers=counts[request])
    return tuple(requests[name] for name in sorted(requests))


def _plainest_first(request: Request) -> tuple[bool, str]:
    plain = (request.priority, request.pickup, request.delivery) == (
        Priority.NORMAL,
        Window(),
        Window(),
    )
    return not plain, repr(request)


def _request(day: date, row: dict[str, Any]) -> Request:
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
    )
