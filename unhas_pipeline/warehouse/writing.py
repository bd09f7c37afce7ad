"""The changes that are made to the store."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from unhas_pipeline import __version__
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse import tables
from unhas_pipeline.warehouse.documents import dump
from unhas_pipeline.warehouse.handovers import turning_days
from unhas_pipeline.warehouse.ledger import rewrite_ledger
from unhas_pipeline.warehouse.reading import version_of
from unhas_pipeline.warehouse.relations import Relation, Row
from unhas_pipeline.warehouse.rows import day_rows
from unhas_pipeline.warehouse.schema import Connection
from unhas_pipeline.warehouse.store import Store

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
    actual: ActualDay | None = None
    """The day as its records have it, once the plan is about to be published."""


def write_day(store: Store, planned: PlannedDay, provenance: Provenance, issued: datetime) -> None:
    """In one transaction, put a day in place of its earlier version and judge the later days."""
    day, plan = planned.problem.day, planned.outcome.plan
    with store.transaction() as db:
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
        tables.PLANS.insert(db, [record])
        for ahead, files in ((False, provenance.inputs), (True, provenance.lookahead_inputs)):
            tables.PLAN_INPUTS.insert(db, [(day, version, *file, ahead) for file in files.items()])
        _replace_rows(db, planned, provenance.actual or planned.as_planned)
        db.execute("DELETE FROM staged_steps WHERE day < ?", [day - STAGED_FOR])
        tables.UNWRITTEN_DAYS.insert(db, [(day,)])


def write_actual(store: Store, planned: PlannedDay, actual: ActualDay) -> None:
    """Likewise for how a published day that is not stale has really gone. Its plan stays."""
    day = planned.problem.day
    with store.transaction() as db:
        [(changed,)] = db.execute("SELECT inputs_changed FROM days WHERE day = ?", [day]).fetchall()
        _replace_rows(db, planned, actual)
        db.execute("UPDATE days SET inputs_changed = ? WHERE day = ?", [changed, day])


def _replace_rows(db: Connection, planned: PlannedDay, actual: ActualDay) -> None:
    day = planned.problem.day
    handover = {tables.HANDOVERS: [(day, actual.basis, dump(actual.handover))]}
    for table, rows in (day_rows(planned, actual) | handover).items():
        db.execute(f"DELETE FROM {table.name} WHERE day = ?", [day])
        table.insert(db, rows)
    rewrite_ledger(db, day, day)
    for turning in turning_days(db, day):
        db.execute("UPDATE days SET stale = NOT stale WHERE day = ?", [turning])


def mirror(store: Store, table: Relation, rows: Sequence[Row]) -> None:
    """Make a table hold exactly these rows."""
    stored = store.db.execute(f"SELECT {table.columns} FROM {table.name}").fetchall()
    if Counter(stored) != Counter(rows):
        with store.transaction() as db:
            db.execute(f"DELETE FROM {table.name}")
            table.insert(db, rows)
            if table is tables.ACTUAL_HOURS:
                days = [row[0] for row in set(stored) ^ set(rows)]
                rewrite_ledger(db, min(days), max(days))


def flag_changed(store: Store, day: date, changed: bool) -> None:
    """Record whether a day's inputs differ from those that it was planned from."""
    with store.transaction() as db:
        db.execute("UPDATE days SET inputs_changed = ? WHERE day = ?", [changed, day])


def mark_unwritten(store: Store, day: date, unwritten: bool) -> None:
    """Record whether a day's files are still to be written."""
    with store.transaction(to_publish=False) as db:
        db.execute("DELETE FROM unwritten_days WHERE day = ?", [day])
        tables.UNWRITTEN_DAYS.insert(db, [(day,)] * unwritten)
