"""Requests and bookings as desks write them: nobody is lost, or counted twice, in silence."""

from datetime import date, timedelta

import pytest

from tests.folders import FRIDAY, HEADER, MONDAY, ONE_FOR_EAST, SATURDAY, SUNDAY, THURSDAY
from tests.inputs.books import Sheet, xlsx
from tests.inputs.found import DAY_FILE, TEN, found
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

BOOKINGS = "bookings.csv"
DATED = "date,from,to,pax\n"


@pytest.mark.parametrize(
    "text",
    [
        "Origine;Destination;Passagers\nHUB;WEST;9\nHUB;EAST;1\nTotal général;;10\n",
        "De;À;Nombre\nHUB;WEST;9\nHUB;EAST;1\nPréparé par;le bureau\n",
        "Départ;Arrivée;Nb pax;Statut\nHUB;WEST;9;Confirmé\nHUB;EAST;1;\nHUB;EAST;4;Annulée\n",
        "Route,Pax\nHUB-WEST,9\nHUB \u2013 EAST,1\nTotal,10\n",
        "Sector,Pax\nCentral to Old Westport,8\nHUB WEST,1\nHUB/Côte-Est,1\n",
        "Trajet,Départ,Pax\nHUB > WEST,08:00,9\nHUB->EAST,9h30,1\n",
        "Route:,HUB-WEST\n" + ONE_FOR_EAST,
        "From,To,Pax,Dep,Arr\nHUB,WEST,9,08:00,10:00\nHUB,EAST,1,TBC,\n",
        "Departure,Arrival,From,To,Pax\n0800,1000,HUB,WEST,9\n,,HUB,EAST,1\n",
        "From,To,Dep,Arr,Pax\nHUB,WEST,,,9\nHUB,EAST,,,1\n",
        "From,To,Pax (confirmed)\nHUB,WEST,9\nHUB,EAST,1\n",
        "From,To,Passengers [incl. infants]\nHUB,WEST,9\nHUB,EAST,1\n",
        HEADER + "#loc+origin,#loc +dest,#affected\nHUB,WEST,9\nHUB,EAST,1\n",
        "No,From,To,Pax\n1,HUB,WEST,9\n2,,,\n3,HUB,EAST,1\n4.,,,0\n5,,,\n,Total,,10\n",
        ONE_FOR_EAST + ",,10\n",
        HEADER + "HUB,WEST,4\nHUB,WEST,5\n,,9\nHUB,EAST,1\n,,1\n,,10\n",
        HEADER + "HUB,WEST,9\nTotal WEST,,9\nHUB,EAST,1\nHUB,EAST subtotal,1\nHUB,Total,10\n",
        ONE_FOR_EAST
        + "\nPrepared by:,Desk,Date:,16/04/2015\nSignature,____\nA. Clerk\nPage 1 of 1\n",
        HEADER + "HUB,WEST,9\nApproved by,Desk\n" + HEADER + "HUB,EAST,1\nNote:,bags,20 kg\n",
        "From,To,Pax,Cancelled\nHUB,WEST,9,no\nHUB,EAST,1,\nHUB,X,,yes\n",
        "From,To,Pax,Confirmed,Confirmed by\nHUB,WEST,9,Y,A\nHUB,EAST,1,,\nHUB,EAST,3,N,\n",
        "From,To,Pax,Confirmed by\nHUB,WEST,9,A\nHUB,EAST,1,\n",
        "From,To,Pax,Status,Booking status\nHUB,WEST,9,Staff,OK\nHUB,EAST,1,,\nHUB,EAST,2,,CXL\n",
    ],
)
def test_forms_of_the_same_ten_passengers(space, text):
    assert found(space, text).pax == TEN


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Route,Pax\nHUB-WSET,9\n", "2: destination 'HUB-WSET' is an unknown airport; did you"),
        ("Route,Pax\nHUB-WEST-EAST,9\n", "2: destination 'HUB-WEST-EAST' is not in a route of two"),
        ("From,To,Pax (kg)\nHUB,WEST,90\n", "2: passengers '90' has the unknown unit"),
        ("From,To,Pax (adults),Pax (children)\nHUB,WEST,1,2\n", "1: the columns"),
        ("From,To,Dep,Pax\nHUB,WEST,EAST,9\n", "1: the columns 'From' and 'Dep' could each be"),
        (ONE_FOR_EAST + ",,4\n", "4: has only a number; taken for a total, the total says 4"),
        (ONE_FOR_EAST + "Total WEST,,4\n", "4: the total says 4"),
        ("No,Name,From,To\n1,A,HUB,WEST\n2,B,,\n", "3: destination is empty"),
        (ONE_FOR_EAST + "Signature\nHBU,WSET,2\n", "5: destination 'WSET' is an unknown airport"),
        ("Name,From,To,Heads\nA,HUB,WEST,4\nB,HUB,WEST,2\n", "1: there is no passengers column"),
    ],
)
def test_what_stays_a_fault(space, text, fault):
    assert found(space, text).faults[0].startswith(fault)


def test_french_values_and_windows(space):
    header = "Date de vol;Origine;Destination;Passagers;Priorité;Agence;Arrivée au plus tard\n"
    [request] = found(space, header + "16/04/2015;HUB;WEST;2;EVASAN;PAM;10h30\n", BOOKINGS).requests
    assert (request.requested_day, request.organisation) == (THURSDAY, "PAM")
    assert (request.priority, request.delivery) == (Priority.EVACUATION, Window(0, 630))


def test_a_time_in_another_zone_is_converted_on_its_rows_date(space):
    rows = "2015-01-15,HUB,WEST,1,06:00\n2015-04-15,HUB,WEST,1,06:00\n"
    text = "date,from,to,pax,pickup_from (UTC)\n" + rows
    requests = found(space, text, BOOKINGS, 'timezone = "Europe/Rome"').requests
    assert [request.pickup.earliest for request in requests] == [7 * 60, 8 * 60]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Pax #", "1 2 3"),
        ("Pax #", "1 2 4"),
        ("Pax #", "3 1 2"),
        ("Pax #", "1 2 1 2 3"),
        ("Pax No", "11 12 13"),
        ("Pax", "1 2 3 4 5"),
        ("S/N", "1 7 30"),
        ("Seat", "4 7 12"),
        ("Seat No.", "4 7 12"),
        ("Age", "40 7 12"),
    ],
)
def test_a_manifest_counts_each_row_once(space, heading, cells):
    rows = [f"{cell},Name {n},HUB,WEST\n" for n, cell in enumerate(cells.split())]
    assert found(space, f"{heading},Name,From,To\n" + "".join(rows)).pax == {"HUB-WEST": len(rows)}


def test_names_under_the_heading_passengers(space):
    assert found(space, "Passengers,From,To\nAa Bb,HUB,WEST\nCc Dd,HUB,WEST\n").pax["HUB-WEST"] == 2


def test_counts_that_only_look_like_serial_numbers(space):
    result = found(space, "Name,From,To,Pax\nA,HUB,WEST,1\nB,HUB,WEST,2\nC,HUB,WEST,3\n")
    assert result.pax == {"HUB-WEST": 6}
    assert "as if it numbered the rows" in result.warnings[0]
    assert found(space, "Name,From,To,Pax #\nA,HUB,WEST,9\nB,HUB,EAST,1\n").pax == TEN


def with_columns(headings, cells):
    return f"From,To,{headings}\n" + "".join(f"HUB,WEST,{row}\n" for row in cells.split())


@pytest.mark.parametrize(
    ("headings", "cells", "passengers"),
    [
        ("Adults", "2 3", 5),
        ("Name,Adults", "A,1 B,2 C,3 D,4 E,5", 15),
        ("Adultes,Enfants", "2,0 3,", 5),
        ("Adults,Children,Passengers", "2,1,3 3,1,4", 7),
        ("Name,Pax #", "A,2 B,3", 5),
        ("No", "1 2", 2),
        ("Order", "1 2 3 4 5", 5),
    ],
)
def test_counts_and_row_numbers_are_told_apart(space, headings, cells, passengers):
    assert found(space, with_columns(headings, cells)).pax == {"HUB-WEST": passengers}


@pytest.mark.parametrize(
    ("headings", "cells", "named"),
    [
        ("Adults,Children,Infants", "2,2,1 3,1,0", "'Adults', 'Children' and 'Infants' look"),
        ("Adults,Children", "1,1", "'Adults' and 'Children' look"),
        ("Name,Adults,Children (age 2-11)", "A,1, B,1, C,2,1", "'Adults' and 'Children (age"),
        ("Men,Women", "1,1", "'Men' and 'Women' look"),
        ("Male,Female", "2, ,3", "'Male' and 'Female' look"),
        ("Staff", "1 2 3 4 5", "'Staff' looks"),
        ("Team", "1 2 3 4", "'Team' looks"),
        ("Team", "1 2 1 1 2 1", "'Team' looks"),
        ("No", "2 3", "'No' looks"),
    ],
)
def test_every_column_that_may_be_a_count_is_named(space, headings, cells, named):
    [fault] = found(space, with_columns(headings, cells)).faults
    assert named in fault


def test_no_message_names_a_passenger(space):
    rows = (
        "Ayen Deng,HUB,WEST,1,\nAyen Deng,HUB,WEST,1,\n,Ayen Deng,WEST,1,\n# Ayen Deng is late\n"
        "X,HUB,WEST,1,Cancelled by Ayen\nY,HUB,WEST,1,Ask Ayen\nZ,HUB,WEST,1 Ayen,\n"
        "Z,HUB,WEST,1,Ayen,Deng\nAyen Deng Majok\n"
    )
    result = found(space, "For Ayen Deng\nName,From,To,Pax,Status\n" + rows + "Signed: Ayen\n")
    said = " ".join([*result.faults, *(note.cause for note in result.notes)]).lower()
    assert "5: origin is an unknown airport" in said
    assert "ayen" not in said


def test_rows_that_do_not_fly_are_listed_on_their_own_day(space):
    statuses = ("Confirmed", "CANCELLED", "Wait-listed", "cancelled by agency", "Pending")
    rows = "".join(f"{THURSDAY},HUB,WEST,{2**n},{word}\n" for n, word in enumerate(statuses))
    text = f"date,from,to,pax,status\n{rows}{FRIDAY},HUB,X,1,no-show\nTotal,,,32,\n"
    result = found(space, text, BOOKINGS)
    assert result.pax == {"HUB-WEST": 17}
    assert [(note.row, note.day, note.cause) for note in result.notes] == [
        (3, THURSDAY, "status says cancelled, so the row is left out; likewise row 5"),
        (4, THURSDAY, "status says waitlisted, so the row is left out of the plan, on standby"),
        (6, THURSDAY, "status 'Pending' is neither confirmed nor cancelled, so the row counts"),
        (7, FRIDAY, "status says no-show, so the row is left out"),
    ]
    assert DataFolder(space.data).requests(FRIDAY) == ()


def test_a_telling_word_in_an_unused_column_is_named(space):
    result = found(space, "from,to,pax,remarks\nHUB,WEST,9,vegetarian\nHUB,EAST,1,a MEDEVAC case\n")
    assert result.warnings[-1] == "3: says 'medevac' under 'remarks', which is not read"


def test_identical_rows_count_and_are_named(space):
    result = found(space, "No,from,to,pax,ref\n1,HUB,WEST,4,B1\n2,HUB,WEST,4,B2\n3,HUB,WEST,4,B1\n")
    assert result.pax == {"HUB-WEST": 12}
    assert result.warnings == ["4: is identical to row 2 (booking B1), and both count"]
    assert found(space, "name,from,to,ref\nA,HUB,WEST,B1\nB,HUB,WEST,B1\n").warnings == []


@pytest.mark.parametrize("heading", ["Travel date", "Flight date", "Date de voyage"])
def test_the_travel_date_counts_beside_another(space, heading):
    result = found(space, f"Date,{heading},From,To\n2015-04-01,{THURSDAY},HUB,WEST\n", BOOKINGS)
    assert result.trips == [(THURSDAY, "HUB", "WEST", 1)]
    assert "1: these columns are not used: Date" in result.warnings


def test_what_settles_the_order_of_day_and_month(space):
    text = "date,from,to,ref\n06/04/2015,HUB,WEST,01/15/2015\n"
    assert found(space, text, BOOKINGS, 'date_order = "day-first"').trips[0][0] == date(2015, 4, 6)
    result = found(space, text, BOOKINGS)
    assert result.trips[0][0] == date(2015, 6, 4)
    assert "month first, as another column has it" in result.warnings[0]
    result = found(space, text + "06/13/2015,HUB,WEST,\n", BOOKINGS, 'date_order = "day-first"')
    assert result.trips[0][0] == date(2015, 6, 4)
    assert "against `date_order`" in result.warnings[0]


@pytest.mark.parametrize(
    "far", [date(2105, 4, 17), date(9999, 12, 31), date(2005, 4, 17), THURSDAY + timedelta(732)]
)
def test_a_booking_years_off_is_a_fault_and_no_day(space, far):
    rows = [["date", "from", "to"], *([day, "HUB", "WEST"] for day in (THURSDAY, far, THURSDAY))]
    [fault] = found(space, xlsx(Sheet(rows)), BOOKINGS).faults
    assert fault.startswith(f"3: date {far} is far from the other bookings")
    assert DataFolder(space.data).request_days == [THURSDAY]


@pytest.mark.parametrize(("gap", "warned"), [(180, 0), (181, 1), (731, 1)])
def test_a_booking_months_off_is_questioned_on_every_day(space, gap, warned):
    rows = f"{THURSDAY},HUB,WEST,9\n{THURSDAY},HUB,EAST,1\n{THURSDAY + timedelta(gap)},HUB,WEST,1\n"
    result = found(space, DATED + rows, BOOKINGS)
    assert result.faults == []
    assert [(note.row, note.day) for note in result.notes] == [(4, None)] * warned


def test_a_return_flies_back_without_the_window_and_urgency_of_the_way_out(space):
    header = "date,from,to,pax,return date,priority,arrive by\n"
    rows = f"{THURSDAY},HUB,WEST,9,{SATURDAY},high,09:00\n{THURSDAY},HUB,EAST,1,open,,\n"
    result = found(space, header + rows, BOOKINGS)
    assert result.trips[-1] == (SATURDAY, "WEST", "HUB", 9)
    assert (result.requests[-1].priority, result.requests[-1].delivery) == ("normal", Window())
    assert result.warnings == ["3: return_date 'open' is not a date, so no return is planned"]


def test_a_return_in_a_day_file_joins_a_later_file_or_ends_a_rest_day(space):
    rows = f"HUB,WEST,9,B1,{FRIDAY}\nHUB,EAST,1,B2,{FRIDAY}\nHUB,EAST,2,B3,{SUNDAY}\n"
    space.fill(MONDAY, settings='rest_weekdays = ["saturday", "sunday"]')
    source = space.write(DAY_FILE, "from,to,pax,ref,return\n" + rows)
    space.write(f"requests/{FRIDAY}.csv", "from,to,pax,ref\nEAST,HUB,1,B2\n")
    folder = DataFolder(space.data)
    assert [(r.origin, r.passengers) for r in folder.requests(FRIDAY)] == [("EAST", 1), ("WEST", 9)]
    assert [(r.origin, r.passengers) for r in folder.requests(SUNDAY)] == [("EAST", 2)]
    assert (folder.is_rest_day(SATURDAY), folder.is_rest_day(SUNDAY)) == (True, False)
    assert source in folder.files_of(FRIDAY)


def test_a_faulty_row_holds_up_the_day_of_its_return(space):
    space.fill().write(BOOKINGS, f"date,from,to,pax,return\n{THURSDAY},HUB,X,9,{SATURDAY}\n")
    folder = DataFolder(space.data)
    assert folder.requests(FRIDAY) == ()
    with pytest.raises(InputError, match="row 2: destination 'X'"):
        folder.requests(SATURDAY)


@pytest.mark.parametrize("back", ["2015-04-15", "2105-04-17", "31/04/2015"])
def test_an_impossible_return_is_a_fault(space, back):
    [fault] = found(space, f"date,from,to,return\n{THURSDAY},HUB,WEST,{back}\n", BOOKINGS).faults
    assert fault.startswith("2: return_date")
