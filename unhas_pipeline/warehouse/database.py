"""Creating and opening warehouse files."""

import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.fleet_views import FLEET_VIEWS
from unhas_pipeline.warehouse.passenger_views import PASSENGER_VIEWS
from unhas_pipeline.warehouse.tables import FORMAT_VERSION, TABLES

Connection = duckdb.DuckDBPyConnection
VIEWS = (*FLEET_VIEWS, *PASSENGER_VIEWS)
_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that DuckDB 1.x clients open the file
    "threads": 1,
}


class Stamp(NamedTuple):
    """The row of `warehouse_format`."""

    version: int
    warehouse_id: str
    revision: int


def connect(path: Path | None, *, read_only: bool = False) -> Connection:
    """Open a file, or a database in memory. A read-only connection can reach no other file."""
    db = duckdb.connect(str(path or ":memory:"), read_only=read_only, config=_CONFIG)
    if read_only:
        db.execute("SET enable_external_access = false")
    return db


def create_schema(db: Connection) -> None:
    """Make the tables and views of an empty warehouse."""
    db.begin()
    for relation in (*TABLES, *VIEWS):
        for statement in relation.statements():
            db.execute(statement)
    db.execute("INSERT INTO warehouse_format VALUES (?, ?, 0)", [FORMAT_VERSION, uuid.uuid4().hex])
    db.commit()


def stamp_of(db: Connection, shown_as: Path) -> Stamp:
    """A database's stamp, provided that it is a warehouse that this release understands."""
    try:
        [(version,)] = db.execute("SELECT max(version) FROM warehouse_format").fetchall()
        if version > FORMAT_VERSION:
            raise UnhasError(
                f"{shown_as} has format version {version}, but this release knows only up to "
                f"version {FORMAT_VERSION}. Upgrade unhas-pipeline; the file is untouched."
            )
        rows = db.execute("SELECT version, warehouse_id, revision FROM warehouse_format").fetchall()
        return Stamp(*rows[0])
    except (duckdb.CatalogException, duckdb.BinderException, TypeError):
        raise _not_a_warehouse(shown_as) from None


@contextmanager
def snapshot(path: Path, *, missing_ok: bool = False) -> Iterator[Connection]:
    """Read a private copy of a published warehouse, so that nobody's lock or log is in the way."""
    if not path.is_file():
        if not missing_ok:
            raise UnhasError(f"There is no warehouse at {path}. `unhas plan` makes one.")
        with connect(None) as db:
            create_schema(db)
            yield db
        return
    with tempfile.TemporaryDirectory(prefix="unhas-") as folder:
        copy = shutil.copyfile(path, Path(folder) / "warehouse.duckdb")
        try:
            db = connect(copy, read_only=True)
        except duckdb.Error:
            raise _not_a_warehouse(path) from None
        with db:
            stamp_of(db, path)
            yield db


def _not_a_warehouse(path: Path) -> UnhasError:
    return UnhasError(
        f"{path} is damaged or is not an UNHAS warehouse. Move it away, or name another with "
        "--warehouse; it is untouched."
    )
