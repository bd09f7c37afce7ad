"""A fleet as an input file."""

from dataclasses import asdict
from datetime import date

from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.network.airports_fleet import fleet_columns
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, aircraft_of


def fleet_file(brief: Brief, fleet: Fleet) -> Sheet:
    """Each aircraft with its lease as given, at its new hub, in the columns' own units."""
    columns = [column.name for column in fleet_columns(Names("airport", ()))]
    rows = []
    for aircraft in aircraft_of(brief, fleet):
        period = brief.lease[aircraft.name].period
        cells = asdict(aircraft) | {
            "aircraft": aircraft.name,
            "first_day": None if period.first == date.min else period.first,
            "last_day": None if period.last == date.max else period.last,
            "fuel_cost_per_hour": aircraft.fuel_cost_per_hour or None,
        }
        rows.append([_plain(cells[name]) for name in columns])
    return Sheet(columns, rows).without_blanks()


def _plain(cell: object) -> object:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
