"""Creating and opening warehouse files."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.relations import quoted
from unhas_pipeline.warehouse.schema import Connection, create_schema, is_outdated, upgrade
from unhas_pipeline.warehouse.tables import FORMAT_VERSION

_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that DuckDB 1.x clients open the file
    "threads": 1,
}
_idle: list[Connection] = []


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


@contextmanager
def attached(path: Path) -> Iterator[Connection]:
    """Open a file on an engine that this process keeps, as starting one takes five times as long.

    An engine that has met any trouble is not used again.
    """
    try:
        db = _idle.pop()
    except IndexError:
        db = connect(None)
    try:
        attach(db, path)
        yield db
    except BaseException:
        db.close()
        raise
    if detach(db):
        _idle.append(db)
    else:
        db.close()


def attach(db: Connection, path: Path) -> None:
    """Give such an engine its file."""
    db.execute(f"ATTACH IF NOT EXISTS {quoted(str(path))} AS store; USE store")


def detach(db: Connection) -> bool:
    """Fold the log into the file and let go of it. On a full disk the log stays."""
    try:
        db.execute("USE memory; DETACH store")
    except duckdb.Error:
        return False
    return True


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
    """Read a private copy of a published warehouse, so that nobody's lock or log is in the way.

    The copy is upgraded if its format is older; the file itself is left as it is.
    """
    if not path.is_file():
        if not missing_ok:
            raise UnhasError(f"There is no warehouse at {path}. `unhas plan` makes one.")
        with _empty().cursor() as db:
            yield db
        return
    with tempfile.TemporaryDirectory(prefix="unhas-") as folder:
        copy = shutil.copyfile(path, Path(folder) / "warehouse.duckdb")
        with _open_copy(copy, path) as db:
            stamp_of(db, path)
            if not is_outdated(db):
                yield db
                return
        with connect(copy) as db:
            db.begin()
            upgrade(db)
            db.commit()
        with _open_copy(copy, path) as db:
            yield db


@cache
def _empty() -> Connection:
    """Shared by all readers, as making the views takes a quarter of a second."""
    create_schema(db := connect(None))
    return db


def _open_copy(copy: Path, shown_as: Path) -> Connection:
    try:
        return connect(copy, read_only=True)
    except duckdb.Error:
        raise _not_a_warehouse(shown_as) from None


def _not_a_warehouse(path: Path) -> UnhasError:
    return UnhasError(
        f"{path} is damaged or is not an UNHAS warehouse. Move it away, or name another with "
        "--warehouse; it is untouched."
    )
