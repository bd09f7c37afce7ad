"""Reading dates and times of day."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from dateutil import parser

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.tables.cells import Habits
from unhas_pipeline.inputs.tables.grids import Cell

_YEAR_LAST = re.compile(r"(?:[A-Za-z]+,? )?(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\b")
_SERIAL_ZERO = date(1899, 12, 30)
_CLOCK = re.compile(
    r"(?:\d{4}-\d\d-\d\d[t ])?(\d\d?)(?: ?[:.h]? ?([0-5]\d)(?::[0-5]\d)?)?"
    r" ?(?:([ap])\.?m\.?|h|hrs|lt)?"
)


def day_first(cells: Iterable[Cell]) -> bool | None:
    """Whether a table puts the day before the month, if its dates show one order only."""
    shapes = [shape for cell in cells if (shape := _YEAR_LAST.match(str(cell)))]
    orders = {int(s[1]) > 12 for s in shapes if max(int(s[1]), int(s[3])) > 12}
    return orders.pop() if len(orders) == 1 else None


def day(cell: Cell, habits: Habits) -> date:
    """A date. One like 04/05/2015 is read only where something settles its order."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    spelling = str(cell)
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", spelling):
        return _SERIAL_ZERO + timedelta(int(float(spelling)))
    shape = _YEAR_LAST.match(spelling)
    orders = [False] if not shape else [True] if shape[2] == "." else [True, False]
    readings = {order: _parse(spelling, order) for order in orders}
    if len(set(readings.values())) == 1:
        return readings[orders[0]]
    if habits.expected_day and habits.expected_day in readings.values():
        return habits.expected_day
    if habits.day_first is None:
        raise ValueError(
            f"could be {readings[True]} or {readings[False]}; write it so, or set `date_order`"
        )
    return readings[habits.day_first]


def _parse(spelling: str, day_comes_first: bool) -> date:
    """Parse with two different defaults, which agree only if the text leaves nothing out."""
    try:
        days = {
            parser.parse(spelling, default=default, dayfirst=day_comes_first, ignoretz=True).date()
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
        }
    except (ValueError, OverflowError):
        days = set()
    if len(days) != 1 or not 1970 <= min(days).year < 2200 or re.fullmatch(r"\d{1,7}", spelling):
        raise ValueError("is not a date such as 2015-04-13")
    return days.pop()


def time_of_day(cell: Cell, _: Habits) -> int:
    """Minutes after midnight, from 08:30, 8.30, 0830, 8h30, 8:30 am or a spreadsheet's time."""
    if isinstance(cell, datetime | time):
        return round(60 * cell.hour + cell.minute + cell.second / 60)
    if isinstance(cell, timedelta) and timedelta(0) <= cell <= timedelta(1):
        return round(cell.total_seconds() / 60)
    if re.fullmatch(r"0[.,]\d+", str(cell)):
        return round(float(str(cell).replace(",", ".")) * MINUTES_PER_DAY)
    whole = isinstance(cell, float) and cell.is_integer()
    shape = _CLOCK.fullmatch(f"{cell:.0f}" if whole else str(cell).lower())
    if shape and (isinstance(cell, str) or whole):
        hour = int(shape[1])
        if shape[3] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if shape[3] == "p" else 0)
        if (minutes := 60 * hour + int(shape[2] or 0)) <= MINUTES_PER_DAY:
            return minutes
    raise ValueError("is not a time of day such as 08:30")
