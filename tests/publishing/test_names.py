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
