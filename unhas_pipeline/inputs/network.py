"""The airports and the fleet."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.network import KM_PER_NM, Aircraft, Airport
from unhas_pipeline.domain.rules import MAX_AIRCRAFT, MAX_AIRPORTS
from unhas_pipeline.inputs.faults import InputError, refuse
from unhas_pipeline.inputs.periods import PERIOD_RULES, Period, period_columns, period_of
from unhas_pipeline.inputs.tables.cells import Habits, Names, text, yes_or_no
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.grids import Cell
from unhas_pipeline.inputs.tables.numbers import Number, degrees, hours
from unhas_pipeline.inputs.tables.table import Table, TableReader

_METRES = Number(
    (5, 6000), {"m": 1, "metres": 1, "meters": 1, "ft": 0.3048, "feet": 0.3048, "km": 1000}
)
_KNOTS = Number((30, 700), {"kt": 1, "kts": 1, "kn": 1, "knots": 1, "kmh": 1 / KM_PER_NM})
_MILES = Number((30, 12_000), {"nm": 1, "nmi": 1, "km": 1 / KM_PER_NM})
_CURRENCIES = dict.fromkeys(
    (name + per for name in ("usd", "eur", "gbp", "ssp", "") for per in ("", "nm", "h")), 1
)
_PER_HOUR = Number((50, 50_000), _CURRENCIES)
_RUNWAY_HEADINGS = "runway,runway length,runway length m,runway required,runway needed,min runway"


def _code(cell: Cell, habits: Habits) -> str:
    return text(cell, habits).upper()


AIRPORT_COLUMNS = (
    Column("code", "airport code,icao,iata,id,airport id", _code, unique=True),
    Column("name", "airport,airport name,location", required=False),
    Column("latitude", "lat", degrees, span=(-90, 90)),
    Column("longitude", "lon,long,lng", degrees, span=(-180, 180)),
    Column("runway_m", _RUNWAY_HEADINGS, _METRES, span=(0, 20_000)),
    Column("refuel", "fuel,refuelling,refueling,fuel available", yes_or_no, blank_allowed=True),
    Column(
        "turnaround_minutes",
        "turnaround,tat",
        Number((0, 720), {"min": 1, "minutes": 1}, whole=True),
        required=False,
        span=(0, 720),
    ),
)


def fleet_columns(airports: Names) -> tuple[Column, ...]:
    """The columns of the fleet file."""
    return (
        Column(
            "aircraft", "name,aircraft name,registration,tail,tail number,callsign", unique=True
        ),
        Column("type", "aircraft type,model", required=False),
        Column("speed_kt", "speed,cruise speed,cruising speed,knots", _KNOTS, span=(1, 2000)),
        Column("cost_per_nm", "cost,cost nm", Number((0.1, 500), _CURRENCIES), span=(0, 1e6)),
        Column(
            "seats", "capacity,pax", Number((1, 999), {"seats": 1, "pax": 1}, True), span=(1, 1000)
        ),
        Column("range_nm", "range,max range", _MILES, span=(1, 100_000)),
        Column("runway_m", _RUNWAY_HEADINGS, _METRES, span=(0, 20_000)),
        Column("hub", "base,home base,home", airports),
        Column("mgh_hours", "mgh,minimum guaranteed hours", hours, required=False, span=(0, 744)),
        Column("extra_hour_rate", "extra rate", _PER_HOUR, required=False, span=(0, 1e9)),
        Column("fuel_cost_per_hour", "fuel cost", _PER_HOUR, required=False, span=(0, 1e9)),
        *period_columns("joins,lease start", "leaves,lease end", required=False),
    )


@dataclass(frozen=True)
class Lease:
    """An aircraft and the days on which it belongs to the fleet."""

    aircraft: Aircraft
    period: Period


def airport_table(reader: TableReader, path: Path) -> Table:
    """The airports file, faults and all."""
    return _sized(path, reader.read(path, AIRPORT_COLUMNS), "airports", MAX_AIRPORTS)


def fleet_table(reader: TableReader, path: Path, airports: Names) -> Table:
    """The fleet file, faults and all."""
    table = reader.read(path, fleet_columns(airports), PERIOD_RULES)
    return _sized(path, table, "aircraft", MAX_AIRCRAFT)


def airports_of(table: Table) -> tuple[Airport, ...]:
    """The airports in order of code."""
    rows = sorted(table.checked(), key=lambda row: row["code"])
    for row in rows:
        row.update(name=row["name"] or row["code"], refuel=bool(row["refuel"]))
    return tuple(Airport(**row) for row in rows)


def leases_of(table: Table) -> tuple[Lease, ...]:
    """The leases in order of aircraft."""
    rows = sorted(table.checked(), key=lambda row: row["aircraft"])
    return tuple(Lease(_aircraft(row), period_of(row)) for row in rows)


def _aircraft(row: dict[str, Any]) -> Aircraft:
    given = {k: v for k, v in row.items() if v is not None and k in Aircraft.__dataclass_fields__}
    return Aircraft(**{"name": row["aircraft"], "type": "", **given})


def _sized(path: Path, table: Table, noun: str, most: int) -> Table:
    if table.faults and not table.rows:
        raise InputError(table.faults)
    if not 1 <= len(table.rows) <= most:
        raise refuse(path, None, f"lists {len(table.rows):,} {noun}; it must list from 1 to {most}")
    return table
