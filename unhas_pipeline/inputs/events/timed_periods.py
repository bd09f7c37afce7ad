"""Periods whose ends may have a time of day, in the date's cell or in a column of its own."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import GridRow
from unhas_pipeline.inputs.network.periods import Period, period_columns
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.heading import Fit, by_headings
from unhas_pipeline.inputs.tables.table import Form, TableReader

_MINUTE = timedelta(minutes=1)
_DAYS = tuple(
    replace(column, read=moments.stamp)
    for column in period_columns("from,from date", "to,to date", required=True)
)
_TIMES = tuple(
    Column(name, "", moments.time_stamp, required=False, fallbacks=headings)
    for name, headings in (
        ("first_time", "start time,from time,time from,heure de début,heure début"),
        ("last_time", "end time,to time,time to,until time,time until,heure de fin,heure fin"),
    )
)


def read_timed(
    reader: TableReader, path: Path, subject: Column, *further: Column
) -> list[tuple[dict[str, Any], Period]]:
    """Read each row with its period. It is an error if the file has a fault."""
    table = reader.read(path, (subject, *_DAYS, *further, *_TIMES), form=Form(_fit))
    found, faulty = [], {fault.row for fault in table.faults}
    for number, row in table.rows.items():
        try:
            found += [] if number in faulty else [(row, _period(number, row, reader.time_zone))]
        except ValueError as error:
            table.faults.append(Fault(path, number, str(error)))
    if table.faults:
        raise InputError(table.faults)
    return found


def _fit(headings: list[str], below: Sequence[GridRow], columns: Sequence[Column]) -> Fit:
    """Judge a header row.

    With no column of dates beside it, a "Start time" has the date as well.
    """
    fits = (by_headings(headings, below, c) for c in (columns, columns[: -len(_TIMES)]))
    return min(fits, key=lambda fit: len(fit.missing))


def _period(number: int, row: dict[str, Any], zone: str) -> Period:
    period = Period(row=number)
    if begins := _moment(row, "first", zone):
        period = replace(period, first=begins.date(), begins=_minutes(begins))
    if ends := _moment(row, "last", zone):
        period = replace(period, last=(ends - _MINUTE).date(), ends=_minutes(ends - _MINUTE) + 1)
    if begins and ends and ends <= begins:
        if period.last < period.first:
            raise ValueError("last_day is before first_day")
        raise ValueError(f"ends at {ends:%H:%M}, which is not after it begins at {begins:%H:%M}")
    return period


def _moment(row: dict[str, Any], end: str, zone: str) -> datetime | None:
    """Read one end of a row's period, in local time.

    At the last end, no time, 23:59 and midnight all mean the end of the day.
    """
    dated, timed = row[f"{end}_day"], row[f"{end}_time"]
    if timed and not dated:
        raise ValueError(f"has a {end}_time but no {end}_day")
    if not dated or (end == "last" and dated.day == date.max):
        return None
    if timed and (timed.day not in (None, dated.day) or dated.minutes not in (None, timed.minutes)):
        raise ValueError(f"{end}_day and {end}_time disagree")
    minutes, given_in = (timed.minutes, timed.zone or dated.zone) if timed else dated[1:]
    if end == "last" and minutes in (0, MINUTES_PER_DAY - 1):
        minutes = MINUTES_PER_DAY
    if minutes is None:
        minutes, given_in = MINUTES_PER_DAY if end == "last" else 0, None
    return moments.local(datetime.combine(dated.day, time()) + minutes * _MINUTE, given_in, zone)


def _minutes(moment: datetime) -> int:
    return 60 * moment.hour + moment.minute
