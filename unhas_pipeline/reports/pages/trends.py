"""The report on a range of days."""

from datetime import date

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.charts.canvas import svg
from unhas_pipeline.reports.charts.plots import bars_by_name, by_day
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.warehouse.database import Connection

_DAYS = """SELECT day, days.cost, days.flown, spilled, cost_per_passenger,
        100 * load_factor AS load_factor_pct, 100 * share_on_day AS flown_on_day_pct
    FROM days JOIN daily_costs USING (day) LEFT JOIN service_level USING (day)
    WHERE day BETWEEN ? AND ? ORDER BY day"""
_HOURS = """SELECT aircraft, sum(hours) FROM utilisation
    WHERE day BETWEEN ? AND ? GROUP BY 1 ORDER BY 2 DESC, 1"""
_WAITS = """SELECT origin || '-' || destination, sum(days_waited) FROM request_outcomes
    WHERE requested_day BETWEEN ? AND ? AND days_waited > 0
    GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 12"""
_TITLES = (
    "Cost",
    "Passengers flown",
    "Passengers who wait",
    "Cost per passenger",
    "Load factor, %",
    "Flown on the day asked, %",
)


def trends_page(db: Connection, first: date, last: date) -> str:
    """A self-contained page of charts for the published flying days in a range."""
    table = Sheet.fetched(db.execute(_DAYS, [first, last]))
    if not table.rows:
        raise UnhasError("No flying day is published in that range.")
    days, *series = zip(*table.rows, strict=True)
    charts = {
        title: svg(by_day(days, values), title)
        for title, values in zip(_TITLES, series, strict=True)
    }
    for title, query in (("Hours flown", _HOURS), ("Passenger-days waited, by route", _WAITS)):
        if rows := db.execute(query, [first, last]).fetchall():
            charts[title] = svg(bars_by_name(rows), title)
    stale = db.execute("SELECT day FROM days WHERE stale AND day BETWEEN ? AND ?", [first, last])
    totals = [sum(values) for values in series[:3]]
    return render(
        "trends.html", days=days, totals=totals, charts=charts, table=table, stale=stale.fetchall()
    )
