"""Bringing what earlier releases stored to today's format. No other module knows an older one.

Format 1 had one set of rules and flew every plan. Format 2 added the field rules, cargo and
records. Format 3 added drafts, fuel and fees, and stored each day's inputs. Format 4 stores what
each plan was handed, and the defaults that it keeps.

What a release wrote into a column stays as it is, and only what is missing is filled in.
"""

import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from unhas_pipeline import bundled
from unhas_pipeline.domain.actual import ActualDay, Facts
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.network import KM_PER_NM
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.records import Cancellation, Records
from unhas_pipeline.domain.rules import DIRECT_KT, Rules
from unhas_pipeline.planning.flying.day import Events, fly
from unhas_pipeline.warehouse.documents import dump, load
from unhas_pipeline.warehouse.handovers import digest_for
from unhas_pipeline.warehouse.hours import rewrite_ledger, rewrite_limits
from unhas_pipeline.warehouse.reading import published_day
from unhas_pipeline.warehouse.relations import Connection
from unhas_pipeline.warehouse.store import DEFAULT_NAME, Store
from unhas_pipeline.warehouse.tables import HANDOVERS, PLANNED_FLIGHTS

_DIRECT_NM = f"""(SELECT max(2 * {Rules.earth_radius_km} / {KM_PER_NM} * asin(sqrt(
    pow(sin(radians(b.latitude - a.latitude) / 2), 2)
    + cos(radians(a.latitude)) * cos(radians(b.latitude))
    * pow(sin(radians(b.longitude - a.longitude) / 2), 2)
))) FROM airports AS a, airports AS b WHERE a.code = origin AND b.code = destination)"""
_UNRECORDED = "day IN (SELECT day FROM days WHERE NOT days.recorded)"
_KNOWN_OF_OLD_ROWS = (
    ("days", "rules", "'thesis'"),
    ("days", "cancelled", "0"),
    ("days", "recorded", "false"),
    ("journeys", "arrives", "true"),
    ("journeys", "direct_minutes", f"ceil(60 * {_DIRECT_NM} / {DIRECT_KT} - 1e-9)"),
    ("cargo_journeys", "arrives", "true"),
    ("spillage", "waits_at", "origin"),
    ("cargo_left", "waits_at", "origin"),
    ("fleet_days", "flown_hours", "planned_hours"),
    ("fleet_days", "ends_at", "hub"),
    ("plans", "unapproved", "false"),
    ("flights", "lease_cost", "cost"),
    ("flights", "fuel_cost", "0"),
    ("flights", "fees", "0"),
    ("fleet_days", "fees", "0"),
    ("airports", "landing_fee", "0"),
    ("fleet", "crews", "1"),
    ("airports", "customs", "false"),
    ("airports", "night_stop", "false"),
    ("fleet_days", "night", "CASE WHEN ends_at <> hub THEN 'not flown home' END"),
    ("requests", "direct_nm", _DIRECT_NM),
    ("flights", "departure_recorded", f"CASE WHEN {_UNRECORDED} THEN false END"),
)
"""A table, a newer column and its value."""
_ONE_RUN_AT_A_TIME = "    max_concurrent_runs: 1"


def migrate(db: Connection, version: int) -> None:
    """Fill in what a warehouse of an older format lacks, once it has today's tables."""
    for table, column, value in _KNOWN_OF_OLD_ROWS:
        db.execute(f"UPDATE {table} SET {column} = {value} WHERE {column} IS NULL")
    if version == 1:
        db.execute(f"INSERT INTO planned_flights SELECT {PLANNED_FLIGHTS.columns} FROM flights")
    if version < 3:
        rewrite_ledger(db)
    _complete_plans(db)
    _complete_handovers(db)
    rewrite_limits(db, date.min)
    for (day,) in db.execute("SELECT day FROM days WHERE NOT stale").fetchall():
        # The older digests covered the hours as flown, and today's those of the plans.
        db.execute("UPDATE plans SET handed = ? WHERE day = ?", [digest_for(db, day), day])


def _complete_plans(db: Connection) -> None:
    """Give every version its inputs, what it was handed, and the defaults that it keeps."""
    one = "WHERE day = ? AND version = ?"
    for key in db.execute("SELECT day, version FROM plans").fetchall():
        query = f"SELECT document, inputs FROM plans {one}"
        [(document, stored)] = db.execute(query, key).fetchall()
        planned = load(PlannedDay, document)
        inputs = load(DayInputs, stored) if stored else _inputs_of(planned)
        db.execute(
            f"UPDATE plans SET inputs = ?, handed = ?, kept_defaults = ? {one}",
            [stored or dump(inputs), _handed(planned), json.dumps(inputs.kept_defaults), *key],
        )


def _inputs_of(planned: PlannedDay) -> DayInputs:
    """Formats 1 and 2 had no promises, and stored the problem net of flags and cancellations."""
    own = tuple(r for r in planned.as_planned.booked if r.requested_day == planned.problem.day)
    unknown = ("rules", "options", "confirmed", *(["overrides"] if planned.cancelled else []))
    return DayInputs(replace(planned.problem, requests=own), planned.month, unknown=unknown)


def _handed(planned: PlannedDay) -> str:
    """Format 1 handed on only those who waited, and the month's hours."""
    problem = planned.problem
    carried = tuple(r for r in problem.requests if r.requested_day < problem.day)
    yesterday = problem.day - timedelta(days=1)
    hours = tuple((yesterday, *flown) for flown in planned.month.hours.items())
    return planned.handed or Handover(carried, hours=hours).digest(problem.day)


def _complete_handovers(db: Connection) -> None:
    """Format 1 stored no handovers, and format 2 stored them without their facts."""
    query = """SELECT day, plans.document, handovers.document
        FROM plans LEFT JOIN handovers USING (day) WHERE facts IS NULL
        QUALIFY version = max(version) OVER (PARTITION BY day)"""
    for day, document, handover in db.execute(query).fetchall():
        planned = load(PlannedDay, document)
        facts = dump(_facts_of(db, planned))
        if handover:
            db.execute("UPDATE handovers SET facts = ? WHERE day = ?", [facts, day])
        else:
            HANDOVERS.insert(db, [(day, "", dump(planned.as_planned.handover), facts)])


def _facts_of(db: Connection, planned: PlannedDay) -> Facts:
    """Work out the facts that follow from the cancellations that the day had taken in."""
    query = """SELECT request_id, CASE WHEN pieces = 0 THEN passengers END FROM cancellations
        WHERE day = ? AND reason = 'cancelled' ORDER BY pieces"""
    rows = db.execute(query, [planned.problem.day]).fetchall()
    records = Records(tuple(Cancellation(*row) for row in rows))
    events = Events(planned.as_planned.booked, planned.problem.network, records)
    return fly(planned, events).actual.facts if rows else Facts()


def mark_take_offs(store: Store, as_flown: Callable[[PlannedDay], ActualDay]) -> None:
    """Say which take-offs of format 2 were recorded, as that format did not store it.

    Only the data folder can tell, so this step waits for the first run that takes records in.
    """
    query = "SELECT DISTINCT day FROM flights WHERE departure_recorded IS NULL ORDER BY 1"
    days = [day for (day,) in store.db.execute(query).fetchall()]
    for planned in filter(None, (published_day(store.db, day) for day in days)):
        day = planned.problem.day
        # Records that no longer fit leave the take-offs unknown.
        with suppress(UnhasError), store.transaction() as db:
            db.execute("UPDATE flights SET departure_recorded = false WHERE day = ?", [day])
            for (aircraft, minute), reason in as_flown(planned).take_offs.items():
                db.execute(
                    """UPDATE flights SET departure_recorded = true, delay_reason = ?
                    WHERE day = ? AND aircraft = ? AND date_diff('minute', day, departure) = ?""",
                    [reason or None, day, aircraft, minute],
                )


def migrate_files(store: Store, version: int) -> None:
    """Bring what lies beside a store of an older format up to date."""
    if version < 3:
        _renew_dagster_settings(store.paths.state / "dagster" / "dagster.yaml")
        _part_folders(store)
    if version < 4:
        shutil.rmtree(store.paths.state / "undo", ignore_errors=True)


def _part_folders(store: Store) -> None:
    """Give each warehouse its own published folder.

    The default one keeps `published/`. The default one keeps it.
    """
    paths = store.paths
    others = paths.neighbours()
    if paths.warehouse.name == DEFAULT_NAME and all(other.claimed() != "" for other in others):
        paths.claim("")
    if others:
        store.db.execute("INSERT INTO unwritten_days SELECT day FROM days")


def _renew_dagster_settings(path: Path) -> None:
    """Replace a `dagster.yaml` of format 1 or 2, unless it has a setting of the user's own."""
    ours = bundled("dagster.yaml")
    known = {*ours.read_text(encoding="utf-8").splitlines(), _ONE_RUN_AT_A_TIME}
    with suppress(FileNotFoundError):
        lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
        if all(line in known or line.startswith("#") for line in lines):
            shutil.copyfile(ours, path)
