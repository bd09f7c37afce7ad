"""What planning needs to know of the days already published."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from unhas_pipeline.domain.actual import Facts
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.handover import HISTORY
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.records import Cancellation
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
    """Each version of a day, oldest first."""
    rows = db.execute("SELECT document FROM plans WHERE day = ? ORDER BY version", [day])
    found = [load(PlannedDay, document) for (document,) in rows.fetchall()]
    return found[:-1] + [_with_facts(db, planned) for planned in found[-1:]]


def inputs_of(db: Connection, day: date) -> DayInputs:
    """What a published day was planned from."""
    query = "SELECT inputs FROM plans WHERE day = ? AND version = ?"
    [(document,)] = db.execute(query, [day, version_of(db, day)]).fetchall()
    if document:
        return load(DayInputs, document)
    # Formats 1 and 2 have the problem alone: without its flags, and net of its cancellations.
    planned = versions(db, day)[-1]
    own = tuple(r for r in planned.as_planned.booked if r.requested_day == day)
    unknown = ("rules", "overrides") if planned.cancelled else ("rules",)
    return DayInputs(replace(planned.problem, requests=own), planned.month, unknown=unknown)


def published_day(db: Connection, day: date) -> PlannedDay | None:
    """A day as it is published."""
    query = "SELECT document FROM plans WHERE day = ? AND version = ?"
    row = db.execute(query, [day, version_of(db, day)]).fetchone()
    return _with_facts(db, load(PlannedDay, row[0])) if row else None


def _with_facts(db: Connection, planned: PlannedDay) -> PlannedDay:
    day = planned.problem.day
    row = db.execute("SELECT facts FROM handovers WHERE day = ?", [day]).fetchone()
    if row and row[0]:
        return replace(planned, facts=load(Facts, row[0]))
    query = """SELECT request_id, CASE WHEN pieces = 0 THEN passengers END FROM cancellations
        WHERE day = ? AND reason = 'cancelled' ORDER BY pieces"""
    taken_in = tuple(Cancellation(*row) for row in db.execute(query, [day]).fetchall())
    return replace(planned, facts=Facts(cancellations=taken_in))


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


def days_of_unknown_take_offs(db: Connection) -> list[date]:
    """Those with records that format 2 stored, as it did not keep which legs they were of."""
    query = "SELECT DISTINCT day FROM flights WHERE departure_recorded IS NULL ORDER BY 1"
    return [day for (day,) in db.execute(query).fetchall()]
