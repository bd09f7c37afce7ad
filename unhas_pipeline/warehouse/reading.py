"""What planning needs to know of the days already published."""

from datetime import date, timedelta
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.problem import Outlook
from unhas_pipeline.warehouse.documents import load
from unhas_pipeline.warehouse.schema import Connection

_HISTORY = timedelta(weeks=10)


class DayStatus(NamedTuple):
    """Where a published day stands."""

    stale: bool
    inputs_changed: bool
    fingerprint: str
    published_at: float
    """The timestamp of its latest version."""


def statuses(db: Connection) -> dict[date, DayStatus]:
    """Every published day, in order."""
    rows = db.execute(
        """SELECT day, stale, inputs_changed, arg_max(fingerprint, version),
            epoch(arg_max(published_at, version))
        FROM days JOIN plans USING (day) GROUP BY 1, 2, 3 ORDER BY day"""
    ).fetchall()
    return {day: DayStatus(*status) for day, *status in rows}


def version_of(db: Connection, day: date) -> int:
    """The number of a day's published version, or 0 if it has none."""
    [(version,)] = db.execute("SELECT max(version) FROM plans WHERE day = ?", [day]).fetchall()
    return version or 0


def published_day(db: Connection, day: date) -> PlannedDay | None:
    """A day as it is published."""
    query = "SELECT document FROM plans WHERE day = ? AND version = ?"
    row = db.execute(query, [day, version_of(db, day)]).fetchone()
    return load(PlannedDay, row[0]) if row else None


def unwritten_days(db: Connection) -> list[date]:
    """The published days whose files are still to be written."""
    return [day for (day,) in db.execute("SELECT DISTINCT day FROM unwritten_days").fetchall()]


def first_published_at(db: Connection, day: date) -> float:
    """The timestamp of a published day's first version."""
    query = "SELECT epoch(min(published_at)) FROM plans WHERE day = ?"
    [(stamp,)] = db.execute(query, [day]).fetchall()
    return float(stamp)


def past_of(db: Connection, day: date) -> Outlook:
    """What the days before tell `lookahead`."""
    before = published_day(db, day - timedelta(days=1))
    return Outlook((), _request_history(db, day), before.outcome.intentions if before else ())


def _request_history(db: Connection, day: date) -> dict[date, tuple[Request, ...]]:
    """The passengers who asked for each recent flying day. Cargo is not forecast."""
    rows = db.execute(
        """SELECT day, request_id, origin, destination, passengers
        FROM days LEFT JOIN (FROM requests WHERE passengers > 0) USING (day)
        WHERE NOT rest_day AND day >= ? AND day < ? ORDER BY day, request_id""",
        [day - _HISTORY, day],
    ).fetchall()
    history: dict[date, list[Request]] = {row[0]: [] for row in rows}
    for asked, request_id, *trip in rows:
        if request_id is not None:
            history[asked].append(Request(request_id, asked, *trip))
    return {asked: tuple(requests) for asked, requests in history.items()}
