"""Giving a database the declared tables and views, be it empty or of an older format."""

import hashlib
import uuid
from functools import cache

from unhas_pipeline.warehouse.actual_views import ACTUAL_VIEWS
from unhas_pipeline.warehouse.cargo_views import CARGO_VIEWS
from unhas_pipeline.warehouse.fleet_views import FLEET_VIEWS
from unhas_pipeline.warehouse.month_views import MONTH_VIEWS
from unhas_pipeline.warehouse.passenger_views import PASSENGER_VIEWS
from unhas_pipeline.warehouse.relations import Connection
from unhas_pipeline.warehouse.schedule_views import SCHEDULE_VIEWS
from unhas_pipeline.warehouse.tables import FORMAT_VERSION, TABLES

VIEWS = (*FLEET_VIEWS, *PASSENGER_VIEWS, *CARGO_VIEWS, *ACTUAL_VIEWS, *MONTH_VIEWS, *SCHEDULE_VIEWS)


def create_schema(db: Connection) -> None:
    """Make the tables and views of an empty warehouse."""
    db.begin()
    _declare(db)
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
    """Bring a warehouse to today's format. The caller's transaction makes it all or nothing."""
    [(version,)] = db.execute("SELECT version FROM warehouse_format").fetchall()
    _declare(db)
    if version < FORMAT_VERSION:
        # It needs the planner's modules, which a query can do without.
        from unhas_pipeline.warehouse.migration import migrate

        migrate(db, version)
    db.execute(
        "UPDATE warehouse_format SET version = ?, schema_digest = ?", [FORMAT_VERSION, _digest()]
    )


def _declare(db: Connection) -> None:
    """Add the tables and columns that are missing, and make the views and comments anew."""
    for view in reversed(VIEWS):
        db.execute(f"DROP VIEW IF EXISTS {view.name}")
    query = """SELECT table_name, list(column_name) FROM duckdb_columns()
        WHERE database_name = current_database() AND schema_name = 'main' AND NOT internal
        GROUP BY table_name"""
    columns = dict(db.execute(query).fetchall())
    for relation in (*TABLES, *VIEWS):
        for statement in relation.statements(columns.get(relation.name, ())):
            db.execute(statement)


@cache
def _digest() -> str:
    statements = [list(relation.statements()) for relation in (*TABLES, *VIEWS)]
    return hashlib.sha256(repr((FORMAT_VERSION, statements)).encode()).hexdigest()[:16]
