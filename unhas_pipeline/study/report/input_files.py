"""A fleet and a timetable as input files."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock, spelt_weekdays
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.network.airports_fleet import AIRPORT_COLUMNS, fleet_columns
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.fleets import Fleet, aircraft_of
from unhas_pipeline.study.timetables import Weekdays


def fleet_file(brief: Brief, fleet: Fleet) -> Sheet:
    """Write each aircraft with its lease as given, at its new hub, in the columns' own units."""
    columns = [column.name for column in fleet_columns(Names("airport", ()))]
    rows = []
    for aircraft in aircraft_of(brief, fleet):
        lease = brief.lease[aircraft.name]
        period = lease.period
        cells = asdict(aircraft) | {
            "aircraft": aircraft.name,
            "first_day": None if period.first == date.min else period.first,
            "last_day": None if period.last == date.max else period.last,
            "fuel_cost_per_hour": aircraft.fuel_cost_per_hour or None,
            "crews": aircraft.crews if aircraft.crews > 1 else None,
            "check_every_hours": lease.check_every_hours,
            "check_days": lease.check_days,
        }
        rows.append([_plain(cells[name]) for name in columns])
    return Sheet(columns, rows).without_blanks()


def airports_file(brief: Brief, timetable: Mapping[str, Weekdays]) -> Sheet:
    """Write each airport as given, with its new weekdays."""
    columns, rows = [column.name for column in AIRPORT_COLUMNS], []
    for airport in brief.days[0].network.airports:
        days = timetable.get(airport.code, airport.open_weekdays)
        cells = asdict(airport) | {
            "opens": clock(airport.opens) if airport.opens else None,
            "closes": clock(airport.closes) if airport.closes < MINUTES_PER_DAY else None,
            "open_weekdays": None if days is None else spelt_weekdays(days),
            "landing_fee": airport.landing_fee or None,
            "essential": airport.essential or None,
            "night_stop": airport.night_stop or None,
            "customs": airport.customs or None,
            "country": airport.country or None,
        }
        rows.append([_plain(cells[name]) for name in columns])
    sheet = Sheet(columns, rows)
    return sheet.only([*dict.fromkeys((*sheet.without_blanks().columns, "open_weekdays"))])


def _plain(cell: object) -> object:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
