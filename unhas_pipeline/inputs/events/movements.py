"""The movements file: the legs as they really flew."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.records import Movement
from unhas_pipeline.domain.rules import MAX_LEGS
from unhas_pipeline.inputs.bookings.columns import says_cancelled
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.numbers import Number
from unhas_pipeline.inputs.cells.words import Conventions, Names, Remark, choice, yes_or_no
from unhas_pipeline.inputs.events.operations import DAY, aircraft_column
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.grids import Cell, GridRow
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.heading import Fit, by_headings
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered
from unhas_pipeline.inputs.tables.table import ByDay, Form, Rows, TableReader

_FLIGHT = Column("flight", "flight number,flight no", required=False, fallbacks="vol,no de vol")
_DELAY = Column(
    "delay_reason", "reason for delay,delay code", required=False, fallbacks="motif du retard"
)
_CANCELLED = object()
"""What the word stands for, in any column that may have it."""
_PROGRESS = choice(
    {
        "flown": "flown,landed,arrived,departed,airborne,in flight,en route,delayed,late,on time,"
        "completed,done,ok,effectué,atterri,arrivé,parti,en vol,retardé",
        "diverted": "diverted,diversion,returned,dérouté,déroutement",
    }
)
_LEG_AND_TIMES = (
    Column(
        "leg",
        "leg no,leg number",
        Number((1, MAX_LEGS), whole=True),
        span=(1, MAX_LEGS),
        fallbacks="sector,sector no,étape,no d'étape,tronçon",
    ),
    Column(
        "departure",
        "atd,actual departure,actual departure time,actual time of departure",
        moments.time_of_day,
        required=False,
        fallbacks="departure time,departed,off blocks,take off,dep,"
        "départ réel,heure de départ,départ,décollage",
    ),
    Column(
        "arrival",
        "ata,actual arrival,actual arrival time,actual time of arrival",
        moments.deadline,
        required=False,
        fallbacks="arrival time,arrived,on blocks,landing,landed,arr,"
        "arrivée réelle,heure d'arrivée,arrivée,atterrissage",
    ),
)


def read_movements(reader: TableReader, path: Path, fleet: Names, airports: Names) -> ByDay:
    """The file, faults and all."""
    plane, leg = (
        replace(c, blank_allowed=True) for c in (aircraft_column(fleet), _LEG_AND_TIMES[0])
    )
    columns = (DAY, plane, leg, *_LEG_AND_TIMES[1:], *_outcome_columns(airports), _FLIGHT, _DELAY)
    table = reader.read(path, columns, form=Form(_fit, ("day",), ("departure", "arrival")))
    faulty, remarks = {fault.row for fault in table.faults}, list[RowRemark]()
    sound = {number: row for number, row in table.rows.items() if number not in faulty}
    causes = [(n, cause) for n, row in sound.items() for cause in _settle(n, row, remarks)]
    causes += _reversed_times(table.rows)
    table.faults.extend(Fault(path, row, cause) for row, cause in (*causes, *_clashes(sound)))
    reader.notes.extend(gathered(path, remarks, lambda row: table.days_of(row, ("day",))))
    return ByDay(table, "day")


def _fit(headings: list[str], below: Sequence[GridRow], columns: Sequence[Column]) -> Fit:
    """A column of flight numbers can take the place of those of aircraft and leg."""
    by_number = [
        replace(c, required=c.name == "flight") if c.name in ("aircraft", "leg", "flight") else c
        for c in columns
    ]
    fits = (by_headings(headings, below, each) for each in (columns, by_number))
    return min(fits, key=lambda fit: bool(fit.missing))


def movements_of(path: Path, rows: Rows) -> list[Movement]:
    """The records in a day's rows."""
    return [
        Movement(
            row["aircraft"] or "",
            row["leg"] or 0,
            **{name: row[name] for name in ("departure", "arrival", "destination", "cancelled")},
            source=f"{path.name}, row {number}",
            flight="" if row["leg"] else "".join(row["flight"].upper().split()),
            delay_reason=row["delay_reason"] or "",
        )
        for number, row in rows.items()
    ]


def in_order_of_legs(rows: Iterable[Movement]) -> tuple[Movement, ...]:
    """A cancelled leg comes before the one that took its number."""
    return tuple(
        sorted(rows, key=lambda m: (m.aircraft, m.leg, m.flight, not m.cancelled, m.departure or 0))
    )


def _outcome_columns(airports: Names) -> tuple[Column, ...]:
    def destination(cell: Cell, conventions: Conventions) -> object:
        is_word = says_cancelled(cell) and not airports.knows(cell)
        return _CANCELLED if is_word else airports(cell, conventions)

    def cancelled(cell: Cell, conventions: Conventions) -> object:
        return _CANCELLED if says_cancelled(cell) or yes_or_no(cell, conventions) else None

    elsewhere = "diverted to,diversion,actual destination,landed at,dérouté vers,to,dest,vers"
    return (
        Column("destination", "", destination, required=False, fallbacks=elsewhere),
        Column("cancelled", "canceled", cancelled, required=False, fallbacks="cancel,annulé"),
        Column("status", "flight status", _status, required=False, fallbacks="statut,état"),
    )


def _status(cell: Cell, conventions: Conventions) -> object:
    try:
        return _CANCELLED if says_cancelled(cell) else _PROGRESS(cell, conventions)
    except ValueError:
        raise Remark(None, "is neither flown nor cancelled, so the row counts as flown") from None


def _settle(number: int, row: dict[str, Any], remarks: list[RowRemark]) -> Iterator[str]:
    """Decide whether a row is cancelled, and find its faults."""
    row["cancelled"] = _CANCELLED in (row["cancelled"], row["destination"], row["status"])
    departure, arrival = row["departure"], row["arrival"]
    if not (row["aircraft"] and row["leg"]):
        if not row["flight"]:
            yield "needs an aircraft and a leg, or else a flight"
        row.update(aircraft=None, leg=None)
    if row["cancelled"]:
        if (departure, arrival) != (None, None):
            remarks.append(RowRemark(number, "is cancelled, so its times are not used"))
        row.update(departure=None, arrival=None, destination=None)
    elif departure is None:
        yield "has no departure and is not cancelled; a leg that flew as planned needs no row"
    if not row["cancelled"] and row["status"] == "diverted" and not row["destination"]:
        yield "is diverted, but has no destination"


def _reversed_times(rows: Rows) -> Iterator[tuple[int, str]]:
    for number, row in rows.items():
        departure, arrival = row["departure"], row["arrival"]
        if None not in (departure, arrival) and arrival <= departure and not row["cancelled"]:
            yield number, f"arrival {clock(arrival)} is not after departure {clock(departure)}"


def _clashes(rows: Rows) -> Iterator[tuple[int, str]]:
    """Legs that are listed twice, or leave before an earlier one has landed.

    A re-plan numbers the legs after a cancelled one anew, and then only the times tell the order.
    """
    by_aircraft = defaultdict(list)
    for number, row in rows.items():
        if row["aircraft"]:
            by_aircraft[row["day"], row["aircraft"]].append(number)
    for numbers in by_aircraft.values():
        order = "departure" if any(rows[n]["cancelled"] for n in numbers) else "leg"
        first: dict[int, int] = {}
        for number in (n for n in numbers if rows[n]["departure"] is not None):
            row = rows[number]
            if (twin := first.setdefault(row[order], number)) != number:
                what = f"leg {row['leg']}" if order == "leg" else f"departure {clock(row[order])}"
                yield number, f"{what} of {row['aircraft']} is in row {twin} too"
        timed = [number for _, number in sorted(first.items())]
        for earlier, number in pairwise(timed):
            before, departure = rows[earlier], rows[number]["departure"]
            event = "departure" if before["arrival"] is None else "arrival"
            if departure < before[event]:
                cause = f"departure {clock(departure)} is before the {event} of leg {before['leg']}"
                yield number, f"{cause}, {clock(before[event])} in row {earlier}"
