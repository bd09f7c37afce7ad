"""Giving a database the declared tables and views, be it empty or of an older format."""

import hashlib
import uuid
from functools import cache

from unhas_pipeline.warehouse.actual_views import ACTUAL_VIEWS
from unhas_pipeline.warehouse.cargo_views import CARGO_VIEWS
from unhas_pipeline.warehouse.fleet_views import FLEET_VIEWS
from unhas_pipeline.warehouse.ledger import rewrite_ledger
from unhas_pipeline.warehouse.month_views import MONTH_VIEWS
from unhas_pipeline.warehouse.passenger_views import DIRECT_NM, PASSENGER_VIEWS
from unhas_pipeline.warehouse.relations import Connection
from unhas_pipeline.warehouse.tables import FORMAT_VERSION, PLANNED_FLIGHTS, TABLES

VIEWS = (*FLEET_VIEWS, *PASSENGER_VIEWS, *CARGO_VIEWS, *ACTUAL_VIEWS, *MONTH_VIEWS)
_ENDS = "airports AS a, airports AS b WHERE a.code = origin AND b.code = destination"
_UNRECORDED = "day IN (SELECT day FROM days WHERE NOT days.recorded)"
_KNOWN_OF_OLD_ROWS = (
    ("days", "rules", "'thesis'"),
    ("days", "cancelled", "0"),
    ("days", "recorded", "false"),
    ("journeys", "arrives", "true"),
    ("cargo_journeys", "arrives", "true"),
    ("spillage", "waits_at", "origin"),
    ("cargo_left", "waits_at", "origin"),
    ("fleet_days", "flown_hours", "planned_hours"),
    ("fleet_days", "ends_at", "hub"),
    ("plans", "unapproved", "false"),
    ("flights", "lease_cost", "cost"),
    ("flights", "fuel_cost", "0"),
    ("flights", "fees", "0"),
    ("fleet_days", "fees", "0"),
    ("airports", "landing_fee", "0"),
    ("requests", "direct_nm", f"(SELECT max({DIRECT_NM}) FROM {_ENDS})"),
    ("flights", "departure_recorded", f"CASE WHEN {_UNRECORDED} THEN false END"),
)
"""A table, a newer column and its value.

Format 1 had one set of rules and flew every plan, and before format 3 no plan waited for approval
and a leg's cost was its lease.
"""


def create_schema(db: Connection) -> None:
    """Make the tables and views of an empty warehouse."""
    db.begin()
    upgrade(db)
    db.execute(
        "INSERT INTO warehouse_format VALUES (?, ?, 0, ?)",
        [FORMAT_VERSION, uuid.uuid4().hex, _digest()],
    )
    db.commit()


def is_outdated(db: Connection) -> bool:
    """Whether a warehouse was made from other declarations than this release's."""
    query = "SELECT * FROM warehouse_format"
    return _digest() not in db.execute(query).fetchall()[0]


def upgrade(db: Connection) -> None:
    """Add the tables and columns that are missing, and make the views and comments anew.

    Old rows stay, with null in those new columns of which nothing is known.
    The caller's transaction makes it all or nothing.
    """
    for view in reversed(VIEWS):
        db.execute(f"DROP VIEW IF EXISTS {view.name}")
    query = """SELECT table_name, list(column_name) FROM duckdb_columns()
        WHERE database_name = current_database() AND schema_name = 'main' AND NOT internal
        GROUP BY table_name"""
    columns = dict(db.execute(query).fetchall())
    for relation in (*TABLES, *VIEWS):
        for statement in relation.statements(columns.get(relation.name, ())):
            db.execute(statement)
    for table, column, value in _KNOWN_OF_OLD_ROWS:
        db.execute(f"UPDATE {table} SET {column} = {value} WHERE {column} IS NULL")
    if PLANNED_FLIGHTS.name not in columns:
        db.execute(f"INSERT INTO planned_flights SELECT {PLANNED_FLIGHTS.columns} FROM flights")
    rewrite_ledger(db)
    db.execute(
        "UPDATE warehouse_format SET version = ?, schema_digest = ?", [FORMAT_VERSION, _digest()]
    )


@cache
def _digest() -> str:
    statements = [list(relation.statements()) for relation in (*TABLES, *VIEWS)]
    return hashlib.sha256(repr((FORMAT_VERSION, statements)).encode()).hexdigest()[:16]
