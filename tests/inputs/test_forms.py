"""Files as people save them give the same result as clean ones."""

import io
import re
from datetime import date, datetime, time

import openpyxl
import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, ONE_FOR_EAST, THURSDAY
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.inputs.cells import coordinates, moments
from unhas_pipeline.inputs.cells.words import Conventions
from unhas_pipeline.inputs.folder import DataFolder

FILES = {
    "airports.csv": AIRPORTS,
    "fleet.csv": FLEET,
    f"requests/{THURSDAY}.csv": ONE_FOR_EAST,
    "closures.csv": f"airport,first_day,last_day\nEAST,{THURSDAY},\n",
    "outages.csv": f"aircraft,first_day,last_day\nB,{THURSDAY},{FRIDAY}\n",
    "actual_hours.csv": f"day,aircraft,hours\n{THURSDAY},A,2.5\n",
}


def xlsx(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def typed(text):
    def cell(word):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", word):
            return date.fromisoformat(word)
        return float(word) if re.fullmatch(r"-?[\d.]+", word) else word

    return [[cell(word) for word in line.split(",")] for line in text.splitlines()]


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "Windows code page": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "declared separator": lambda text: "sep=|\n" + text.replace(",", "|"),
    "spaces": lambda text: text.replace(",", " ,\u00a0"),
    "quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    "shouted header": lambda text: (
        text.partition("\n")[0].upper().replace("_", " ") + text[text.index("\n") :]
    ),
    "title and empty rows": lambda text: "Week 16, final\n\n" + text.replace("\n", "\n,,\n"),
    "further column": lambda text: text.replace("\n", ",remarks\n"),
    "day first": lambda text: re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3/\2/\1", text),
    "workbook": lambda text: xlsx([["Notes"]], [["A title"], [], *typed(text)]),
}


def contents(space):
    folder = DataFolder(space.data)
    return folder.network(THURSDAY), folder.requests(THURSDAY), folder.actual_hours


@pytest.mark.parametrize("form", FORMS)
def test_every_file_in_every_form(space, form):
    for name, text in FILES.items():
        space.write(name, text)
    clean = contents(space)
    for name, text in FILES.items():
        space.write(name, FORMS[form](text))
    assert contents(space) == clean


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Pax\nhub,west,9\nHub,East,1\n",
        "Count,Destination,Origin\n9.0,Old Westport,central\n1,cote est,Central (HUB)\n",
        HEADER + "HUB,WEST,4\nHUB,EAST,1\nHUB,WEST,5\nWEST,HUB,0\n",
        ONE_FOR_EAST + "Total,,10\n",
        HEADER + ",,(pax)\nHUB,WEST,\uff19\nHUB,EAST,1 pax\n",
        ONE_FOR_EAST + ",TOTAL:,10\nPrepared by the booking office\n",
        HEADER + "HUB,WEST,9\nSubtotal,,9\nHUB,EAST,1\nSubtotal,,1\nGrand total,,10\n",
        "No,Passenger,From,To\n"
        + "".join(f"{n},P{n},HUB,WEST\n" for n in range(1, 10))
        + "10,Q,HUB,EAST\n",
    ],
)
def test_other_ways_to_list_the_same_requests(space, text):
    clean = DataFolder(space.fill(THURSDAY).data).requests(THURSDAY)
    space.write(f"requests/{THURSDAY}.csv", text)
    assert DataFolder(space.data).requests(THURSDAY) == clean


def test_bookings_in_one_file(space):
    daily = DataFolder(space.fill(THURSDAY).data).requests(THURSDAY)
    (space.data / "requests" / f"{THURSDAY}.csv").unlink()
    rows = [
        ["Date", "From", "To", "Pax"],
        [datetime(2015, 4, 16), "HUB", "WEST", 9],
        ["16 Apr 2015", "HUB", "EAST", 1],
        ["14/04/2015", "WEST", "HUB", 2],
    ]
    space.write("Bookings.XLSX", xlsx(rows))
    folder = DataFolder(space.data)
    assert folder.requests(THURSDAY) == daily
    assert folder.requests(date(2015, 4, 15)) == ()
    assert folder.request_file(FRIDAY) is None


def test_the_optional_columns(space):
    header = ["From", "To", "Booking ref", "Agency", "Priority", "Pickup from", "Arrive by"]
    space.fill().write(
        f"requests/{THURSDAY}.xlsx",
        xlsx([header, ["HUB", "WEST", 4711, "WFP", "MEDEVAC", time(8, 30), "2 pm"]]),
    )
    [request] = DataFolder(space.data).requests(THURSDAY)
    assert (request.request_id, request.organisation) == (f"{THURSDAY}/HUB-WEST/4711", "WFP")
    assert (request.priority, request.pickup, request.delivery) == (
        Priority.EVACUATION,
        Window(510),
        Window(0, 840),
    )


def test_a_header_alone_is_a_day_without_requests(space):
    assert DataFolder(space.fill(THURSDAY, requests=HEADER).data).requests(THURSDAY) == ()


def test_units_and_thousands_marks(space):
    header = "Aircraft;Speed;Cost per nm;Seats;Range (km);Runway (ft);Base\n"
    space.fill().write("fleet.csv", header + "A;101 kt;$9,5;10;1.852;1 000;Central\n")
    [plane] = DataFolder(space.data).network(THURSDAY).fleet
    assert (plane.speed_kt, plane.cost_per_nm, plane.range_nm, plane.runway_m) == pytest.approx(
        (101, 9.5, 1000, 304.8)
    )


@pytest.mark.parametrize(
    "text",
    [
        "2015/4/16",
        "16.04.2015",
        "4/16/15",
        "April 16, 2015",
        "Thu 16-Apr-15",
        "20150416",
        "42110",
        "2015-04-16T00:00:00Z",
    ],
)
def test_dates(text):
    assert moments.day(text, Conventions()) == THURSDAY


@pytest.mark.parametrize(
    "cell", ["14:30", "14:30:00", "14.30", "1430", "14h30", "2:30 PM", 14.5 / 24, time(14, 30)]
)
def test_times(cell):
    assert moments.time_of_day(cell, Conventions()) == 870


@pytest.mark.parametrize("text", ["-4,5", "4.5 S", "4°30'S", "S 4° 30' 00\"", "\u22124.500"])
def test_coordinates(text):
    assert coordinates.latitude(text, Conventions()) == pytest.approx(-4.5)
