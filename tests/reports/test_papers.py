"""Stamps, UTC, itineraries, and a day that is under way."""

import csv
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from tests.cases import problem
from tests.reports.papers import DISRUPTED, ISSUE, ROLL, STAMP, page_text, written
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start
from unhas_pipeline.reports.content.disruptions import aircraft_away
from unhas_pipeline.reports.summary import day_summary
from unhas_pipeline.reports.wording import moment


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    dropped = replace(DISRUPTED.outcome.plan.flights[1], aircraft="H", number="UN106")
    issue = ISSUE._replace(withdrawn=(dropped,))
    return written(tmp_path_factory.mktemp("disrupted"), DISRUPTED, ROLL, issue)


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_every_page_and_sheet_has_its_version_and_time_of_issue(folder, book):
    assert [STAMP in page_text(page) for page in folder.glob("*.html")] == [True, True]
    for sheet in book:
        assert sheet.oddHeader.center.text == STAMP
        assert [cell.value for cell in sheet[2][-2:]] == [3, "2015-04-13 01:05 (22:05Z)"]


@pytest.mark.parametrize(
    ("zone", "day", "minutes", "text"),
    [
        ("Africa/Juba", date(2015, 4, 13), 360, "06:00 (03:00Z)"),
        ("Africa/Juba", date(2022, 4, 13), 360, "06:00 (04:00Z)"),
        ("Asia/Kabul", date(2022, 4, 13), 240, "04:00 (23:30Z-1)"),
        ("America/Port-au-Prince", date(2022, 3, 13), 60, "01:00 (06:00Z)"),
        ("America/Port-au-Prince", date(2022, 3, 13), 1200, "20:00 (00:00Z+1)"),
    ],
)
def test_utc_follows_the_clock_of_that_very_time(zone, day, minutes, text):
    assert str(moment(replace(problem(rules=Rules(timezone=zone)), day=day), minutes)) == text


def test_the_schedule_file_tells_what_has_flown(folder):
    rows = csv.DictReader((folder / "schedule.csv").read_text().splitlines())
    assert [(r["flight"], r["departure_utc"], r["progress"]) for r in rows][1:] == [
        ("UN102", "09:30Z", ""),
        ("UN103", "02:00Z", "flown"),
        ("UN104", "04:00Z", "flown"),
        ("UN105", "06:00Z", "in the air"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Planned again from 09:30 (06:30Z). 3 legs had left by then.",
        "H 2 UN104 WEST HUB 07:00 04:00Z 08:00 05:00Z flown",
        "was to leave UN106 H EAST HUB 12:30 09:30Z",
        "ends the day at why H HUB HUB EAST",
        "WEST-EAST 1 HUB no seats",
        "900 The cost to fly is shared.",
    ],
)
def test_the_page_shows_a_day_under_way(folder, text):
    assert text in page_text(folder / "index.html")


def test_an_aircraft_that_stands_away_all_day_is_listed():
    idle = replace(DISRUPTED.outcome, plan=replace(DISRUPTED.outcome.plan, flights=()))
    day = replace(DISRUPTED.problem, starts={"A": Start("WEST")})
    assert aircraft_away(replace(DISRUPTED, problem=day, outcome=idle)).rows == [
        ("A", "HUB", "WEST", "WEST", "not flown home")
    ]


def test_those_left_on_the_way_are_on_the_manifest_and_wait_there(folder, book):
    rows = [(row[5], row[7], row[-3]) for row in book["Manifests"].values if row[:2] == ("H", 2)]
    assert rows == [
        (3, "transfers to A leg 1", "Achol; Bol; Chol"),
        (1, "gets off and waits", "Deng"),
    ]
    spills = csv.DictReader((folder / "spillage.csv").read_text().splitlines())
    assert [row["waits_at"] for row in spills] == ["HUB", "WEST"]
    assert "  Waiting at HUB: 1 of WEST-EAST, no seats" in day_summary(DISRUPTED)


def test_an_itinerary_accounts_for_everyone_of_a_booking(folder):
    slip = page_text(folder / "itineraries.html")
    for text in (
        "3 passengers, flying Achol; Bol; Chol",
        "UN104 flown H WEST 07:00 04:00Z HUB 08:00 05:00Z transfers to UN101 UN101 A HUB 10:00",
        "1 passenger, flying only as far as HUB Deng",
        "1 passenger, waiting at HUB: no seats Deng",
        "1 passenger, waiting at WEST: no seat today Elia",
    ):
        assert text in slip


def test_a_heading_is_on_the_side_of_its_numbers(book):
    sides = {
        head.value: (head.alignment, cell.alignment)
        for head, cell in zip(*book["Boards"][1:2], strict=True)
    }
    assert {side.horizontal for side in sides["on_board"]} == {"right"}
    assert {side.horizontal for side in sides["airport"]} == {None}
