import csv
import re
from dataclasses import replace

import openpyxl
import pytest

from tests.cases import EAST, HUB, WEST, aircraft, airport, planned, problem, request
from tests.reports.papers import written
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.outcome import PlannedDay

HOSTILE = {"booking_reference": "=1+1", "organisation": "<b>WFP</b>"}
HELICOPTER = "<i>$H$"


def planned_day(day):
    return PlannedDay(day, planned(day), MonthSoFar({}, 0, 1))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    day = problem(
        request("WEST", "EAST", 5, **HOSTILE),
        request("HUB", "SEA", 1, **HOSTILE),
        fleet=(aircraft(HELICOPTER, runway_m=50, range_nm=210), aircraft("Plane")),
        airports=(HUB, replace(WEST, runway_m=50), EAST, airport("SEA", 0, 9, runway_m=0)),
    )
    path = tmp_path_factory.mktemp("day")
    written(path, planned_day(day))
    return path


def test_the_manifests_follow_a_party_through_its_transfer(folder):
    rows = list(openpyxl.load_workbook(folder / "plan.xlsx")["Manifests"].values)[1:]
    assert [(row[0], row[1], *row[5:8]) for row in rows] == [
        (HELICOPTER, 1, 0, "empty leg", None),
        (HELICOPTER, 2, 5, "boards", "transfers to Plane leg 1"),
        ("Plane", 1, 5, f"transfers from {HELICOPTER} leg 2", "gets off"),
        ("Plane", 2, 0, "empty leg", None),
    ]


def test_each_airport_has_its_board(folder):
    rows = openpyxl.load_workbook(folder / "plan.xlsx")["Boards"].values
    assert [(*row[1:3], *row[7:9]) for row in rows if row[0] == "WEST"] == [
        ("07:00", "arrives from", None, 0),
        ("08:00", "departs for", 5, None),
    ]


def test_users_text_stays_text(folder):
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    assert {c.data_type for sheet in book for row in sheet for c in row if c.value == "=1+1"} == {
        "s"
    }
    [row] = csv.DictReader((folder / "spillage.csv").read_text().splitlines())
    assert row["booking_reference"] == "'=1+1"
    page = (folder / "index.html").read_text()
    assert "&lt;b&gt;WFP" in page
    assert "<b>WFP" not in page
    assert "<i>" not in page


def test_the_page_needs_no_network(folder):
    page = (folder / "index.html").read_text()
    assert page.count("<svg ") == 7  # a card for each aircraft, and the map in two widths
    assert "no aircraft can land there" in page
    assert re.findall(r'(?:src|href)="(?:https?:)?//|<script', page) == []
