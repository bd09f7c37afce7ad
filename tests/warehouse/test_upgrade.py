"""Warehouses that the releases of formats 1 to 3 wrote; see tests/data/README.md."""

import shutil
import tarfile
from dataclasses import replace
from datetime import timedelta

import duckdb
import pytest

from tests.folders import DATA, FRIDAY, MONDAY, SUNDAY, THURSDAY
from tests.reports.papers import says_on_every_page
from unhas_pipeline import bundled
from unhas_pipeline.warehouse import migration, reading, rows, schema, tables
from unhas_pipeline.warehouse.database import connect, snapshot
from unhas_pipeline.warehouse.relations import Relation
from unhas_pipeline.warehouse.store import WarehousePaths

pytestmark = pytest.mark.slow

COLUMNS = """SELECT table_name, column_index, column_name, data_type, comment
    FROM duckdb_columns() WHERE NOT internal AND table_name <> 'staged_steps' ORDER BY ALL"""
VIEW_QUERIES = "SELECT sql FROM duckdb_views() WHERE NOT internal"
TABLE_NAMES = {table.name for table in tables.TABLES}
FORMAT_1_YAML = """telemetry:
  enabled: false
nux:
  enabled: false
# One run at a time, first come first served: this is what keeps a backfill's days in order.
concurrency:
  runs:
    max_concurrent_runs: 1
  pools:
    granularity: run
    default_limit: 1
run_monitoring:
  enabled: true
"""
KILLS = {
    "half way": "import unhas_pipeline.warehouse.schema as s; s.VIEWS[3].__dict__['statements'] = "
    "lambda *existing: os._exit(9) if existing else ()",
    "before the log is folded in": "import unhas_pipeline.publishing.records as r; "
    "r.take_in = lambda *_: os._exit(9)",
    "before the copy is replaced": "import unhas_pipeline.warehouse.store as s; "
    "s._replace_copy = lambda *_: os._exit(9)",
}


def unpacked(space, version):
    with tarfile.open(DATA / f"format-{version}.tar.xz") as archive:
        archive.extractall(space.path, filter="data")
    return space


@pytest.fixture
def old(space):
    return unpacked(space, 1)


def content(path, queries=None):
    """The rows of every table and view, by a query that names the columns it has now."""
    with duckdb.connect(path, read_only=True) as db:
        listing = """SELECT 'SELECT "' || string_agg(column_name, '", "') || '" FROM ' || table_name
            FROM duckdb_columns() WHERE NOT internal AND table_name <> 'warehouse_format'
            GROUP BY table_name"""
        queries = queries or [query for (query,) in db.execute(listing).fetchall()]
        return {query: db.execute(f"{query} ORDER BY ALL").fetchall() for query in queries}


def assert_upgraded(space, before):
    text = space.plan()
    assert "Nothing to plan" in text
    assert "has changed" not in text
    assert content(space.warehouse, before) == before
    with duckdb.connect(space.warehouse, read_only=True) as db, connect(None) as new:
        schema.create_schema(new)
        assert db.execute("SELECT version FROM warehouse_format").fetchall() == [(4,)]
        # A column declared anywhere but at its table's end fails here.
        assert db.execute(COLUMNS).fetchall() == new.execute(COLUMNS).fetchall()


@pytest.mark.parametrize("with_store", [True, False])
def test_every_row_stays_and_the_days_can_be_planned_again(old, with_store):
    before = content(old.warehouse)
    if not with_store:
        shutil.rmtree(WarehousePaths(old.warehouse).state)
    assert_upgraded(old, before)
    assert old.sql("SELECT DISTINCT detail FROM spillage") == [(None,)]
    old.plan(FRIDAY, MONDAY, "--keep")
    versions = old.sql("SELECT max(version) FROM plans GROUP BY day ORDER BY day")
    assert versions == [(1,), (2,), (2,), (2,), (3,)]
    assert old.sql("SELECT carried_in FROM days WHERE day = ?", FRIDAY) == [(3,)]


@pytest.mark.parametrize("with_store", [True, False])
def test_format_2_opens_whole_with_its_records_names_and_flags(space, with_store):
    before = content(unpacked(space, 2).warehouse)
    if not with_store:
        WarehousePaths(space.warehouse).store.unlink()
    assert_upgraded(space, before)
    assert space.sql("SELECT DISTINCT approved_by, unapproved FROM plans") == [(None, False)]
    unpriced = "SELECT * EXCLUDE (cost, lease_cost) FROM flights ORDER BY ALL"  # now as recorded
    flights = space.sql(unpriced)
    space.plan(THURSDAY, SUNDAY, "--keep")
    assert space.sql(unpriced) == flights
    assert space.sql("FROM days WHERE stale OR inputs_changed") == []
    assert b"Ayen Deng" in space.files()[str(THURSDAY)]["itineraries.html"]


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_day_is_flagged_by_a_shorter_runway_and_its_papers_say_so(space, version):
    airports = unpacked(space, version).data / "airports.csv"
    space.plan()
    airports.write_bytes(airports.read_bytes().replace(b"29.5,2000", b"29.5,50"))
    assert "airport WEST: runway_m was 2000, is 50" in space.plan()
    assert space.sql("FROM days WHERE NOT (inputs_changed OR rest_day)") == []
    if version == 2:
        assert says_on_every_page(space.path / "published" / str(FRIDAY), "NEEDS A NEW PLAN")


def test_format_3_opens_whole_and_gets_the_current_views(space):
    before = content(unpacked(space, 3).warehouse)
    tables_of_3 = {
        query: rows for query, rows in before.items() if query.split()[-1] in TABLE_NAMES
    }
    for day in (MONDAY, MONDAY + timedelta(1)):
        (space.data / f"requests/{day}.csv").unlink()
    papers = space.files()
    assert_upgraded(space, tables_of_3)
    assert space.files() == papers
    with connect(new := space.path / "new.duckdb") as db:
        schema.create_schema(db)
    assert content(space.warehouse, [VIEW_QUERIES]) == content(new, [VIEW_QUERIES])


def test_the_migration_runs_once(space, monkeypatch):
    unpacked(space, 2).plan()
    monkeypatch.delattr(migration, "migrate")
    monkeypatch.delattr(migration, "migrate_files")
    space.plan(MONDAY, "--keep")


@pytest.mark.parametrize(("mine", "is_renewed"), [("", True), ("retention: {}\n", False)])
def test_dagster_s_settings_are_renewed_unless_they_were_edited(old, mine, is_renewed):
    its, before = (
        WarehousePaths(old.warehouse).state / "dagster" / "dagster.yaml",
        FORMAT_1_YAML + mine,
    )
    its.parent.mkdir()
    its.write_text(before)
    old.plan()
    assert its.read_text() == (bundled("dagster.yaml").read_text() if is_renewed else before)


@pytest.mark.parametrize("first", ["warehouse.duckdb", "trial.duckdb"])
def test_two_warehouses_that_shared_published_get_their_own_papers(space, first):
    unpacked(space, 2)
    shutil.copytree(WarehousePaths(space.warehouse).state, space.path / "trial.duckdb.state")
    schedule = space.path / "published" / str(FRIDAY) / "schedule.csv"
    schedule.write_text("The trial's\n")
    for name in (first, "warehouse.duckdb", "trial.duckdb"):
        space.plan("--warehouse", name)
    assert "HUB" in schedule.read_text(encoding="utf-8")
    assert space.files().keys() == space.files("trial.duckdb.published").keys()


def test_a_new_warehouse_leaves_published_to_an_old_one(space):
    before = unpacked(space, 2).files()
    (space.data / "movements.csv").unlink()
    space.plan(THURSDAY, "--warehouse", "trial.duckdb")
    assert space.files() == before
    assert WarehousePaths(space.warehouse).published.name == "published"


def test_old_days_have_thesis_rules_no_loads_and_no_cargo(old):
    assert old.sql("SELECT DISTINCT rules FROM days") == [("thesis",)]
    assert old.sql("SELECT DISTINCT load_kg, latest_departure FROM flights") == [(None, None)]
    assert old.sql("SELECT DISTINCT * EXCLUDE (day) FROM daily_cargo") == [(0, 0, 0, 0, 0)]


def test_old_days_have_the_journey_times_that_new_ones_would(old):
    with snapshot(old.warehouse) as db:
        planned = reading.published_day(db, THURSDAY)
    as_new = {(r[1], r[-2]) for r in rows.day_rows(planned, planned.as_planned)[tables.JOURNEYS]}
    found = old.sql("SELECT party, direct_minutes FROM journey_times WHERE day = ?", THURSDAY)
    assert as_new and sorted(found) == sorted(as_new)


@pytest.mark.parametrize("moment", KILLS)
def test_a_kill_during_the_upgrade(old, moment):
    before = content(old.warehouse)
    process = old.start("plan", prelude=f"import os; {KILLS[moment]}")
    output, _ = process.communicate()
    assert process.returncode == 9, output
    assert_upgraded(old, before)


def test_commands_that_publish_nothing_read_it_and_leave_it(old):
    before = old.warehouse.read_bytes()
    (old.path / "routes.csv").write_text("aircraft,route\nA,HUB WEST HUB\n")
    for command, expected in [
        (("query", "SELECT reason, detail FROM spillage"), "chosen to save cost"),
        (("report",), "report.html"),
        (("what-if", FRIDAY, "--without", "B", "--effort", 0.05), "cost change"),
        (("check", FRIDAY, "routes.csv"), "break no rule"),
    ]:
        result = old.run(*command)
        assert (result.code, expected in result.text) == (0, True), result.text
    assert old.run("query", "DELETE FROM days").code == 1
    assert old.warehouse.read_bytes() == before


def test_the_upgrade_follows_the_declarations(old, monkeypatch):
    old.plan()
    wider = replace(
        tables.WARNINGS, declaration=f"{tables.WARNINGS.declaration}\nkind VARCHAR New."
    )
    added = Relation("added", "New.", tables.DAY)
    view = Relation("kinds", "New.", "kind VARCHAR New.", "FROM warnings JOIN added USING (day)")
    others = [table for table in tables.TABLES if table is not tables.WARNINGS]
    monkeypatch.setattr(schema, "TABLES", (*others, wider, added))
    monkeypatch.setattr(schema, "VIEWS", (*schema.VIEWS, view))
    monkeypatch.setattr(schema, "_digest", schema._digest.__wrapped__)
    assert old.sql("SELECT count(kind) FROM kinds") == [(0,)]


def test_a_spills_detail_is_stored(old):
    with snapshot(old.warehouse) as db:
        planned = reading.published_day(db, THURSDAY)
    first, second = planned.outcome.plan.spillage
    plan = replace(planned.outcome.plan, spillage=(replace(first, detail="H is out"), second))
    stored = rows.day_rows(planned, replace(planned.as_planned, plan=plan))
    column = [field.name for field in tables.SPILLAGE.fields].index("detail")
    assert [row[column] for row in stored[tables.SPILLAGE]] == ["H is out", None]
