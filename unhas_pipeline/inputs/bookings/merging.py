"""Making a day's requests of its rows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from operator import itemgetter
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Request, Window, organisation_key
from unhas_pipeline.domain.rules import MAX_PASSENGERS, MAX_PIECES
from unhas_pipeline.inputs.faults import refuse
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table

_BOOKING = itemgetter("origin", "destination", "booking_reference")


@dataclass(frozen=True)
class Booked:
    """A day's new requests, and apart from them the passengers' names by request id."""

    requests: tuple[Request, ...] = ()
    names: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)
    rows: Mapping[str, list[dict[str, Any]]] = field(default_factory=dict, repr=False)
    """Each request's rows. The `place` of one is its file and number."""


def merge(path: Path, day: date, queue: Iterable[dict[str, Any]]) -> Booked:
    """Merge the rows that differ only in their counts. A request queues with its first row."""
    alike = defaultdict(list)
    for row in queue:
        alike[kind_of(day, row), row.get("party")].append(row)
    groups = [(kind, rows) for (kind, _), rows in alike.items()]
    merged = [_merged(kind, rows, place) for place, (kind, rows) in enumerate(groups)]
    require_few_enough(path, day, merged)
    requests: dict[str, Request] = {}
    namesakes: Counter[str] = Counter()

    def kind_as_spelt(request: Request) -> Request:
        return replace(groups[request.sequence][0], organisation=request.organisation)

    for request in sorted(merged, key=lambda request: _plainest_first(kind_as_spelt(request))):
        if request.passengers or request.pieces:
            name = base = plain_id(request)
            while name in requests:
                namesakes[base] += 1
                name = f"{base}#{namesakes[base] + 1}"
            requests[name] = replace(request, request_id=name)
    names = {
        request_id: tuple(name for row in groups[r.sequence][1] for name in row.get("names", ()))
        for request_id, r in requests.items()
    }
    return Booked(
        tuple(requests[name] for name in sorted(requests)),
        {request_id: listed for request_id, listed in names.items() if listed},
        {name: groups[r.sequence][1] for name, r in requests.items()},
    )


def plain_id(request: Request) -> str:
    """The id of a request, unless another of its day has the same."""
    label = request.booking_reference or request.organisation
    trip = f"{request.requested_day}/{request.origin}-{request.destination}"
    return f"{trip}/{label}" if label else trip


def require_few_enough(path: Path, day: date, requests: Sequence[Request]) -> None:
    """Refuse a day with more passengers or pieces than can be planned."""
    for total, noun, most in (
        (sum(request.passengers for request in requests), "passengers", MAX_PASSENGERS),
        (sum(request.pieces for request in requests), "pieces of cargo", MAX_PIECES),
    ):
        if total > most:
            raise refuse(path, None, f"has {total:,} {noun} on {day}; the limit is {most:,}")


def _merged(kind: Request, rows: list[dict[str, Any]], place: int) -> Request:
    return replace(
        kind,
        organisation=rows[0]["organisation"] or "",
        passengers=sum(1 if row["passengers"] is None else row["passengers"] for row in rows),
        cargo_kg=math.fsum(row["cargo_kg"] or 0 for row in rows),
        pieces=sum(row["pieces"] or 0 for row in rows),
        sequence=place,
        booked_at=rows[0]["booked_at"],
        source="file",
        listed_on=min((row["listed_on"] for row in rows if "listed_on" in row), default=None),
    )


def _plainest_first(request: Request) -> tuple[bool, bool, bool, str]:
    """Cargo and parties come last, so that a new row of those takes no other request's id."""
    plain = (request.priority, request.pickup, request.delivery) == (
        Priority.NORMAL,
        Window(),
        Window(),
    )
    return request.together, request.cargo_kg > 0, not plain, repr(request)


def kind_of(day: date, row: dict[str, Any]) -> Request:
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
        organisation=organisation_key(row["organisation"] or ""),
        cargo_kg=round(row["cargo_kg"] / row["pieces"], 6) if row["pieces"] else 0.0,
        together=bool(row["together"]),
        confirmed=bool(row.get("status") or row.get("confirmed")),
    )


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
