"""The index of the published days."""

from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from unhas_pipeline.reports import names
from unhas_pipeline.reports.names import papers_in
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.warehouse.database import Connection

_DAYS = """SELECT day, rest_day, stale, inputs_changed, flown, days.spilled, days.cost,
        max(version), arg_max(published_at, version)
    FROM days JOIN plans USING (day) GROUP BY ALL ORDER BY day DESC"""


class _Day(NamedTuple):
    day: date
    rest_day: bool
    stale: bool
    inputs_changed: bool
    flown: int
    spilled: int
    cost: float
    version: int
    issued: datetime


def days_page(db: Connection, published: Path, drafts: Path, currency: str) -> str:
    """The latest day first, with links from the top of `published/`."""
    days = [_Day(*row) for row in db.execute(_DAYS).fetchall()]
    papers = {entry.day: papers_in(published / str(entry.day)) for entry in days}
    waiting = sorted(notice.parent.name for notice in drafts.glob(f"[!.]*/{names.DRAFT}"))
    return render(
        "days.html", days=days, papers=papers, drafts=waiting, names=names, currency=currency
    )
