"""Text and times reach other programs intact."""

import csv
import os
from codecs import BOM_UTF8
from datetime import date, datetime

import pytest

from tests.folders import HEADER, THURSDAY

QUERY = "SELECT 'Côte 王' AS name"


@pytest.mark.parametrize(("flag", "start"), [("--csv", b""), ("--excel", BOM_UTF8)])
def test_csv_is_utf_8_whatever_the_console_s_code_page(space, tmp_path, flag, start):
    space.fill(THURSDAY).plan()
    with (tmp_path / "out.csv").open("wb") as out:
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        assert space.start("query", QUERY, flag, stdout=out, env=environment).wait() == 0
    assert (tmp_path / "out.csv").read_bytes().split() == [
        start + b"name",
        *"Côte 王".encode().split(),
    ]


def test_a_csv_file_with_accents_has_a_twin_for_excel(space):
    requests = "origin,destination,passengers,organisation\nHUB,WEST,9,\nHUB,EAST,1,Médecins\n"
    space.fill(THURSDAY, requests=requests).plan()
    files = space.files()[str(THURSDAY)]
    assert files["spillage.excel.csv"] == BOM_UTF8 + files["spillage.csv"]
    assert b'href="spillage.excel.csv"' in files["index.html"]


@pytest.mark.parametrize("day", [date(2015, 3, 29), date(2015, 10, 25)])
def test_a_leg_keeps_its_length_in_utc_when_the_clocks_change(space, day):
    settings = 'timezone = "Europe/Paris"\nday_opens = "01:45"\nrest_weekdays = []\n'
    said = space.fill(day, requests=HEADER + "HUB,EAST,9\n", settings=settings).plan()
    with (space.path / f"published/{day}/schedule.csv").open() as file:
        first = next(csv.DictReader(file))
    leaves, lands = (
        datetime.strptime(first[f"{end}_utc"][:5], "%H:%M") for end in ("departure", "arrival")
    )
    assert (lands - leaves).seconds == 90 * 60
    assert "The clocks change" in said


def test_highs_plans_where_gurobi_is_not_installed(space):
    process = space.fill(THURSDAY).start(
        "plan", prelude="import sys; sys.modules['gurobipy'] = None"
    )
    assert "9 of 10 passengers fly" in process.communicate()[0]
    assert "gurobi" not in space.sql("SELECT solver FROM days")[0][0].casefold()
