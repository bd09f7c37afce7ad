"""The periods in a table's rows. An end may have a time of day, in its cell or beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.grids import GridRow
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.heading import Fit, by_headings
from unhas_pipeline.inputs.tables.schema import in_wrong_order
from unhas_pipeline.inputs.tables.table import Form, Table, TableReader

PERIOD_RULES = {"last_day is before first_day": in_wrong_order("first_day", "last_day")}


@dataclass(frozen=True)
class Period:
    """A run of days, with the first and the last included."""

    first: date = date.min
    last: date = date.max
    row: int | None = field(default=None, compare=False)
    """Where its file has it."""
    begins: int = 0
    """The minute of the first day from which it holds."""
    ends: int = MINUTES_PER_DAY
    """The minute of the last day at which it no longer holds."""

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def minutes_of(self, day: date) -> tuple[int, int]:
        """When it begins and ends on one of its days."""
        begins = self.begins if day == self.first else 0
        return begins, self.ends if day == self.last else MINUTES_PER_DAY

    def fills(self, day: date) -> bool:
        """Whether it holds for all of a day."""
        return day in self and self.minutes_of(day) == (0, MINUTES_PER_DAY)

    def cuts(self, day: date) -> bool:
        """Whether it holds for only part of a day."""
        return day in self and not self.fills(day)


def period_columns(first_headings: str, last_headings: str, required: bool) -> tuple[Column, ...]:
    """The two columns of a period. An empty cell leaves that end open."""
    ends = (
        ("first_day", f"start,start date,{first_headings}", "date de début,début,premier jour,du"),
        ("last_day", f"end,end date,until,{last_headings}", "date de fin,fin,dernier jour,au"),
    )
    return tuple(
        Column(name, other, moments.day, required, blank_allowed=True, fallbacks=french)
        for name, other, french in ends
    )


def with_periods(table: Table) -> list[tuple[dict[str, Any], Period]]:
    """Give each row with its period. It is an error if the table has a fault."""
    return [
        (row, Period(row["first_day"] or date.min, row["last_day"] or date.max, number))
        for number, row in zip(table.rows, table.checked(), strict=True)
    ]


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
