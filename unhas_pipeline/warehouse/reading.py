"""What planning needs to know of the days already published."""

import json
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from unhas_pipeline.domain.actual import Facts
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.handover import HISTORY
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse.documents import load
from unhas_pipeline.warehouse.schema import Connection


class DayStatus(NamedTuple):
    """Where a published day stands. All but the first two are of its latest version."""

    stale: bool
    inputs_changed: bool
    version: int
    published_at: float
    """A timestamp."""
    approved_by: str | None
    unapproved: bool


Published = Mapping[date, DayStatus]


def statuses(db: Connection) -> dict[date, DayStatus]:
    """Every published day, in order."""
    rows = db.execute(
        """SELECT day, stale, inputs_changed, version, epoch(published_at), approved_by, unapproved
        FROM days JOIN plans USING (day)
        QUALIFY version = max(version) OVER (PARTITION BY day) ORDER BY day"""
    ).fetchall()
    return {day: DayStatus(*status) for day, *status in rows}


def version_of(db: Connection, day: date) -> int:
    """The number of a day's published version, or 0 if it has none."""
    [(version,)] = db.execute("SELECT max(version) FROM plans WHERE day = ?", [day]).fetchall()
    return version or 0


def versions(db: Connection, day: date) -> list[PlannedDay]:
    """Read each version of a day, oldest first."""
    rows = db.execute("SELECT document FROM plans WHERE day = ? ORDER BY version", [day])
    found = [load(PlannedDay, document) for (document,) in rows.fetchall()]
    return found[:-1] + [_with_facts(db, planned) for planned in found[-1:]]


def inputs_of(db: Connection, day: date) -> DayInputs:
    """What a published day was planned from."""
    query = "SELECT inputs FROM plans WHERE day = ? AND version = ?"
    [(document,)] = db.execute(query, [day, version_of(db, day)]).fetchall()
    return load(DayInputs, document)


def published_day(db: Connection, day: date) -> PlannedDay | None:
    """A day as it is published."""
    query = "SELECT document FROM plans WHERE day = ? AND version = ?"
    row = db.execute(query, [day, version_of(db, day)]).fetchone()
    return _with_facts(db, load(PlannedDay, row[0])) if row else None


def _with_facts(db: Connection, planned: PlannedDay) -> PlannedDay:
    query = "SELECT facts FROM handovers WHERE day = ?"
    [(facts,)] = db.execute(query, [planned.problem.day]).fetchall()
    return replace(planned, facts=load(Facts, facts))


def kept_defaults(db: Connection, day: date = date.max) -> dict[date, dict[str, str]]:
    """Read the defaults of the last flying day before a day, and of each published one
    from it on.
    """
    query = """SELECT day, arg_max(kept_defaults, version) FROM plans JOIN days USING (day)
        WHERE NOT rest_day AND day >= (
            SELECT coalesce(max(day), ?) FROM days WHERE day < ? AND NOT rest_day
        ) GROUP BY day"""
    return {each: json.loads(kept) for each, kept in db.execute(query, [day, day]).fetchall()}


def zone_of(db: Connection, day: date) -> str:
    """The time zone in which a published day was planned."""
    query = "SELECT arg_max(settings, version) FROM plans WHERE day = ?"
    [(settings,)] = db.execute(query, [day]).fetchall()
    return str(json.loads(settings)["timezone"])


def unwritten_days(db: Connection) -> list[date]:
    """The published days whose files are still to be written."""
    return [day for (day,) in db.execute("SELECT DISTINCT day FROM unwritten_days").fetchall()]


def first_published_at(db: Connection, day: date) -> float:
    """The timestamp of a published day's first version."""
    query = "SELECT epoch(min(published_at)) FROM plans WHERE day = ?"
    [(stamp,)] = db.execute(query, [day]).fetchall()
    return float(stamp)


def request_history(db: Connection, day: date) -> dict[date, tuple[Request, ...]]:
    """The passengers who asked for each recent flying day. Cargo is not forecast."""
    rows = db.execute(
        """SELECT day, request_id, origin, destination, passengers
        FROM days LEFT JOIN (FROM requests WHERE passengers > 0) USING (day)
        WHERE NOT rest_day AND day >= ? AND day < ? ORDER BY day, request_id""",
        [day - HISTORY, day],
    ).fetchall()
    history: dict[date, list[Request]] = {row[0]: [] for row in rows}
    for asked, request_id, *trip in rows:
        if request_id is not None:
            history[asked].append(Request(request_id, asked, *trip))
    return {asked: tuple(requests) for asked, requests in history.items()}


def published_months(db: Connection) -> list[date]:
    """The first day of each month that has a published day, in order."""
    query = "SELECT DISTINCT CAST(date_trunc('month', day) AS DATE) FROM days ORDER BY 1"
    return [month for (month,) in db.execute(query).fetchall()]
