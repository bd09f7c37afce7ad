"""What each published day hands on, and which later days that leaves stale."""

from datetime import date, timedelta

from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.leases import month_hours
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse.documents import load
from unhas_pipeline.warehouse.ledger import flown_hours
from unhas_pipeline.warehouse.reading import published_day
from unhas_pipeline.warehouse.relations import Connection


def handed_to(db: Connection, day: date) -> Handover:
    """What the day before leaves as flown, or nothing if it is not published."""
    before = day - timedelta(days=1)
    if row := db.execute("SELECT document FROM handovers WHERE day = ?", [before]).fetchone():
        return load(Handover, row[0])
    planned = published_day(db, before)
    return planned.as_planned.handover if planned else Handover()


def digest_for(db: Connection, day: date) -> str:
    """Changes when what a day is handed does. Reported `actual_hours` make no day stale."""
    return handed_to(db, day).digest(month_hours(flown_hours(db, day, day), day))


def record_bases(db: Connection) -> dict[date, str]:
    """For each day that rests on records: their digest when they were taken in."""
    return dict(db.execute("SELECT day, basis FROM handovers WHERE basis <> ''").fetchall())


def turning_days(db: Connection, changed: date) -> list[date]:
    """The days that turn stale or fresh after a change to one that is itself fresh.

    A day is stale if it would now be handed something else, or follows a stale day.
    """
    query = "SELECT day, stale FROM days WHERE day > ? ORDER BY day"
    turning, stale = [], False
    for day, was_stale in db.execute(query, [changed]).fetchall():
        stale = stale or _digest_then(published_day(db, day)) != digest_for(db, day)
        if stale != was_stale:
            turning.append(day)
        elif not stale:
            break
    return turning


def _digest_then(planned: PlannedDay | None) -> str:
    assert planned is not None
    problem = planned.problem
    carried = tuple(r for r in problem.requests if r.requested_day < problem.day)
    return planned.handed or Handover(carried).digest(planned.month.hours)
