"""Each aircraft's running hours: its bill, and the limits on its crews and its maintenance."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from unhas_pipeline.domain.leases import DailyHours, Terms, month_hours
from unhas_pipeline.domain.logbook import Check, CrewLimits, Logbook
from unhas_pipeline.warehouse.relations import Connection, Row
from unhas_pipeline.warehouse.tables import LEDGER, LIMIT_DAYS, MAINTENANCE


def _flown_hours(db: Connection, first: date, last: date) -> DailyHours:
    """The hours of the legs flown from the start of one day's month up to another day."""
    query = "SELECT day, aircraft, flown_hours FROM fleet_days WHERE day BETWEEN ? AND ?"
    rows = db.execute(query, [first.replace(day=1), last]).fetchall()
    return {(day, aircraft): hours for day, aircraft, hours in rows}


def rewrite_ledger(db: Connection, first: date = date.min, last: date = date.max) -> None:
    """Bring it in step with hours that have changed on days from the first to the last."""
    span = "day >= ? AND date_trunc('month', day) <= ?"
    leases = db.execute(
        f"""SELECT day, aircraft, coalesce(mgh_hours, 0), hourly_rate, extra_hour_rate,
            fuel_cost_per_hour FROM fleet_days WHERE {span} ORDER BY day, aircraft""",
        [first, last],
    ).fetchall()
    reported = db.execute("SELECT day, aircraft, hours FROM actual_hours").fetchall()
    daily = _flown_hours(db, first, leases[-1][0] if leases else first)
    daily |= {(day, aircraft): hours for day, aircraft, hours in reported}
    so_far = {day: month_hours(daily, day, including=True) for day in {row[0] for row in leases}}
    query = f"""SELECT day, aircraft, sum(fees) OVER (
        PARTITION BY aircraft, date_trunc('month', day) ORDER BY day)
        FROM fleet_days WHERE {span}"""
    rows_of_fees = db.execute(query, [first.replace(day=1), last]).fetchall()
    fees = {(day, aircraft): amount for day, aircraft, amount in rows_of_fees}
    rows = []
    for day, aircraft, *terms in leases:
        hours = so_far[day][aircraft]
        bill = Terms(*terms).bill(hours, fees[day, aircraft])
        rows.append(
            LEDGER.row(
                day=day,
                aircraft=aircraft,
                hours=daily[day, aircraft],
                month_hours=hours,
                bill=bill.total,
                **bill._asdict(),
            )
        )
    db.execute(f"DELETE FROM ledger WHERE {span}", [first, last])
    LEDGER.insert(db, rows)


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
