"""The optional columns of airports and aircraft that say what can be flown in the field."""

import pandas as pd

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.numbers import HOUR, KILOGRAMS, MINUTE, Number, factors
from unhas_pipeline.inputs.cells.prices import fee
from unhas_pipeline.inputs.cells.weekdays import weekdays
from unhas_pipeline.inputs.cells.words import yes_or_no
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.columns import Column

USUAL_OVERHEAD, USUAL_RESERVE = (2, 45), (10, 120)
USUAL_LOAD, USUAL_FLOW = (100, 90_000), (15, 12_000)
MINUTES = Number((0, 720), factors({MINUTE: 1, HOUR: 60}), whole=True)
LOAD = Number(USUAL_LOAD, KILOGRAMS)
_FLOW = Number(
    USUAL_FLOW,
    {
        f"{weight}{per}{hour}": factor
        for weight, factor in KILOGRAMS.items()
        for per in ("", "per", "par")
        for hour in ("h", "hr", "hour", "heure")
    }
    | {"pph": KILOGRAMS["lb"]},
)

OF_AIRPORTS = (
    Column(
        "transfers",
        "transfers allowed,transfer allowed,transfer airport",
        yes_or_no,
        required=False,
        vague="transfer,correspondances,correspondance",
    ),
    Column(
        "opens",
        "opens at,opening time",
        moments.time_of_day,
        required=False,
        fallbacks="heure d'ouverture",
        vague="open,opening,open from,ouverture",
    ),
    Column(
        "closes",
        "closes at,closing time",
        moments.deadline,
        required=False,
        fallbacks="heure de fermeture",
        vague="close,closing,open until,fermeture",
    ),
    Column(
        "open_weekdays",
        "served weekdays",
        weekdays,
        required=False,
        fallbacks="jours de desserte,jours d'ouverture",
        vague="weekdays,open days,days open,days served,service days,operating days,days,jours",
    ),
    Column(
        "landing_fee",
        "landing fees,landing charge",
        fee,
        required=False,
        span=(0, 1e9),
        fallbacks="redevance d'atterrissage,taxe d'atterrissage",
        unit="money for a landing",
    ),
    Column("essential", "", yes_or_no, required=False, fallbacks="essentiel,essentielle"),
    Column(
        "max_ground_minutes",
        "max ground time,maximum ground time,ground time limit",
        MINUTES,
        required=False,
        span=(0, MINUTES_PER_DAY),
        fallbacks="temps au sol maximal,temps au sol max",
        unit="minutes",
        vague="ground time,temps au sol",
    ),
    Column(
        "night_stop",
        "night stops,overnight stop,nightstop",
        yes_or_no,
        required=False,
        fallbacks="escale de nuit",
        vague="overnight,night",
    ),
    Column(
        "country",
        "country name",
        required=False,
        fallbacks="pays",
        vague="iso country,country code",
    ),
    Column(
        "customs",
        "port of entry,airport of entry",
        yes_or_no,
        required=False,
        fallbacks="douane,douanes",
        vague="international,immigration",
    ),
)
OF_AIRCRAFT = (
    Column(
        "overhead_minutes",
        "overhead time",
        MINUTES,
        required=False,
        span=(0, 120),
        unit="minutes",
        vague="overhead",
    ),
    Column(
        "reserve_minutes",
        "reserve time",
        MINUTES,
        required=False,
        span=(0, 360),
        unit="minutes",
        vague="reserve,fuel reserve,reserve fuel,final reserve,réserve de carburant",
    ),
    Column(
        "payload_kg",
        "payload,max payload,maximum payload",
        LOAD,
        required=False,
        span=(1, 500_000),
        fallbacks="charge marchande,charge offerte",
        unit="kilograms",
        vague="charge utile",
    ),
    Column(
        "useful_load_kg", "useful load", LOAD, required=False, span=(1, 500_000), unit="kilograms"
    ),
    Column(
        "fuel_kg_per_hour",
        "fuel flow",
        _FLOW,
        required=False,
        span=(1, 50_000),
        unit="kilograms an hour",
        vague="fuel burn,fuel consumption,consumption,consommation",
        with_unit="fuel,carburant",
    ),
    Column(
        "crews",
        "number of crews,crew sets",
        Number((1, 9), factors({"crew crews equipage equipages": 1}), whole=True),
        required=False,
        span=(1, 9),
        fallbacks="équipages,nombre d'équipages",
        vague="crew,équipage",
    ),
)


def _figures(rows: pd.DataFrame, name: str) -> pd.Series:
    return rows[name].astype(float)


def _never_open(rows: pd.DataFrame) -> pd.Series:
    return _figures(rows, "closes").fillna(MINUTES_PER_DAY) <= _figures(rows, "opens")


def _all_reserve(rows: pd.DataFrame) -> pd.Series:
    miles = _figures(rows, "reserve_minutes") * _figures(rows, "speed_kt") / 60
    return miles >= _figures(rows, "range_nm")


def _lifts_only_its_reserve(rows: pd.DataFrame) -> pd.Series:
    minutes = _figures(rows, "reserve_minutes").fillna(Aircraft.reserve_minutes)
    return minutes * _figures(rows, "fuel_kg_per_hour") / 60 >= _figures(rows, "useful_load_kg")


def _in_no_country(rows: pd.DataFrame) -> pd.Series:
    countries = rows["country"].map(lambda name: folded(name) if isinstance(name, str) else "")
    return (countries == "") & (countries[countries != ""].nunique() > 1)


AIRPORT_RULES = {
    "closes is not after opens": _never_open,
    "max_ground_minutes is less than turnaround_minutes": lambda rows: (
        _figures(rows, "max_ground_minutes") < _figures(rows, "turnaround_minutes")
    ),
    "country is empty, but the other airports lie in several countries": _in_no_country,
}
FLEET_RULES = {
    "reserve_minutes is all the time that range_nm lasts at speed_kt, or more": _all_reserve,
    "useful_load_kg needs fuel_kg_per_hour, to weigh the fuel": lambda rows: (
        rows["useful_load_kg"].notna() & rows["fuel_kg_per_hour"].isna()
    ),
    "the reserve fuel alone takes all of useful_load_kg; check the units": _lifts_only_its_reserve,
}
