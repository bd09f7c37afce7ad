"""The optional files that say what changes from day to day."""

from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.inputs.cells import moments, numbers
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events.downtimes import Downtime, Restriction
from unhas_pipeline.inputs.network.aircraft_types import AircraftTypes
from unhas_pipeline.inputs.network.airports_fleet import AIRCRAFT_FALLBACKS
from unhas_pipeline.inputs.network.edited_tables import EditedTable, TableShape
from unhas_pipeline.inputs.network.field_columns import LOAD
from unhas_pipeline.inputs.network.periods import (
    PERIOD_RULES,
    Period,
    period_columns,
    read_timed,
    with_periods,
)
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

CLOSED_LEGS = "closed_legs"
AIRCRAFT_HEADINGS = "name,registration,tail,tail number,callsign"
DAY = Column("day", "date,flight date", moments.day, fallbacks="jour")


class Closure(NamedTuple):
    """An airport that is closed for some time."""

    airport: str
    period: Period
    types: frozenset[str] | None
    """The types of aircraft that it is closed to, or None for all."""


def aircraft_column(fleet: Names) -> Column:
    """The column that says which aircraft a row is about."""
    return Column("aircraft", AIRCRAFT_HEADINGS, fleet, fallbacks=AIRCRAFT_FALLBACKS)


def read_outages(reader: TableReader, path: Path, fleet: Names) -> list[Downtime]:
    """Aircraft out of service."""
    rows = read_timed(reader, path, aircraft_column(fleet))
    return [Downtime(Restriction.GROUNDING, row["aircraft"], period) for row, period in rows]


def read_closures(
    reader: TableReader, path: Path, airports: Names, types: AircraftTypes
) -> list[Downtime]:
    """Closed airports."""
    rows = read_timed(reader, path, *_airport_and_type(airports, types))
    return [
        Downtime(Restriction.CLOSURE, row["airport"], period, row["type"]) for row, period in rows
    ]


def read_strip_limits(
    reader: TableReader, path: Path, airports: Names, types: AircraftTypes
) -> list[Downtime]:
    """The most load at airports, as on a wet strip."""
    most = Column(
        "max_payload_kg",
        "max payload,maximum payload,payload,payload kg,max load,limit",
        LOAD,
        span=(0, 500_000),
        fallbacks="charge maximale,charge max",
        unit="kilograms",
    )
    period = period_columns("from,from date", "to,to date", required=False)
    table = reader.read(path, (*_airport_and_type(airports, types), most, *period), PERIOD_RULES)
    return [
        Downtime(Restriction.LIMIT, row["airport"], period, row["type"], row["max_payload_kg"])
        for row, period in with_periods(table)
    ]


def _airport_and_type(airports: Names, types: AircraftTypes) -> tuple[Column, Column]:
    french = "aéroport,aérodrome,piste"
    return (
        Column("airport", "code,airstrip,strip,location", airports, fallbacks=french),
        Column(
            "type",
            "types,aircraft type,aircraft types",
            types,
            required=False,
            fallbacks="type d'appareil,type d'aéronef,type d'avion",
        ),
    )


def closed_legs_shape(airports: Names) -> TableShape:
    """Describe the table of legs that may not be flown, each in one direction."""
    columns = (
        Column("origin", "from", airports, fallbacks="origine,départ,de"),
        Column("destination", "to", airports, fallbacks="arrivée,vers,à"),
        *period_columns("from date", "to date", required=False),
    )
    return TableShape(CLOSED_LEGS, columns, PERIOD_RULES, ("origin", "destination"))


def closed_legs_of(edited: EditedTable) -> list[tuple[tuple[str, str], Period]]:
    """Give each closed leg with its period."""
    rows = with_periods(edited.table)
    return [((row["origin"], row["destination"]), period) for row, period in rows]


def read_actual_hours(reader: TableReader, path: Path, fleet: Names) -> DailyHours:
    """The hours really flown. Several rows for one aircraft and day add up."""
    columns = (
        DAY,
        aircraft_column(fleet),
        Column(
            "hours",
            "actual hours,flown hours,hours flown,block hours,flight time",
            numbers.hours,
            span=(0, 744),
            totalled=True,
            fallbacks="heures de vol,heures,temps de vol",
            unit="hours",
        ),
    )
    hours: DailyHours = {}
    for row in reader.read(path, columns).checked():
        key = row["day"], row["aircraft"]
        hours[key] = hours.get(key, 0.0) + row["hours"]
    return hours
