"""Each aircraft's hours against the limits on its crews and its maintenance, day by day."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.domain.logbook import Check, CrewLimits, Logbook
from unhas_pipeline.warehouse.relations import Connection, Row
from unhas_pipeline.warehouse.tables import LIMIT_DAYS, MAINTENANCE


def rewrite_limits(db: Connection, first: date) -> None:
    """Bring `limit_days` in step with hours or checks that have changed from a day on."""
    query = f"SELECT {LIMIT_DAYS.columns} FROM limit_days WHERE day >= ?"
    old, new = set(db.execute(query, [first]).fetchall()), set(_rows(db, first))
    if days := sorted({row[0] for row in old ^ new}):
        db.execute("DELETE FROM limit_days WHERE day BETWEEN ? AND ?", [days[0], days[-1]])
        LIMIT_DAYS.insert(db, sorted(row for row in new if days[0] <= row[0] <= days[-1]))


def _logbook(db: Connection) -> Logbook:
    hours: DailyHours = {}
    for query in ("SELECT day, aircraft, flown_hours FROM fleet_days", "FROM actual_hours"):
        hours |= {(day, name): amount for day, name, amount in db.execute(query).fetchall()}
    checks = db.execute(f"SELECT {MAINTENANCE.columns} FROM maintenance").fetchall()
    [(first_day,)] = db.execute("SELECT min(day) FROM days").fetchall()
    return Logbook.of(hours, tuple(Check(*row) for row in checks), first_day or date.max)


def _rows(db: Connection, first: date) -> Iterator[Row]:
    """A day under the thesis rules has no limits, but its hours are counted alike."""
    query = """SELECT day, aircraft, day_limit, coalesce(week_limit, 'inf'), month_limit, crews = 1
        FROM fleet_days WHERE day >= ? ORDER BY day"""
    leases = db.execute(query, [first]).fetchall()
    whole = _logbook(db) if leases else Logbook()
    for day, rows in groupby(leases, key=lambda row: row[0]):
        morning = whole.for_planning(day)
        evening = morning.after(day, whole.on(day))
        for _, name, *terms in rows:
            limits = CrewLimits(*terms)
            yield LIMIT_DAYS.row(
                day=day,
                aircraft=name,
                week_hours=evening.in_week(name, day, limits),
                days_flown=evening.days_flown(name, day),
                hours_to_check=evening.hours_to_check(name, day),
                check_expected=evening.check_expected(name, day),
                may_fly_minutes=limits.day and morning.allowance(name, day, limits)[0],
            )
