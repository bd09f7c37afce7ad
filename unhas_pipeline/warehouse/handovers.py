"""What each published day hands on, and which later days that leaves stale."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Difference, Fact, Topic
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.logbook import bears_on_plan
from unhas_pipeline.warehouse.documents import load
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
        intentions=before.outcome.intentions if before else (),
        kept_defaults=kept_defaults(db, day),
    )


def left_for(db: Connection, day: date, since: date = date.min) -> Handover:
    """The part of that which can make a day stale, with the hours from a day on."""
    query = """SELECT day, aircraft, flown_hours, flown_hours - planned_hours FROM fleet_days
        WHERE day >= ? AND day < ? AND flown_hours + planned_hours > 0 ORDER BY ALL"""
    rows = db.execute(query, [since, day]).fetchall()
    return replace(
        _evening_before(db, day),
        hours=tuple((when, name, flown) for when, name, flown, _ in rows),
        corrections=tuple((when, name, added) for when, name, _, added in rows if added),
        since=db.execute("SELECT min(day) FROM days").fetchall()[0][0],
    )


def waiting_on(db: Connection, day: date) -> tuple[Request, ...]:
    """Give the requests that the published day before carries over."""
    return _evening_before(db, day).waiting


def _evening_before(db: Connection, day: date) -> Handover:
    query = "SELECT document FROM handovers WHERE day = ?"
    row = db.execute(query, [day - timedelta(days=1)]).fetchone()
    return load(Handover, row[0]) if row else Handover()


def digest_for(db: Connection, day: date) -> str:
    """Give the digest of what a day would be handed now."""
    return left_for(db, day, day.replace(day=1)).digest(day)


def record_bases(db: Connection) -> dict[date, str]:
    """Give the digest of each day's records, as they were when they were taken in."""
    return dict(db.execute("SELECT day, basis FROM handovers WHERE basis <> ''").fetchall())


def changed_allowances(db: Connection, first: date) -> dict[date, list[Difference]]:
    """Find by day the aircraft whose hours have changed so much that the day needs a new plan."""
    query = """SELECT day, aircraft, allowed_minutes, may_fly_minutes, round(60 * planned_hours)
        FROM fleet_days JOIN limit_days USING (day, aircraft) JOIN days USING (day)
        WHERE day >= ? AND allowed_minutes <> may_fly_minutes AND NOT rest_day ORDER BY ALL"""
    found = defaultdict(list)
    for day, name, then, now, planned in db.execute(query, [first]).fetchall():
        if bears_on_plan(then, now, planned):
            found[day].append(Difference(Fact(Topic.ALLOWANCE, name), then, now))
    return found


def turning_days(db: Connection, first: date) -> list[date]:
    """The days from one on that turn stale or fresh after a change.

    A day is stale if it would now be handed something else, or follows a stale day.
    """
    query = """SELECT day, stale, arg_max(handed, version) FROM days JOIN plans USING (day)
        WHERE day >= ? GROUP BY ALL ORDER BY day"""
    [(stale,)] = db.execute("SELECT bool_or(stale) FROM days WHERE day < ?", [first]).fetchall()
    limited, turning, is_settled = changed_allowances(db, first), [], False
    for day, was_stale, handed in db.execute(query, [first]).fetchall():
        is_sure = is_settled and not was_stale  # it is handed what it was, as the day before is
        stale = bool(stale) or day in limited or (not is_sure and handed != digest_for(db, day))
        turning += [day] * (stale != was_stale)
        is_settled = not (stale or was_stale)
    return turning
