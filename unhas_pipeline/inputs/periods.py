"""Runs of days, as the fleet and the operations files give them."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from unhas_pipeline.inputs.tables import moments
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.schema import in_wrong_order

PERIOD_RULES = {"last_day is before first_day": in_wrong_order("first_day", "last_day")}


@dataclass(frozen=True)
class Period:
    """Both ends are included."""

    first: date = date.min
    last: date = date.max

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last


def period_columns(first_headings: str, last_headings: str, required: bool) -> tuple[Column, ...]:
    """The two columns of a period. An empty cell leaves that end open."""
    return (
        Column("first_day", f"start,start date,{first_headings}", moments.day, required, True),
        Column("last_day", f"end,end date,until,{last_headings}", moments.day, required, True),
    )


def period_of(row: dict[str, Any]) -> Period:
    """The period in a row."""
    return Period(row["first_day"] or date.min, row["last_day"] or date.max)
