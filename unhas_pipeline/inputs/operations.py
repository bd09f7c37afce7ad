"""The optional files that say what changes from day to day."""

from pathlib import Path

from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.inputs.periods import PERIOD_RULES, Period, period_columns, period_of
from unhas_pipeline.inputs.tables import moments, numbers
from unhas_pipeline.inputs.tables.cells import Names
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader

AIRCRAFT_HEADINGS = "name,registration,tail,tail number,callsign"
_FROM_TO = period_columns("from,from date", "to,to date", required=True)


def read_outages(reader: TableReader, path: Path, fleet: Names) -> list[tuple[str, Period]]:
    """Aircraft out of service."""
    table = reader.read(
        path, (Column("aircraft", AIRCRAFT_HEADINGS, fleet), *_FROM_TO), PERIOD_RULES
    )
    return [(row["aircraft"], period_of(row)) for row in table.checked()]


def read_closures(reader: TableReader, path: Path, airports: Names) -> list[tuple[str, Period]]:
    """Closed airports."""
    columns = (Column("airport", "code,airstrip,strip,location", airports), *_FROM_TO)
    return [
        (r["airport"], period_of(r)) for r in reader.read(path, columns, PERIOD_RULES).checked()
    ]


def read_closed_legs(
    reader: TableReader, path: Path, airports: Names
) -> list[tuple[tuple[str, str], Period]]:
    """Legs that may not be flown, each in one direction."""
    columns = (
        Column("origin", "from", airports),
        Column("destination", "to", airports),
        *period_columns("from date", "to date", required=False),
    )
    rows = reader.read(path, columns, PERIOD_RULES).checked()
    return [((row["origin"], row["destination"]), period_of(row)) for row in rows]


def read_actual_hours(reader: TableReader, path: Path, fleet: Names) -> DailyHours:
    """The hours really flown. Several rows for one aircraft and day add up."""
    columns = (
        Column("day", "date,flight date", moments.day),
        Column("aircraft", AIRCRAFT_HEADINGS, fleet),
        Column(
            "hours",
            "actual hours,flown hours,hours flown,block hours,flight time",
            numbers.hours,
            span=(0, 744),
            totalled=True,
        ),
    )
    hours: DailyHours = {}
    for row in reader.read(path, columns).checked():
        key = row["day"], row["aircraft"]
        hours[key] = hours.get(key, 0.0) + row["hours"]
    return hours
