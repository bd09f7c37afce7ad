"""Names reach the manifests and nothing else."""

import re
import shutil

import openpyxl
import pytest
from pypdf import PdfReader

from tests.folders import FRIDAY, HEADER, THURSDAY
from tests.reports.papers import page_text

NAMES = [f"Nyakong {letter * 3}" for letter in "abcdefghijklm"]
THIRTEEN = "origin,destination,name\n" + "".join(f"HUB,WEST,{name}\n" for name in NAMES)


def manifest(space, day):
    rows = openpyxl.load_workbook(space.path / f"published/{day}/plan.xlsx")["Manifests"].values
    columns = next(rows)
    return [name for row in rows if (name := row[columns.index("names")])]


@pytest.fixture
def one_flight(space):
    """A alone flies, once, so that ten of the thirteen go on Thursday."""
    space.fill(THURSDAY, requests=THIRTEEN, settings="max_legs = 2")
    space.write(f"requests/{FRIDAY}.csv", HEADER)
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    return space


def test_names_follow_those_who_wait_and_are_kept_in_few_files(one_flight):
    space = one_flight
    said = space.plan(THURSDAY)
    (space.data / f"requests/{THURSDAY}.csv").unlink()
    said += space.plan(FRIDAY)
    assert manifest(space, THURSDAY) == ["; ".join(NAMES[:10])]
    assert manifest(space, FRIDAY) == ["; ".join(NAMES[10:])]
    assert (
        NAMES[12] in PdfReader(space.path / f"published/{FRIDAY}/crew.pdf").pages[0].extract_text()
    )
    assert "Nyakong" not in said
    assert {
        p.name for p in space.path.rglob("*") if p.is_file() and b"Nyakong" in p.read_bytes()
    } == {"itineraries.html", f"{THURSDAY}.1.json", f"{FRIDAY}.1.json"}
    assert "Nyakong" not in str(space.sql("FROM plans"))
    shutil.rmtree(space.path / "published")
    (space.path / "warehouse.duckdb.state/store.duckdb").unlink()
    space.plan()
    assert manifest(space, FRIDAY) == ["; ".join(NAMES[10:])]


def test_a_cancellation_does_not_say_who_so_no_name_is_guessed(one_flight):
    space = one_flight
    space.plan(THURSDAY)
    space.write("cancellations.csv", f"day,request,passengers\n{THURSDAY},HUB-WEST,1\n")
    space.plan(THURSDAY, "--keep")
    assert manifest(space, THURSDAY) == [f"10 of these: {'; '.join(NAMES)}"]
    assert [p.name for p in space.path.glob("*.state/names/*")] == [f"{THURSDAY}.2.json"]
    for page in ("index", "itineraries"):
        text = page_text(space.path / f"published/{THURSDAY}/{page}.html")
        assert re.search("1 passenger,? cancelled", text)


def test_those_who_have_flown_keep_their_flight_when_an_earlier_one_is_cancelled(space):
    space.fill(THURSDAY, requests=THIRTEEN, settings="max_legs = 2").plan("--select", "all")
    printed = sorted(manifest(space, THURSDAY))
    [(first,)] = space.sql("SELECT arg_min(aircraft, departure) FROM flights")
    rows = "".join(f"{THURSDAY},{first},{leg},yes\n" for leg in (1, 2))
    space.write("movements.csv", f"day,aircraft,leg,cancelled\n{rows}")
    space.plan(THURSDAY, "--from", "07:30")
    assert len(printed) == 2
    assert sorted(manifest(space, THURSDAY)) == printed


def test_a_late_booking_that_is_carried_over_keeps_its_names(one_flight):
    space = one_flight
    booked = "origin,destination,booking_reference,name\nHUB,WEST,K1,Ann Early\n"
    space.write(f"requests/{THURSDAY}.csv", booked)
    space.plan(THURSDAY)
    space.write("movements.csv", f"day,aircraft,leg,departure\n{THURSDAY},A,1,06:00\n")
    space.write(f"requests/{THURSDAY}.csv", booked + "HUB,WEST,K2,Bol Late\n")
    space.plan(THURSDAY)
    space.plan(FRIDAY)
    assert (manifest(space, THURSDAY), manifest(space, FRIDAY)) == (["Ann Early"], ["Bol Late"])


def test_a_surname_corrected_after_the_flight_changes_only_the_name(one_flight):
    space, booked = one_flight, "origin,destination,booking_reference,name\nHUB,WEST,SAMPLE-13,"
    space.write(f"requests/{THURSDAY}.csv", booked + "Ann Sampel")
    space.plan(THURSDAY)
    space.write(f"requests/{THURSDAY}.csv", booked + "Ann Sample")
    space.plan(THURSDAY, "--from", "08:00")
    assert manifest(space, THURSDAY) == ["Ann Sample"]
    assert space.sql("SELECT count(*) FROM flights") == [(2,)]


@pytest.mark.parametrize(
    "row", ["NYAKONG-7,5", "NYAKONG-8,1", "Ann Nyakong,1", "nyakong-7,x", "NYAKONG-7,1,eloped"]
)
def test_a_fault_in_a_cancellation_quotes_no_name(one_flight, row):
    space = one_flight
    booked = "origin,destination,booking_reference,name\nHUB,WEST,NYAKONG-7,Ann Nyakong\n"
    space.write(f"requests/{THURSDAY}.csv", booked)
    space.write("cancellations.csv", f"day,request,passengers,reason\n{THURSDAY},{row}\n")
    result = space.run("plan", THURSDAY)
    assert result.code == 1 and "cancellations.csv, row 2" in result.text
    assert "nyakong" not in result.text.casefold()


@pytest.mark.parametrize("files", [("bookings", "bookings"), (THURSDAY, FRIDAY)], ids=str)
def test_a_reference_is_hidden_on_a_day_whose_row_lacks_the_name(space, files):
    space.fill()
    rows = f"{THURSDAY},HUB,WEST,1,NYAKONG-7,\n", f"{FRIDAY},WEST,HUB,1,NYAKONG-7,Ann Nyakong\n"
    head = "date,origin,destination,passengers,booking_reference,name\n"
    if files[0] == "bookings":
        space.write("bookings.csv", head + "".join(rows))
    else:
        for day, row in zip(files, rows, strict=True):
            space.write(f"requests/{day}.csv", head + row)
    assert "NYAKONG" not in space.plan() + str(space.tables())


def test_a_grounded_aircraft_s_paper_says_so(space):
    space.fill(THURSDAY, requests=HEADER + "HUB,WEST,9\n").plan()
    space.write("outages.csv", f"aircraft,from,to\nA,{THURSDAY} 06:30,{THURSDAY}\n")
    space.plan(THURSDAY, "--from", "06:30")
    page = PdfReader(space.path / f"published/{THURSDAY}/crew.pdf").pages[0]
    assert "Out of service from 06:30" in page.extract_text()
