"""The views, on two days that can be worked on paper.

On Thursday the helicopter H brings 5 from the helipad WEST, and A takes them on to EAST. Another 7
want to go from HUB to EAST, where A has seats for only 5. They fly on Friday. B never flies.
"""

import re
from datetime import date
from pathlib import Path

import duckdb
import pytest

from tests.folders import AIRPORTS, FLEET, FRIDAY, HEADER, THURSDAY, Workspace
from unhas_pipeline.warehouse.schema import VIEWS
from unhas_pipeline.warehouse.tables import TABLES

APRIL = date(2015, 4, 1)


@pytest.fixture(scope="module")
def space(tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("views")).fill(settings="max_legs = 2\nmgh = 'off'")
    space.write("airports.csv", re.sub(r"(Westport,.*,)2000", r"\g<1>50", AIRPORTS))
    space.write(
        "fleet.csv", FLEET.replace("HUB,60", "HUB,4", 1) + "H,Heli,101,30,10,210,50,HUB,60\n"
    )
    space.write("outages.csv", "aircraft,from,to\nB,,\n")
    space.write(
        f"requests/{THURSDAY}.csv",
        "from,to,pax,org,priority\nWEST,EAST,5,WHO,high\nHUB,EAST,7,WFP,\n",
    )
    space.write(f"requests/{FRIDAY}.csv", HEADER)
    space.plan("--select", "all")
    return space


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        # A flies 3 hours a day, and April has 9 more flying days.
        (
            "SELECT aircraft, hours, projected_hours FROM monthly_utilisation",
            [("A", 6, 33), ("B", 0, 0), ("H", 2, 11)],
        ),
        (
            "SELECT aircraft, used_hours, unused_hours, extra_hours, bill FROM monthly_bill",
            [("A", 4, 0, 2, 6 * 1010), ("B", 0, 60, 0, 60 * 2020), ("H", 2, 58, 0, 60 * 3030)],
        ),
        (
            "SELECT aircraft, legs, empty_legs, load_factor FROM load_by_aircraft",
            [("A", 4, 2, 0.3), ("B", 0, 0, None), ("H", 2, 1, 0.25)],
        ),
        ("SELECT legs, load_factor FROM load_by_route WHERE destination = 'EAST'", [(2, 0.6)]),
        (
            "SELECT cost_per_passenger, cost_per_passenger_nm FROM daily_costs",
            [(900, 4.5), (1500, 10)],
        ),
        (
            "SELECT organisation, spilled, still_waiting, days_waited"
            " FROM spillage_by_organisation",
            [("WFP", 2, 0, 2), ("WHO", 0, 0, 0)],
        ),
        (
            "SELECT origin, passengers, days_waited FROM spillage_by_route",
            [("HUB", 7, 2), ("WEST", 5, 0)],
        ),
        (
            "SELECT day, share_on_day, request_share_on_day FROM service_level",
            [(THURSDAY, 10 / 12, 0.5)],
        ),
        ("FROM transfers_by_airport", [(APRIL, "HUB", 5, 60)]),
        ("FROM route_dependencies", [(APRIL, "WEST-HUB", "HUB-EAST", 1, 5, 60)]),
    ],
)
def test_a_view(space, query, expected):
    assert space.sql(f"{query} ORDER BY ALL") == [pytest.approx(row) for row in expected]


def test_every_column_has_its_comment_stored(space):
    stored = space.sql(
        "SELECT table_name, column_name, comment FROM duckdb_columns() WHERE NOT internal"
    )
    assert set(stored) == {(r.name, f.name, f.meaning) for r in (*TABLES, *VIEWS) for f in r.fields}


def test_the_file_has_the_format_of_duckdb_1(space):
    with duckdb.connect(space.warehouse, read_only=True) as db:
        [(tags,)] = db.execute("SELECT tags FROM duckdb_databases() WHERE NOT internal").fetchall()
    assert tags["storage_version"].startswith("v1.0.0")


def test_the_documented_questions_have_answers(space, with_cargo):
    page = (Path(__file__).parents[2] / "docs" / "analysts.md").read_text()
    queries = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    assert len(queries) == 16
    assert [query for query in queries if not space.sql(query) + with_cargo.sql(query)] == []
