"""A month's accounts as tables. Each figure is read from a view, and only rounded here."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.wording import Exact, ExpectedHours, Hours, Rate
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.reading import published_months

_CENTS = "CAST(round(CAST({} AS DECIMAL(38, 6)), 2) AS DOUBLE)"
"""Rounds as an invoice does, with half a cent going up."""
_CHARGES = {
    name: _CENTS.format(name) for name in ("guaranteed_cost", "extra_cost", "fuel_cost", "fees")
}
_ROUNDING = f"""(SELECT month, aircraft, {" + ".join(_CHARGES.values())} - bill AS rounding
    FROM monthly_bill)"""
"""What a bill gains or loses when it is the sum of its lines in whole cents."""
_TABLES = {
    "Bills": f"""SELECT aircraft, guaranteed_hours, used_hours + extra_hours AS flown_hours,
        unused_hours, extra_hours, {", ".join(f"{sql} AS {n}" for n, sql in _CHARGES.items())},
        bill + rounding AS bill FROM monthly_bill JOIN {_ROUNDING} USING (month, aircraft)
        WHERE month = ? ORDER BY aircraft""",
    "Invoice lines": f"""SELECT aircraft, line, hours, rate, {_CENTS.format("amount")} AS amount
        FROM invoice_lines WHERE month = ? ORDER BY aircraft, position""",
    "Legs": """SELECT aircraft, day, flight_number AS flight, origin, destination,
        strftime(departure, '%H:%M') AS departure, strftime(arrival, '%H:%M') AS arrival, hours,
        fees, CASE WHEN recorded THEN 'yes' ELSE 'no' END AS recorded
        FROM billed_legs WHERE month = ? ORDER BY aircraft, day, leg""",
    "Nights away": """SELECT aircraft, day, ends_at AS airport, night AS why FROM fleet_days
        WHERE date_trunc('month', day) = ? AND night IS NOT NULL ORDER BY aircraft, day""",
    "Scheduled flights": """SELECT flight, times_flown, times_skipped, times_on_other_aircraft,
        stops_left_out, passengers, 100 * load_factor AS load_pct, cost, cost_per_passenger,
        left_behind FROM monthly_schedule WHERE month = ? ORDER BY flight""",
    "Month end": f"""SELECT * EXCLUDE (month, rounding) REPLACE (bill + rounding AS bill)
        FROM expected_bill JOIN {_ROUNDING} USING (month, aircraft)
        WHERE month = ? ORDER BY unused_cost DESC, aircraft""",
    "Organisations": """SELECT coalesce(nullif(organisation, ''), 'not given') AS organisation,
        * EXCLUDE (month, organisation) FROM monthly_organisations
        WHERE month = ? ORDER BY passengers DESC, 1""",
    "Delays": """SELECT reason, legs, minutes FROM delay_reasons
        WHERE month = ? ORDER BY minutes DESC, reason""",
}
_INDICATORS = {
    "bookings": "Bookings",
    "served_share": "Bookings served, %",
    "on_day_share": "Bookings served on the day asked, %",
    "passengers": "Passengers flown",
    "cargo_kg": "Cargo flown, kg",
    "evacuations": "Evacuations",
    "evacuees": "Evacuees",
    "load_factor": "Load factor, %",
    "passenger_km": "Passenger-kilometres, direct",
    "bill": "Bill so far",
    "expected_bill": "Expected bill",
    "cost": "Cost of the published days",
    "cost_per_passenger": "Cost per passenger",
    "cost_per_passenger_km": "Cost per passenger-kilometre",
    "fare": "Fare",
    "fare_income": "Fare income",
    "cost_recovery": "Cost recovery, %",
    "legs": "Legs",
    "recorded_legs": "Legs with a recorded take-off",
    "on_time_share": "On time, % of the recorded",
}


@dataclass(frozen=True)
class Accounts:
    """What the month's page and workbook show."""

    month: date
    figures: dict[str, Any]
    """Its row of `monthly_indicators`."""
    sheets: dict[str, Sheet]
    warnings: list[str]

    @property
    def title(self) -> str:
        """The title of the page and the workbook."""
        return f"Accounts for {self.month:%B %Y}"

    def of_aircraft(self, title: str, name: str) -> Sheet:
        """Give one aircraft's rows of a sheet."""
        sheet = self.sheets[title]
        return Sheet(sheet.columns[1:], [row[1:] for row in sheet.rows if row[0] == name])

    def hours_of_legs(self, name: str) -> Hours:
        """The sum of one aircraft's legs."""
        return Hours(sum(row[0] for row in self.of_aircraft("Legs", name).only(["hours"]).rows))  # type: ignore[misc]


def month_of(text: str) -> date:
    """The first day of a month that is spelt as YYYY-MM."""
    if re.fullmatch(r"\d{4}-\d\d?", text):
        with suppress(ValueError):
            return datetime.strptime(text, "%Y-%m").date()
    raise UnhasError(f"{text!r} is not a month such as 2015-04.")


def accounts_of(db: Connection, month: date) -> Accounts:
    """Read a month's accounts. If there are none, the error names the last month that has some."""
    row = Sheet.fetched(db.execute("FROM monthly_indicators WHERE month = ?", [month]))
    if not row.rows:
        months = published_months(db)
        others = f" The last month that has one is {months[-1]:%Y-%m}." if months else ""
        raise UnhasError(f"No day of {month:%B %Y} is published.{others}")
    figures: dict[str, Any] = dict(zip(row.columns, row.rows[0], strict=True))
    query = f"SELECT sum(rounding) FROM {_ROUNDING} WHERE month = ?"
    [(rounding,)] = db.execute(query, [month]).fetchall()
    bills = ["bill", "expected_bill", *([] if figures["flying_days_left"] else ["cost"])]
    figures |= {name: figures[name] + rounding for name in bills if rounding}
    indicators = [
        (label, _exact(figures[name] * (100 if "%" in label else 1)), name)
        for name, label in _INDICATORS.items()
        if figures[name] is not None
    ]
    sheets = {"Indicators": Sheet(("indicator", "value", "column"), indicators)}
    for title, query in _TABLES.items():
        columns, rows = Sheet.fetched(db.execute(query, [month]))
        kinds = [_kind(title, column) for column in columns]
        sheets[title] = Sheet(columns, [[*map(_exact, row, kinds)] for row in rows])
    if not sheets["Scheduled flights"].rows:
        del sheets["Scheduled flights"]
    return Accounts(month, figures, sheets, [*_warnings(db, month)])


def _kind(title: str, column: str) -> type[Exact]:
    if column.endswith("hours"):
        return ExpectedHours if title == "Month end" else Hours
    return Rate if column == "rate" else Exact


def _exact(value: object, kind: type[Exact] = Exact) -> object:
    """Wrap a figure so that it is rounded only when shown, and a spreadsheet's sums stay exact."""
    return kind(round(value, 10) + 0.0) if isinstance(value, float) else value


def _warnings(db: Connection, month: date) -> Iterator[str]:
    query = """SELECT count(CASE WHEN stale OR inputs_changed THEN 1 END), min(day) FROM days
        WHERE date_trunc('month', day) = ?"""
    [(outdated, first)] = db.execute(query, [month]).fetchall()
    if outdated:
        yield f"The figures include {counted(outdated, 'day')} for which a new plan is needed."
    if first > month:
        yield (
            f"The days before {first} are not published. Their hours count only as far as "
            "actual_hours reports them, but the guarantees are those of the whole month."
        )
