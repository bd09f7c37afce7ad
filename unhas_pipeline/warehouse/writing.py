"""The changes that are made to the store."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from unhas_pipeline import __version__
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse import tables
from unhas_pipeline.warehouse.documents import dump
from unhas_pipeline.warehouse.reading import version_of
from unhas_pipeline.warehouse.relations import Relation, Row
from unhas_pipeline.warehouse.rows import day_rows
from unhas_pipeline.warehouse.schema import Connection
from unhas_pipeline.warehouse.store import Store

_ROWS_AT_ONCE = 200
STAGED_FOR = timedelta(days=35)
"""Steps' results stay for the days this near the one published, so that one asset can run alone."""


@dataclass(frozen=True)
class Provenance:
    """What a plan was made from."""

    inputs: Mapping[str, str]
    """SHA-256 by file."""
    lookahead_inputs: Mapping[str, str]
    settings: str
    seed: int
    fingerprint: str


def write_day(store: Store, planned: PlannedDay, provenance: Provenance, issued: datetime) -> None:
    """In one transaction, put a day in place of its earlier version and mark later days stale."""
    day, plan = planned.problem.day, planned.outcome.plan
    with store.transaction() as db:
        for table, rows in day_rows(planned).items():
            db.execute(f"DELETE FROM {table.name} WHERE day = ?", [day])
            _insert(db, table, rows)
        version, now = version_of(db, day) + 1, issued.astimezone(UTC).replace(tzinfo=None)
        record = tables.PLANS.row(
            day=day,
            version=version,
            published_at=now,
            cost=plan.cost,
            spilled=plan.spilled,
            seed=provenance.seed,
            software_version=__version__,
            settings=provenance.settings,
            fingerprint=provenance.fingerprint,
            document=dump(planned),
        )
        _insert(db, tables.PLANS, [record])
        for ahead, files in ((False, provenance.inputs), (True, provenance.lookahead_inputs)):
            _insert(
                db, tables.PLAN_INPUTS, [(day, version, *file, ahead) for file in files.items()]
            )
        db.execute("UPDATE days SET stale = true WHERE day > ?", [day])
        db.execute("DELETE FROM staged_steps WHERE day < ?", [day - STAGED_FOR])
        _insert(db, tables.UNWRITTEN_DAYS, [(day,)])


def mirror(store: Store, table: Relation, rows: Sequence[Row]) -> None:
    """Make a table hold exactly these rows."""
    stored = store.db.execute(f"SELECT {_columns(table)} FROM {table.name}").fetchall()
    if Counter(stored) != Counter(rows):
        with store.transaction() as db:
            db.execute(f"DELETE FROM {table.name}")
            _insert(db, table, rows)


def flag_changed(store: Store, day: date, changed: bool) -> None:
    """Record whether a day's inputs differ from those that it was planned from."""
    with store.transaction() as db:
        db.execute("UPDATE days SET inputs_changed = ? WHERE day = ?", [changed, day])


def mark_unwritten(store: Store, day: date, unwritten: bool) -> None:
    """Record whether a day's files are still to be written."""
    with store.transaction(to_publish=False) as db:
        db.execute("DELETE FROM unwritten_days WHERE day = ?", [day])
        _insert(db, tables.UNWRITTEN_DAYS, [(day,)] * unwritten)


def _columns(table: Relation) -> str:
    return ", ".join(f'"{field.name}"' for field in table.fields)


def _insert(db: Connection, table: Relation, rows: Sequence[Row]) -> None:
    columns = _columns(table)
    slots = f"({', '.join(f'CAST(? AS {field.type})' for field in table.fields)})"
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        batch = rows[start : start + _ROWS_AT_ONCE]
        statement = f"INSERT INTO {table.name} ({columns}) VALUES {', '.join([slots] * len(batch))}"
        db.execute(statement, [value for row in batch for value in row])
