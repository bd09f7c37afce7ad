"""Runs of days, as the fleet and the operations files give them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.schema import in_wrong_order
from unhas_pipeline.inputs.tables.table import Table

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
