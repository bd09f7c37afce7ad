"""What is stored of loads, cargo and the input, and what the views make of it."""

from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest

from tests.cargo_days import MONDAY, NEXT_DAY
from tests.cases import DAY, HUB, WEST, aircraft
from unhas_pipeline.warehouse import reading, rows, tables
from unhas_pipeline.warehouse.database import snapshot, stamp_of
from unhas_pipeline.warehouse.store import WarehousePaths, open_store
from unhas_pipeline.warehouse.writing import mirror


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT day, rules, flown FROM days", [(DAY, "thesis", 5), (NEXT_DAY, "field", 0)]),
        (
            "SELECT cargo_kg, load_kg, payload_kg, landing_fuel_minutes, full_tank_minutes,"
            " latest_departure FROM flights WHERE passengers > 0",
            [
                (50, 250, None, 30.9, 474, datetime(2015, 4, 13, 11, 20)),
                (130, 630, 600, 120.9, 504, datetime(2015, 4, 13, 13, 20)),
            ],
        ),
        (
            "SELECT step, aircraft, leg, cargo_kg FROM cargo_journeys WHERE origin = 'WEST'",
            [(1, "H", 2, 50), (2, "A", 1, 50)],
        ),
        (
            "SELECT day, requested_day, pieces, cargo_kg, reason, detail FROM cargo_left",
            [(DAY, DAY, 3, 120, "payload", "A is full"), (NEXT_DAY, DAY, 1, 40, "payload", None)],
        ),
        (
            "SELECT * EXCLUDE (cancelled_kg) FROM daily_cargo",
            [(DAY, 260, 0, 140, 120), (NEXT_DAY, 10, 120, 90, 40)],
        ),
        (
            "SELECT request_id, requested_kg, flown_on_day_kg, flown_kg, waiting_kg, days_waited"
            " FROM cargo_outcomes",
            [
                ("WEST-EAST", 50, 50, 50, 0, 0),
                ("boxes", 200, 80, 160, 40, 2),
                ("mail", 10, 10, 10, 0, 0),
                ("samples", 10, 10, 10, 0, 0),
            ],
        ),
        # At 180 kt, 150 nm take exactly 50 minutes and 250 nm a little over 83.
        (
            "SELECT origin, minutes, direct_minutes, detour_minutes, legs, transfers"
            " FROM journey_times",
            [("HUB", 90, 50, 40, 1, 0), ("WEST", 210, 84, 126, 2, 1)],
        ),
        # Cargo alone is no part of the passengers' views, even on a day that has nothing else.
        ("SELECT request_id FROM request_outcomes", [("HUB-EAST",), ("WEST-EAST",)]),
        ("FROM service_level", [(DAY, 5, 5, 1, 1)]),
        ("SELECT organisation, passengers FROM spillage_by_organisation", [("", 5)]),
        ("SELECT day, cost_per_passenger FROM daily_costs", [(DAY, 1000), (NEXT_DAY, None)]),
    ],
)
def test_a_table_or_view(with_cargo, query, expected):
    assert with_cargo.sql(f"{query} ORDER BY ALL") == expected


def test_lookahead_learns_only_of_passengers(with_cargo):
    with snapshot(with_cargo.warehouse) as db:
        history = reading.request_history(db, NEXT_DAY + timedelta(days=1))
    passengers = {day: [request.passengers for request in asked] for day, asked in history.items()}
    assert passengers == {DAY: [3, 2], NEXT_DAY: []}


def test_a_day_with_cargo_comes_back_as_it_was_stored(with_cargo):
    with snapshot(with_cargo.warehouse) as db:
        assert reading.published_day(db, DAY) == MONDAY


def test_airports_and_fleet_are_stored_once_with_their_limits(tmp_path):
    strip = replace(WEST, transfers=False, opens=450, closes=1439, open_weekdays=(0, 6))
    laden = aircraft(payload_kg=900, useful_load_kg=1500, fuel_kg_per_hour=160)
    with open_store(WarehousePaths(tmp_path / "warehouse.duckdb"), None) as store:
        for _ in range(2):
            mirror(store, tables.AIRPORTS, [rows.airport_row(HUB), rows.airport_row(strip)])
            mirror(store, tables.FLEET, [rows.aircraft_row(laden)])
        assert stamp_of(store.db, tmp_path).revision == 2
        assert [
            row[6:11] for row in store.db.execute("FROM airports ORDER BY code").fetchall()
        ] == [
            (None, None, None, None, 0),
            (False, time(7, 30), time(23, 59), "Mon Sun", 0),
        ]
        assert store.db.execute("FROM fleet").fetchone()[8:] == (10, 30, 900, 1500, 160, 1)


@pytest.mark.parametrize("values", [{}, {"message": "", "massage": ""}])
def test_a_row_needs_exactly_its_tables_columns(values):
    with pytest.raises(TypeError, match="ssage"):
        tables.WARNINGS.row(day=DAY, **values)
