"""Loads, fuel, cargo and the dark in what people read."""

import csv
from dataclasses import replace

import openpyxl
import pytest
from unhas_pipeline.assets import metadata

from tests.cargo_days import BOXES, MONDAY, TUESDAY, flight, planned_day
from tests.cases import problem
from tests.reports.papers import written
from unhas_pipeline.domain.plan import CargoLeft, Flight, Plan, Reason
from unhas_pipeline.reports.content import loads, sheets
from unhas_pipeline.reports.summary import day_summary
from unhas_pipeline.reports.wording import Highlight


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("cargo")
    written(path, MONDAY)
    return path


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_the_schedule_file_has_the_limits_after_its_first_ten_columns(folder):
    assert (folder / "schedule.csv").read_text().splitlines()[:2] == [
        "aircraft,leg,origin,destination,departure,arrival,passengers,seats,distance_nm,cost,"
        "cargo_kg,load_kg,payload_kg,landing_fuel_minutes,full_tank_minutes,latest_departure,"
        "remark,rules,flight,departure_utc,arrival_utc,progress",
        "A,1,HUB,EAST,10:00,11:30,5,10,150,1500.0,130.0,630.0,600.0,120,504,13:20,"
        "30 kg overweight,thesis,,07:00Z,08:30Z,",
    ]


@pytest.mark.parametrize(("cargo_kg", "remarks"), [(100.0, []), (100.01, ["1 kg overweight"])])
def test_a_leg_is_overweight_only_beyond_its_payload(cargo_kg, remarks):
    [row] = sheets.schedule(Plan((flight("A", 1, "HUB EAST", 600, 5, cargo_kg),))).rows
    assert [cell for cell in row if isinstance(cell, Highlight)] == remarks


def test_a_plan_of_format_1_shows_no_empty_columns():
    old = Flight("A", 1, "HUB", "EAST", 600, 690, 150, 1500, 10, 5)
    assert sheets.schedule(Plan((old,))).rows == [
        ("A", 1, "HUB", "EAST", "10:00", "11:30", 5, 10, 150, 1500)
    ]


def test_page_and_workbook_mark_the_overweight_and_name_the_rules(folder, book):
    page = (folder / "index.html").read_text()
    assert 'class="alert">30 kg overweight</td>' in page
    assert "A is full" in page
    assert [c.value for row in book["Schedule"][2:5] for c in row if c.font.b] == [
        "30 kg overweight"
    ]
    for text in (page, book["Notes"]["A2"].value, book["Manifests"].oddFooter.left.text):
        assert "under the thesis rules" in text and "the captain has the last word" in text


def test_cargo_is_in_manifests_boards_and_connections(book):
    manifest = [(*row[5:8], *row[13:15]) for row in book["Manifests"].values if row[0] == "A"]
    assert manifest == [
        (2, "transfers from H leg 2", "gets off", None, None),
        (3, "boards", "gets off", None, None),
        (0, "transfers from H leg 2", "is unloaded", 1, 50),
        (0, "is loaded", "is unloaded", 2, 80),
        (0, "is loaded", "is unloaded", 1, 10),
    ]
    assert [row[6:12] for row in book["Boards"].values if row[0] == "EAST"] == [
        (5, None, 5, 130, None, 130),
        (0, 0, None, 10, 10, None),
    ]
    assert loads.transfers(MONDAY).rows == [
        ("HUB", 2, "H", "WEST", ("09:00", "06:00Z"), "A", "EAST", ("10:00", "07:00Z"), 50)
    ]


def test_the_cargo_file_accounts_for_every_piece(folder):
    rows = csv.DictReader((folder / "cargo.csv").read_text().splitlines())
    assert [(r["request_id"], r["cargo_kg"], r["legs"] or r["reason"]) for r in rows] == [
        ("boxes", "120.0", "payload"),
        ("WEST-EAST", "50.0", "H leg 2, A leg 1"),
        ("boxes", "80.0", "A leg 1"),
        ("samples", "10.0", "A leg 2"),
    ]


def test_only_a_day_with_cargo_has_its_file(tmp_path):
    written(tmp_path, planned_day(problem(), Plan()))
    assert not (tmp_path / "cargo.csv").exists()
    assert "cargo" not in (tmp_path / "index.html").read_text().lower()


def test_terminal_and_ui_tell_of_cargo():
    assert list(day_summary(TUESDAY))[1:] == [
        "  1 aircraft, 2 legs, 0 transfers; rules: field; selection: all; solver: highs",
        "  Cargo: 90 of 130 kg flies (120 kg carried over)",
        "  Waiting: 40 kg of boxes, payload",
    ]
    resting = planned_day(
        problem(BOXES), Plan(cargo_left=(CargoLeft("boxes", 5, Reason.REST_DAY),))
    )
    [line] = day_summary(replace(resting, rest_day=True))
    assert line.endswith("0 passengers and 200 kg of cargo waiting")
    shown = metadata.of_plan(TUESDAY)
    assert (shown["rules"], shown["cargo kg flown"], shown["cargo kg waiting"]) == ("field", 90, 40)
    assert metadata.of_requests(MONDAY.problem.requests)["cargo kg"] == 260
