"""What each published day hands on, and which later days that leaves stale."""

from dataclasses import replace
from datetime import date, timedelta

from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.warehouse.documents import load
from unhas_pipeline.warehouse.ledger import flown_hours
from unhas_pipeline.warehouse.reading import kept_defaults, published_day, request_history
from unhas_pipeline.warehouse.relations import Connection


def handed_to(db: Connection, day: date) -> Handover:
    """What the published days before hand on, as flown."""
    before = published_day(db, day - timedelta(days=1))
    query = """SELECT flight_number, origin, destination FROM planned_flights
        WHERE day < ? AND flight_number IS NOT NULL
        QUALIFY day = max(day) OVER (PARTITION BY flight_number) ORDER BY ALL"""
    return replace(
        left_for(db, day),
        sectors={number: (a, b) for number, a, b in db.execute(query, [day]).fetchall()},
        history=request_history(db, day),
        since=db.execute("SELECT min(day) FROM days").fetchall()[0][0],
        intentions=before.outcome.intentions if before else (),
        kept_defaults=kept_defaults(db, day),
    )


def left_for(db: Connection, day: date) -> Handover:
    """The part of that which its digest covers. Reported `actual_hours` make no day stale."""
    before = day - timedelta(days=1)
    row = db.execute("SELECT document FROM handovers WHERE day = ?", [before]).fetchone()
    left = load(Handover, row[0]) if row else Handover()
    return replace(left, hours=tuple((*key, h) for key, h in flown_hours(db, day, before).items()))


def record_bases(db: Connection) -> dict[date, str]:
    """For each day that rests on records: their digest when they were taken in."""
    return dict(db.execute("SELECT day, basis FROM handovers WHERE basis <> ''").fetchall())


def turning_days(db: Connection, changed: date) -> list[date]:
    """The days that turn stale or fresh after a change to one that is itself fresh.

    A day is stale if it would now be handed something else, or follows a stale day.
    """
    query = """SELECT day, stale, arg_max(handed, version) FROM days JOIN plans USING (day)
        WHERE day > ? GROUP BY ALL ORDER BY day"""
    turning, stale = [], False
    for day, was_stale, handed in db.execute(query, [changed]).fetchall():
        stale = stale or handed != left_for(db, day).digest(day)
        if stale != was_stale:
            turning.append(day)
        elif not stale:
            break
    return turning
