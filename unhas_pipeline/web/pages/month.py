"""The month's accounts."""

from datetime import date

from starlette.responses import Response

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.content.month import Accounts, accounts_of, month_of
from unhas_pipeline.reports.pages.month import month_workbook
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.reading import published_months
from unhas_pipeline.web.visits import Visit

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(visit: Visit) -> Response:
    """Show the accounts of the month asked for, or else of the last that has a published day."""
    if not visit.desk.overview.statuses():
        return visit.page("a_month.html", accounts=None)
    accounts, months = _accounts(visit)
    spelt, place = ["", *(f"{month:%Y-%m}" for month in months), ""], months.index(accounts.month)
    return visit.page(
        "a_month.html",
        accounts=accounts,
        currency=visit.desk.overview.folder().settings.currency,
        earlier=spelt[place],
        later=spelt[place + 2],
    )


def workbook(visit: Visit) -> Response:
    """Download the same accounts as a workbook."""
    accounts, _ = _accounts(visit)
    return visit.download(f"accounts-{accounts.month:%Y-%m}.xlsx", month_workbook(accounts), _XLSX)


def _accounts(visit: Visit) -> tuple[Accounts, list[date]]:
    with snapshot(visit.office.site.warehouse, missing_ok=True) as db:
        if not (months := published_months(db)):
            raise UnhasError("There are no accounts until a day is published.")
        return accounts_of(db, month_of(visit["month"]) if visit["month"] else months[-1]), months
