"""The changes that are made to the store."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

from unhas_pipeline import __version__
from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse import tables
from unhas_pipeline.warehouse.documents import dump
from unhas_pipeline.warehouse.handovers import turning_days
from unhas_pipeline.warehouse.hours import rewrite_ledger, rewrite_limits
from unhas_pipeline.warehouse.reading import published_months, version_of
from unhas_pipeline.warehouse.relations import Relation, Row
from unhas_pipeline.warehouse.rows import day_rows
from unhas_pipeline.warehouse.schema import Connection
from unhas_pipeline.warehouse.store import Store


def write_day(
    store: Store,
    draft: Draft,
    actual: ActualDay,
    issued: datetime,
    approved_by: str = "",
    unapproved: bool = False,
) -> None:
    """Put a day in place of its earlier version and judge the later days, in one transaction."""
    day, plan, inputs = draft.day, draft.planned.outcome.plan, draft.inputs
    with store.transaction() as db:
        version = version_of(db, day) + 1
        record = tables.PLANS.row(
            day=day,
            version=version,
            published_at=issued.astimezone(UTC).replace(tzinfo=None),
            cost=plan.cost,
            spilled=plan.spilled,
            seed=inputs.options.seed,
            software_version=__version__,
            settings=inputs.provenance.settings,
            fingerprint=inputs.digest,
            document=dump(draft.planned),
            approved_by=approved_by or None,
            unapproved=unapproved,
            inputs=dump(replace(inputs, coming=(), sharing_hours=())),
            handed=draft.planned.handed,
            kept_defaults=json.dumps(inputs.kept_defaults),
        )
        tables.PLANS.insert(db, [record])
        seen_ahead = {} if draft.begun else inputs.provenance.lookahead_files
        for ahead, files in ((False, inputs.provenance.files), (True, seen_ahead)):
            tables.PLAN_INPUTS.insert(db, [(day, version, *file, ahead) for file in files.items()])
        _replace_rows(db, draft.planned, actual)
        tables.UNWRITTEN_DAYS.insert(db, [(day,)])


def write_actual(store: Store, planned: PlannedDay, actual: ActualDay) -> None:
    """Store how a published day that is not stale has really gone, and judge the later days.

    Its plan stays.
    """
    day = planned.problem.day
    with store.transaction() as db:
        [(changed,)] = db.execute("SELECT inputs_changed FROM days WHERE day = ?", [day]).fetchall()
        _replace_rows(db, planned, actual)
        db.execute("UPDATE days SET inputs_changed = ? WHERE day = ?", [changed, day])


def _replace_rows(db: Connection, planned: PlannedDay, actual: ActualDay) -> None:
    day = planned.problem.day
    handover = {tables.HANDOVERS: [(day, actual.basis, dump(actual.handover), dump(actual.facts))]}
    for table, rows in (day_rows(planned, actual) | handover).items():
        db.execute(f"DELETE FROM {table.name} WHERE day = ?", [day])
        table.insert(db, rows)
    rewrite_ledger(db, day, day)
    rewrite_limits(db, day)
    _judge_days(db, day + timedelta(days=1))


def _judge_days(db: Connection, first: date) -> None:
    for day in turning_days(db, first):
        db.execute("UPDATE days SET stale = NOT stale WHERE day = ?", [day])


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
            if table in (tables.ACTUAL_HOURS, tables.MAINTENANCE):
                column = [field.name for field in table.fields].index("day")
                first = min(row[column] for row in set(stored) ^ set(rows))
                rewrite_limits(db, first)
                _judge_days(db, first)


def mirror_fare(store: Store, fare: float | None) -> None:
    """Give it to the last published month, and to those that have none."""
    months = published_months(store.db)
    settled = dict(store.db.execute("FROM fares").fetchall())
    fares = [(m, fare if m == months[-1] else settled.get(m, fare)) for m in months]
    mirror(store, tables.FARES, [row for row in fares if row[1] is not None])


def flag_changed(store: Store, day: date, changed: bool) -> None:
    """Record whether a day's inputs differ from those that it was planned from."""
    with store.transaction() as db:
        db.execute("UPDATE days SET inputs_changed = ? WHERE day = ?", [changed, day])


def mark_unwritten(store: Store, day: date, unwritten: bool) -> None:
    """Record whether a day's files are still to be written."""
    with store.transaction(to_publish=False) as db:
        db.execute("DELETE FROM unwritten_days WHERE day = ?", [day])
        tables.UNWRITTEN_DAYS.insert(db, [(day,)] * unwritten)
