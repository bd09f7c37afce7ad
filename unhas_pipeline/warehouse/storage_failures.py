"""Telling a disk's failure from a bug."""

import sqlite3

import duckdb

_MOST_WRAPPERS = 10
_STORAGE_ERRORS = (
    OSError,
    sqlite3.OperationalError,
    duckdb.OperationalError,
    duckdb.FatalException,
)


def storage_failure(error: BaseException | None) -> BaseException | None:
    """The disk's own error, which Dagster and its database layer wrap in theirs."""
    for _ in range(_MOST_WRAPPERS):  # a chain of causes can be a loop
        if error is None or isinstance(error, _STORAGE_ERRORS):
            return error
        error = error.__cause__ or error.__context__
    return None
