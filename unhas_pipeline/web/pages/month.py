"""The month's accounts."""

from datetime import date

from starlette.responses import Response

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.content.month import Accounts, accounts_of, month_of
from unhas_pipeline.reports.pages.month import month_workbook
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.reading import published_months
from unhas_pipeline.web.context import PageContext

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(context: PageContext) -> Response:
    """Show the accounts of the month asked for, or else of the last that has a published day."""
    if not context.desk.overview.statuses():
        return context.page("a_month.html", accounts=None)
    accounts, months = _accounts(context)
    spelt, place = ["", *(f"{month:%Y-%m}" for month in months), ""], months.index(accounts.month)
    return context.page(
        "a_month.html",
        accounts=accounts,
        currency=context.desk.overview.folder().settings.currency,
        earlier=spelt[place],
        later=spelt[place + 2],
    )


def workbook(context: PageContext) -> Response:
    """Download the same accounts as a workbook."""
    accounts, _ = _accounts(context)
    return context.download(
        f"accounts-{accounts.month:%Y-%m}.xlsx", month_workbook(accounts), _XLSX
    )


def _accounts(context: PageContext) -> tuple[Accounts, list[date]]:
    with snapshot(context.backend.paths.warehouse, missing_ok=True) as db:
        if not (months := published_months(db)):
            raise UnhasError("There are no accounts until a day is published.")
        return accounts_of(
            db, month_of(context["month"]) if context["month"] else months[-1]
        ), months
