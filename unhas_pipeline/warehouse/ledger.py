"""The running hours and bill of each aircraft, worked out as the planner does it."""

from datetime import date

from unhas_pipeline.domain.leases import DailyHours, Terms, month_hours
from unhas_pipeline.warehouse.relations import Connection
from unhas_pipeline.warehouse.tables import LEDGER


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
