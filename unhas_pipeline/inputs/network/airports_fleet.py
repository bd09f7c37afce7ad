"""The airports and the fleet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.network import KM_PER_NM, Aircraft, Airport
from unhas_pipeline.domain.rules import MAX_AIRCRAFT, MAX_AIRPORTS
from unhas_pipeline.inputs.cells.coordinates import latitude, longitude
from unhas_pipeline.inputs.cells.numbers import Number, factors, hours
from unhas_pipeline.inputs.cells.prices import PriceReader
from unhas_pipeline.inputs.cells.words import Conventions, Names, text, yes_or_no
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.network import field_columns
from unhas_pipeline.inputs.network.edited_tables import EditedTable, TableShape
from unhas_pipeline.inputs.network.periods import PERIOD_RULES, Period, period_columns, with_periods
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import Table

USUAL_KNOTS, USUAL_MILES = (30, 700), (30, 12_000)
AIRCRAFT_FALLBACKS = "immatriculation,aéronef,avion,appareil,indicatif,nom"
_KM, _STATUTE_MILE = 1 / KM_PER_NM, 1.609344 / KM_PER_NM
_METRES = Number(
    (20, 20_000),
    factors(
        {
            "m metre metres meter meters": 1,
            "ft feet foot pied pieds": 0.3048,
            "yd yds yards": 0.9144,
            "km": 1000,
        }
    ),
)
_KNOTS = Number(
    USUAL_KNOTS,
    factors(
        {
            "kt kts kn knot knots ktas noeuds nmh": 1,
            "kmh kph kmhr kmperh kmperhour": _KM,
            "mph": _STATUTE_MILE,
        }
    ),
)
_MILES = Number(
    USUAL_MILES,
    factors(
        {
            "nm nmi nauticalmiles": 1,
            "km kms kilometres kilometers": _KM,
            "sm statutemiles": _STATUTE_MILE,
        }
    ),
)
_PRICES = {"cost_per_nm": False, "extra_hour_rate": True, "fuel_cost_per_hour": True}
"""The columns of prices, and whether each is for an hour."""


def _code(cell: Cell, conventions: Conventions) -> str:
    return text(cell, conventions).upper()


def _runway(cell: Cell, conventions: Conventions) -> float:
    """A length, which may be followed by a width as in 1800 x 30 m."""
    if isinstance(cell, str):
        cell = re.sub(r"['\u2032\u2019]$", " ft", cell)
        if sides := re.fullmatch(
            r"(.*?\d) ?([a-z]*) ?[x\u00d7] ?([\d.,]+) ?([a-z]*)", cell.lower()
        ):
            length, width = sides[1] + (sides[2] or sides[4]), sides[3] + (sides[4] or sides[2])
            return max(_METRES(length, conventions), _METRES(width, conventions))
    return _METRES(cell, conventions)


_RUNWAY = Column(
    "runway_m",
    "runway,runway length,runway length m,runway required,runway needed,min runway",
    _runway,
    span=(0, 20_000),
    fallbacks="longueur de piste,longueur piste,piste requise,piste minimale,piste min,piste,"
    "rwy length,rwy,longest runway",
    unit="metres",
)
AIRPORT_COLUMNS = (
    Column(
        "code",
        "airport code,icao,iata,airport id",
        _code,
        unique=True,
        fallbacks="ident,id,icao code,code oaci,oaci,iata code,code iata,gps code,code aéroport",
    ),
    Column("name", "airport,airport name,location", required=False, fallbacks="nom,aéroport"),
    Column("latitude", "lat", latitude, span=(-90, 90)),
    Column("longitude", "lon,long,lng", longitude, span=(-180, 180)),
    _RUNWAY,
    Column(
        "refuel",
        "fuel,refuelling,refueling,fuel available",
        yes_or_no,
        blank_allowed=True,
        fallbacks="avitaillement,ravitaillement,carburant",
    ),
    Column(
        "turnaround_minutes",
        "turnaround,tat",
        field_columns.MINUTES,
        required=False,
        span=(0, 720),
        fallbacks="turnaround time,temps d'escale,durée d'escale",
        unit="minutes",
    ),
    *field_columns.OF_AIRPORTS,
)
_AIRCRAFT_COLUMNS = (
    Column(
        "aircraft",
        "name,aircraft name,registration,tail,tail number,callsign",
        unique=True,
        fallbacks=AIRCRAFT_FALLBACKS,
    ),
    Column("type", "aircraft type,model", required=False, fallbacks="modèle,type d'appareil"),
    Column(
        "speed_kt",
        "speed,cruise speed,cruising speed,knots",
        _KNOTS,
        span=(1, 2000),
        fallbacks="vitesse de croisière,vitesse",
        unit="knots",
    ),
    Column(
        "cost_per_nm",
        "cost,cost nm",
        PriceReader(hourly=False),
        span=(0, 1e6),
        fallbacks="coût,tarif,prix,rate,price",
        unit="money for a nautical mile",
    ),
    Column(
        "seats",
        "capacity,pax",
        Number((1, 999), factors({"seats pax places sieges": 1}), whole=True),
        span=(1, 1000),
        fallbacks="sièges,places,nombre de sièges,nombre de places,capacité",
    ),
    Column(
        "range_nm",
        "range,max range",
        _MILES,
        span=(1, 100_000),
        fallbacks="distance franchissable,autonomie,portée",
        unit="nautical miles",
    ),
    _RUNWAY,
)
_LEASE_COLUMNS = (
    Column(
        "mgh_hours",
        "mgh,minimum guaranteed hours",
        hours,
        required=False,
        span=(0, 744),
        fallbacks="heures minimales garanties,heures garanties",
        unit="hours a month",
    ),
    *(
        Column(
            name,
            other,
            PriceReader(hourly=True),
            required=False,
            span=(0, 1e9),
            fallbacks=french,
            unit="money an hour",
        )
        for name, other, french in (
            ("extra_hour_rate", "extra rate", "tarif heure supplémentaire,heure supplémentaire"),
            ("fuel_cost_per_hour", "fuel cost", "coût carburant,coût du carburant"),
        )
    ),
    *period_columns("joins,lease start", "leaves,lease end", required=False),
)
_CHECK_COLUMNS = (
    Column(
        "check_every_hours",
        "check interval,hours between checks,inspection interval",
        hours,
        required=False,
        span=(1, 100_000),
        fallbacks="heures entre visites",
        unit="hours",
    ),
    Column(
        "check_days",
        "days for a check,days in check,check duration",
        Number((0, 365), factors({"d day days jour jours": 1}), whole=True),
        required=False,
        span=(0, 365),
        fallbacks="durée de visite,jours de visite",
        unit="days",
    ),
)
LEASE_RULES = {
    **PERIOD_RULES,
    **field_columns.FLEET_RULES,
    "check_days needs check_every_hours, to know how often": lambda rows: (
        rows["check_days"].notna() & rows["check_every_hours"].isna()
    ),
}


def fleet_columns(airports: Names) -> tuple[Column, ...]:
    """The columns of the fleet file."""
    hub = Column("hub", "base,home base,home", airports, fallbacks="base d'attache")
    return (*_AIRCRAFT_COLUMNS, hub, *_LEASE_COLUMNS, *field_columns.OF_AIRCRAFT, *_CHECK_COLUMNS)


@dataclass(frozen=True)
class Lease:
    """An aircraft and the days on which it belongs to the fleet."""

    aircraft: Aircraft
    period: Period
    currency: str = ""
    """The currency of the lease's prices, if the file names one."""
    check_every_hours: float | None = None
    check_days: int | None = None
    """What a check takes. Studies allow for these two, and the desk's forms propose them."""


AIRPORTS = TableShape("airports", AIRPORT_COLUMNS, field_columns.AIRPORT_RULES, ("code",))


def fleet_shape(airports: Names) -> TableShape:
    """Describe the columns and the checks of the fleet's table."""
    return TableShape("fleet", fleet_columns(airports), LEASE_RULES, ("aircraft",))


def airport_table(edited: EditedTable) -> Table:
    """The airports, faults and all."""
    return _sized(edited.path, edited.table, "airports", MAX_AIRPORTS)


def fleet_table(edited: EditedTable) -> Table:
    """The fleet, faults and all."""
    path, table = edited.path, edited.table
    table = replace(table, faults=[*table.faults, *mixed_currencies(path, table)])
    return _sized(path, table, "aircraft", MAX_AIRCRAFT)


def mixed_currencies(path: Path, table: Table, first: str = "") -> Iterator[Fault]:
    """A fault for each price that names another currency than the first one named."""
    for number, row in table.rows.items():
        for name in (name for name in (*_PRICES, "landing_fee") if name in row):
            currency = "" if row[name] is None else row[name].currency
            if currency and currency != (first := first or currency):
                cause = f"{name} is in {currency.upper()}, but other prices are in {first.upper()}"
                yield Fault(path, number, f"{cause}; use one currency")


def airports_of(table: Table) -> tuple[Airport, ...]:
    """The airports in order of code. They have a country only if there are several."""
    rows = sorted(map(dict, table.checked()), key=lambda row: row["code"])
    says_transfers = any(row["transfers"] is not None for row in rows)
    countries = {folded(row["country"]): row["country"] for row in rows[::-1] if row["country"]}
    for row in rows:
        row.update(country=countries[folded(row["country"])] if len(countries) > 1 else "")
        row.update(name=row["name"] or row["code"], refuel=bool(row["refuel"]))
        row.update(landing_fee=float(row["landing_fee"] or 0))
        row.update(transfers=bool(row["transfers"]) if says_transfers else None)
    return tuple(Airport(**{k: v for k, v in row.items() if v is not None}) for row in rows)


def leases_of(table: Table) -> tuple[Lease, ...]:
    """The leases in order of aircraft."""
    leases = (
        Lease(
            _aircraft(row),
            period,
            row["cost_per_nm"].currency,
            row["check_every_hours"],
            row["check_days"],
        )
        for row, period in with_periods(table)
    )
    return tuple(sorted(leases, key=lambda lease: lease.aircraft.name))


def _aircraft(row: dict[str, Any]) -> Aircraft:
    given = {k: v for k, v in row.items() if v is not None and k in Aircraft.__dataclass_fields__}
    for name in given.keys() & _PRICES:
        given[name] = given[name].per(_PRICES[name], row["speed_kt"])
    return Aircraft(**{"name": row["aircraft"], "type": "", "hub": "", **given})


def _sized(path: Path, table: Table, noun: str, most: int) -> Table:
    if table.faults and not table.rows:
        raise InputError(table.faults)
    if not 1 <= len(table.rows) <= most:
        cause = f"lists {len(table.rows):,} {noun}; it must list from 1 to {most}"
        cause += "" if table.rows else " of your own"
        raise InputError([Fault(path, None, cause), *table.faults])
    return table
