"""Keeping Dagster's SQLite files open while a run writes to them.

Dagster makes an engine for each event, and so opens the file, compiles the statement and folds the
log into the file each time. That takes several times as long as the steps of a small day.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import sqlalchemy
from dagster._core.storage.event_log.sqlite import sqlite_event_log
from dagster._core.storage.runs.sqlite import sqlite_run_storage
from dagster._core.storage.schedules.sqlite import sqlite_schedule_storage
from dagster._core.storage.sqlite import SQLITE_BUSY_TIMEOUT_SECONDS

_STORAGES: tuple[Any, ...] = (sqlite_event_log, sqlite_run_storage, sqlite_schedule_storage)


@contextmanager
def kept_open() -> Iterator[None]:
    """Give each file one engine until the block ends."""
    engines: dict[str, sqlalchemy.Engine] = {}

    def engine_for(url: str, **_: Any) -> sqlalchemy.Engine:
        if url not in engines:
            engines[url] = _lasting_engine(url)
            stack.callback(sqlalchemy.Engine.dispose, engines[url])
        return engines[url]

    with ExitStack() as stack:
        for storage in _STORAGES:
            stack.callback(setattr, storage, "create_engine", storage.create_engine)
            storage.create_engine = engine_for
        yield


def _lasting_engine(url: str) -> sqlalchemy.Engine:
    engine = sqlalchemy.create_engine(url, connect_args={"timeout": SQLITE_BUSY_TIMEOUT_SECONDS})
    engine.dispose = lambda close=True: None  # type: ignore[method-assign]
    sqlalchemy.event.listen(engine, "connect", _write_ahead)
    return engine


def _write_ahead(connection: Any, _: object) -> None:
    """Dagster's own choice, but made before it creates the tables, which then go much faster."""
    connection.execute("PRAGMA journal_mode = WAL")
