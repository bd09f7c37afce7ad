"""The columns that the field rules add to the fleet and the airports."""

import pytest

from tests.folders import AIRPORTS, FRIDAY, THURSDAY
from tests.inputs.found import found
from unhas_pipeline.inputs.folder import DataFolder


def fleet(headings, cells):
    """An aircraft with ten seats whose range lasts three hours."""
    return (
        f"aircraft,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,{headings}\n"
        f"A,100,10,10,300,1000,HUB,{cells}\n"
    )


def airports(headings, cells):
    """The cells are those of WEST."""
    header, hub, west, east = AIRPORTS.splitlines()
    return f"{header},{headings}\n{hub}\n{west},{cells}\n{east}\n"


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("overhead_minutes", "0", "overhead_minutes", 0),
        ("overhead_minutes", "", "overhead_minutes", 10),
        ("Overhead (min)", "7", "overhead_minutes", 7),
        ("reserve_hours", "0.75", "reserve_minutes", 45),
        ("Réserve", "20 min", "reserve_minutes", 20),
        ("payload_kg", "1.200", "payload_kg", 1200),
        ("payload_lb", '"2,000"', "payload_kg", 907.18474),
        ("Max payload (t)", "1.200", "payload_kg", 1200),
        ("payload_kg", "1.5 t", "payload_kg", 1500),
        ("Useful load lbs,Fuel (kg/h)", "3000,150", "useful_load_kg", 1360.77711),
        ("fuel_lb_per_hour", "400", "fuel_kg_per_hour", 181.436948),
        ("Fuel,Fuel burn (pph)", "Jet A1,400", "fuel_kg_per_hour", 181.436948),
    ],
)
def test_an_aircrafts_figures_are_converted(space, heading, cell, name, value):
    assert found(space, fleet(heading, cell), "fleet.csv").faults == []
    assert getattr(DataFolder(space.data).leases[0].aircraft, name) == pytest.approx(value)


def test_units_may_stand_in_a_row_of_their_own(space):
    content = fleet("payload,fuel flow", "2000,400").replace("\n", "\n,kt,,,nm,m,,lb,lb/h\n", 1)
    assert found(space, content, "fleet.csv").faults == []
    assert DataFolder(space.data).leases[0].aircraft.payload_kg == pytest.approx(907.18474)


@pytest.mark.parametrize(
    ("heading", "at_limit", "past", "cause"),
    [
        ("payload_kg", "1", "0", "payload_kg 0 is below 1"),
        ("payload_kg", "2 tonnes", "2 tons", "unknown unit 'tons'; give it in kg or lb or t"),
        ("fuel_kg_per_hour", "200 kg/h", "200 l/h", "unknown unit 'lh'"),
        ("overhead_minutes", "0", "-1", "overhead_minutes -1 is negative"),
        ("reserve_minutes", "1", "0.5", "is not a whole number"),
        ("reserve_minutes", "179", "180", "all the time that range_nm lasts"),
        ("useful_load_kg,fuel_kg_per_hour", "900,200", "900,", "needs fuel_kg_per_hour"),
        ("useful_load_kg,fuel_kg_per_hour", "101,200", "100,200", "reserve fuel alone"),
    ],
)
def test_impossible_figures_are_refused(space, heading, at_limit, past, cause):
    assert found(space, fleet(heading, at_limit), "fleet.csv").faults == []
    (fault,) = found(space, fleet(heading, past), "fleet.csv").faults
    assert fault.startswith("2: ") and cause in fault


def test_a_misspelt_heading_keeps_its_unit_in_the_hint(space):
    (fault,) = found(space, fleet("paylaod_lb", "2000"), "fleet.csv").faults
    assert fault.endswith("did you mean payload (lb)?")


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "cause"),
    [
        ("payload_kg", "100", "99", "payload_kg 99, outside the usual"),
        ("payload_kg", "2500", "2510", "251 kg of payload for each seat"),
        ("reserve_minutes", "10", "9", "reserve_minutes 9, outside the usual"),
        ("payload,useful load,fuel flow", "900,900,99", "901,900,99", "are they swapped?"),
        ("useful load,fuel flow", "900,99", ",99", "limits nothing without useful_load_kg"),
    ],
)
def test_unlikely_figures_are_questioned(space, heading, usual, odd, cause):
    assert found(space, fleet(heading, usual), "fleet.csv", 'rules = "field"').warnings == []
    (warning,) = found(space, fleet(heading, odd), "fleet.csv", 'rules = "field"').warnings
    assert cause in warning


@pytest.mark.parametrize(
    ("table", "heading", "cell"),
    [
        (fleet, "Reserve", "yes"),
        (fleet, "Overhead (USD)", "40"),
        (fleet, "Fuel", "1200"),
        (fleet, "Fuel (kg)", "1200"),
        (fleet, "Fuel per hour", "300"),
        (airports, "Open", "yes"),
        (airports, "Days", "3"),
    ],
)
def test_a_vague_heading_over_something_else_is_only_unused(space, table, heading, cell):
    result = found(space, table(heading, cell), f"{table.__name__}.csv")
    assert (result.faults, result.warnings) == ([], [f"1: these columns are not used: {heading}"])


def network(space, heading, cell, day=THURSDAY):
    assert found(space, airports(heading, cell), "airports.csv").faults == []
    return DataFolder(space.data).network(day)


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Mon/Thu", (0, 3)),
        ("Mon-Fri", (0, 1, 2, 3, 4)),
        ("Mon-Wed-Fri", (0, 2, 4)),
        ('"Mo-We, Fr - Sa"', (0, 1, 2, 4, 5)),
        ("Sat to Mon", (0, 5, 6)),
        ("Tuesdays and Thurs.", (1, 3)),
        ("lun. & jeu.", (0, 3)),
        ("du mardi au jeudi", (1, 2, 3)),
        ("weekdays", (0, 1, 2, 3, 4)),
        ("tous les jours", tuple(range(7))),
        ("", None),
    ],
)
def test_weekdays_are_read_as_people_write_them(space, cell, days):
    assert network(space, "open_weekdays", cell).airport["WEST"].open_weekdays == days


def test_an_airport_is_unserved_on_its_other_days(space):
    assert network(space, "Jours", "Thu").unserved == set()
    assert network(space, "Jours", "Thu", FRIDAY).unserved == {"WEST"}


def test_opening_hours_are_open_ended_where_blank(space):
    read = network(space, "Open,closes", "8h30,00:00").airports
    assert [(a.opens, a.closes) for a in read] == [(0, 1440), (0, 1440), (510, 1440)]


def test_once_any_airport_speaks_of_transfers_a_blank_is_no(space):
    assert [a.transfers for a in network(space, "transfers", "oui").airports] == [
        False,
        False,
        True,
    ]
    assert {a.transfers for a in network(space, "transfers", "").airports} == {None}


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("opens,closes", "09:00,09:00", "closes is not after opens"),
        ("opens", "24:00", "closes is not after opens"),
        ("opens (UTC)", "05:00", "write the local time"),
        ("transfers", "maybe", "is not one of yes, no"),
        *(
            ("open_weekdays", cell, "is not days of the week")
            for cell in ("1/4", "T", "Mon-", "daily except Sun", "Monkey")
        ),
    ],
)
def test_an_airports_faults_name_its_row(space, heading, cell, cause):
    (fault,) = found(space, airports(heading, cell), "airports.csv").faults
    assert fault.startswith("3: ") and cause in fault
