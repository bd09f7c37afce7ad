"""A unit or a time zone is converted or refused, and no hint leads to a wrong number."""

import re
from datetime import date, datetime, time, timedelta

import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, JUBA, THURSDAY
from unhas_pipeline.inputs.cells import coordinates, moments
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

PLANE = {
    "aircraft": "A",
    "speed_kt": "200",
    "cost_per_nm": "10",
    "seats": "10",
    "range_nm": "1000",
    "runway_m": "900",
    "hub": "HUB",
}
IN_JUBA = Conventions(expected_day=THURSDAY, time_zone="Africa/Juba")
"""Juba was three hours ahead of UTC in 2015."""


def plane_with(space, column, heading, cell):
    row = {name: value for name, value in PLANE.items() if name != column} | {heading: cell}
    space.fill().write("fleet.csv", f"{';'.join(row)}\n{';'.join(row.values())}\n")
    return DataFolder(space.data).leases[0].aircraft


@pytest.mark.parametrize(
    ("column", "heading", "cell", "value"),
    [
        ("runway_m", "runway_ft", "1000", 304.8),
        ("runway_m", "RunwayLengthFt", "11,483", 3500.0184),
        ("runway_m", "Runway in feet", "1000", 304.8),
        ("runway_m", "Runway [ft]", "900 m", 900),
        ("runway_m", "Longueur de piste (pieds)", "1000", 304.8),
        ("runway_m", "runway", "1000'", 304.8),
        ("runway_m", "runway", "30 x 1800 m", 1800),
        ("runway_m", "runway_km", "1.500", 1500),
        ("runway_m", "Runway (')", "1000", 304.8),
        ("range_nm", "range_km", "1852", 1000),
        ("range_nm", "km range", "1852", 1000),
        ("speed_kt", "speed_kmh", "370.4", 200),
        ("speed_kt", "Cruise speed km/h", "370.4", 200),
        ("speed_kt", "speed_mph", "185.2", 160.9344),
        ("cost_per_nm", "cost_per_km", "10", 18.52),
        ("cost_per_nm", "Cost (USD/h)", "4,600", 23),
        ("cost_per_nm", "Cost per hour (€)", "4600", 23),
        ("cost_per_nm", "Hourly rate", "USD 4600", 23),
        ("cost_per_nm", "cost", "$4600/h", 23),
        ("cost_per_nm", "Cost (per block hour)", "4600 USD", 23),
        ("cost_per_nm", "cost_usd_per_nm", "9", 9),
        ("fuel_cost_per_hour", "fuel_cost_per_nm", "2", 400),
        ("extra_hour_rate", "Extra rate (USD/km)", "5", 1852),
        ("mgh_hours", "mgh_minutes", "3600", 60),
        ("mgh_hours", "MGH (hours per month)", "60:30", 60.5),
    ],
)
def test_a_unit_is_converted(space, column, heading, cell, value):
    found = getattr(plane_with(space, column, heading, cell), column)
    assert (found, type(found)) == (pytest.approx(value), float)


@pytest.mark.parametrize(
    ("column", "heading", "cell"),
    [
        ("range_nm", "range_miles", "900"),
        ("range_nm", "Autonomie (h)", "4"),
        ("speed_kt", "speed_mach", "0.4"),
        ("cost_per_nm", "cost_per_mn", "9"),
        ("cost_per_nm", "cost_per_day", "9000"),
        ("cost_per_nm", "Cost (USD/seat)", "90"),
        ("cost_per_nm", "Cost (k USD/h)", "4.6"),
        ("mgh_hours", "mgh_hours_per_week", "15:00"),
    ],
)
def test_any_other_unit_is_refused(space, column, heading, cell):
    with pytest.raises(InputError, match=f"row 2: {column} .* unknown unit"):
        plane_with(space, column, heading, cell)


@pytest.mark.parametrize(
    ("column", "heading", "value"),
    [
        ("runway_m", "runwway_ft", 304.8),
        ("runway_m", "Runwway (ft)", 304.8),
        ("runway_m", "TORA_ft", 304.8),
        ("cost_per_nm", "$/h", 5),
        ("cost_per_nm", "cst_per_km", 1852),
    ],
)
def test_following_a_hint_keeps_the_unit(space, column, heading, value):
    with pytest.raises(InputError) as refused:
        plane_with(space, column, heading, "1000")
    hint = re.search(r"(?:did you mean|head it) ([^?\n]+)", str(refused.value))[1]
    assert getattr(plane_with(space, column, hint, "1000"), column) == pytest.approx(value)


def test_no_hint_offers_an_elevation_as_a_runway(space):
    with pytest.raises(InputError, match=r"has no column for runway_m$"):
        plane_with(space, "runway_m", "elevation_ft", "1000")


def test_a_hint_keeps_the_time_zone(space):
    space.fill(THURSDAY, requests="from,to,pax,delivery_untl_utc\nHUB,WEST,1,09:00\n")
    with pytest.raises(InputError, match=r"did you mean delivery_until \(utc\)"):
        DataFolder(space.data).requests(THURSDAY)


def test_the_plainer_of_two_headings_counts(space):
    assert plane_with(space, "", "runway_ft", "5000").runway_m == 900


def test_prices_in_two_currencies_are_refused(space):
    space.fill().write("fleet.csv", FLEET.replace(",10,10,", ",$10,10,").replace(",20,", ",€20,"))
    with pytest.raises(
        InputError, match="row 3: cost_per_nm is in EUR, but other prices are in USD"
    ):
        _ = DataFolder(space.data).leases


def test_french_headings(space):
    space.fill().write("outages.csv", f"aircraft,first_day,last_day\nB,{THURSDAY},{THURSDAY}\n")
    clean = [DataFolder(space.data).network(day) for day in (THURSDAY, FRIDAY)]
    airports = "Code OACI,Nom,Latitude,Longitude,Longueur de piste (m),Avitaillement"
    fleet = (
        "Immatriculation,Modèle,Vitesse,Coût,Sièges,Autonomie,Piste requise,Base,Heures garanties"
    )
    for name, header, text in (("airports", airports, AIRPORTS), ("fleet", fleet, FLEET)):
        space.write(f"{name}.csv", header + text[text.index("\n") :])
    space.write("outages.csv", "Aéronef;Du;Au\nB;jeudi 16 avril 2015;16 avr. 2015\n")
    assert [DataFolder(space.data).network(day) for day in (THURSDAY, FRIDAY)] == clean


def test_the_columns_of_ourairports(space):
    header = "id,ident,name,latitude_deg,longitude_deg,elevation_ft,local_code,runway_ft,refuel"
    space.fill().write("airports.csv", f"{header}\n17,HUB,Central,1.5,30.25,4000,CEN,1000,\n")
    [hub] = DataFolder(space.data).airports
    assert (hub.code, hub.latitude, hub.longitude, hub.runway_m) == ("HUB", 1.5, 30.25, 304.8)


@pytest.mark.parametrize(
    ("cell", "unit", "value"),
    [
        ("S 18 47.81", "", -18 - 47.81 / 60),
        ("S 25 02 17.0", "", -25 - 2 / 60 - 17 / 3600),
        ("20 17,09", "", 20 + 17.09 / 60),
        ("154001S", "", -15 - 40 / 60 - 1 / 3600),
        ("N0430.5", "", 4 + 30.5 / 60),
        ("04-30-00N", "", 4.5),
        ("-0°30'", "", -0.5),
        ("4°59'59.9\"N", "", 5 - 0.1 / 3600),
        ("1e-05", "", 0.00001),
        ("4.5", "s", -4.5),
        (4.5, "south", -4.5),
        ("043000", "dms", 4.5),
    ],
)
def test_latitudes(cell, unit, value):
    assert coordinates.latitude(cell, Conventions(unit=unit)) == pytest.approx(value)


@pytest.mark.parametrize("cell", ["0463000W", "W 46 30", "46,5 O"])
def test_longitudes(cell):
    assert coordinates.longitude(cell, Conventions()) == -46.5


@pytest.mark.parametrize(
    ("cell", "unit", "cause"),
    [
        ("14°60'S", "", "has 60 minutes"),
        ("14°10'60\"S", "", "has 60 seconds"),
        ("S 1 234", "", "has 234 minutes"),
        ("4.5°30'", "", "is not a coordinate"),
        ("N 4 30 S", "", "is not a coordinate"),
        ("31.5 E", "", "swapped"),
        ("4.3000", "dms", "has no minutes"),
    ],
)
def test_what_is_no_latitude(cell, unit, cause):
    with pytest.raises(ValueError, match=cause):
        coordinates.latitude(cell, Conventions(unit=unit))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("pickup_from (UTC)", "06:00"),
        ("pickup_from_utc", "0600"),
        ("Earliest departure Z", "06:00"),
        ("pickup_from (UTC+2)", "08:00"),
        ("pickup_from UTC-03:30", "02:30"),
        ("pickup_from (Kinshasa time)", "07:00"),
        ("pickup_from (local time)", "09:00"),
        ("pickup_from (hh:mm)", "09:00"),
        ("pickup_from", "0600Z"),
        ("pickup_from", "8:00 CAT"),
        ("pickup_from", f"{THURSDAY}T07:00:00+01:00"),
    ],
)
def test_a_time_in_another_zone_becomes_local(space, heading, cell):
    space.fill(THURSDAY, requests=f"from,to,pax,{heading}\nHUB,WEST,1,{cell}\n", settings=JUBA)
    [request] = DataFolder(space.data).requests(THURSDAY)
    assert request.pickup[0] == 9 * 60


def test_the_zone_is_taken_as_it_was_on_the_day():
    assert (
        moments.time_of_day("06:00Z", Conventions(None, None, date(2022, 1, 3), "", "Africa/Juba"))
        == 480
    )


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        (8.3, 510),
        (8.05, 485),
        ("8,30", 510),
        ("24:00", 1440),
        ("21:00Z", 1440),
        (timedelta(1), 1440),
        (datetime(1900, 1, 1), 1440),
        (datetime(1899, 12, 30, 8, 30), 510),
        (datetime(2015, 4, 16, 8, 30), 510),
        (datetime(2015, 4, 17), 1440),
    ],
)
def test_times_of_day(cell, minutes):
    assert moments.time_of_day(cell, IN_JUBA) == minutes


def test_midnight_ends_the_day_as_a_deadline():
    assert [moments.deadline(time(0, minute), IN_JUBA) for minute in (0, 1)] == [1440, 1]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (8.5, "could be 8:30 or 8:50"),
        (1.0, "could be 01:00 or 24:00"),
        ("24:01", "is not a time"),
        (datetime(1900, 1, 1, 8), "is not a time"),
        ("08:00-09:00", "is not a time"),
        ("13:00 am", "is not a time"),
        ("21:01Z", f"is 00:01 local time on {FRIDAY}"),
        (f"{FRIDAY} 08:00", f"not on {THURSDAY}"),
        ("08:00 EST", "no known time zone"),
    ],
)
def test_what_is_no_time_of_that_day(cell, cause):
    with pytest.raises(ValueError, match=cause):
        moments.time_of_day(cell, IN_JUBA)


@pytest.mark.parametrize(
    "cell",
    [
        datetime(2015, 4, 16, 14),
        "16/04/2015 14:00",
        "16 Apr 2015 2 pm",
        "2015-04-15T22:00Z",
        42110.5,
    ],
)
def test_a_time_where_only_the_date_counts_is_remarked_on(cell):
    with pytest.raises(Remark, match=f"all of {THURSDAY} counts") as remark:
        moments.day(cell, IN_JUBA)
    assert remark.value.value == THURSDAY


@pytest.mark.parametrize("clock", ["00:00", "23:59:59", "24:00"])
def test_either_end_of_a_day_is_that_day(clock):
    assert moments.day(f"{THURSDAY} {clock}", IN_JUBA) == THURSDAY


@pytest.mark.parametrize(
    ("form", "cell"),
    [("dd/mm/yyyy", "04/05/2015"), ("MM/DD/YY", "5.4.15"), ("yy/mm/dd", "15/5/04")],
)
def test_a_heading_settles_the_order_of_a_date(space, form, cell):
    space.fill().write("outages.csv", f"aircraft,From ({form}),to\nA,{cell},\n")
    assert DataFolder(space.data).outages[0][1].first == date(2015, 5, 4)
