"""A month's accounts as a page and as a workbook."""

from unhas_pipeline.reports.content.month import Accounts
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.papers.spreadsheets import Tab, plain_workbook

_BY_AIRCRAFT = ("Invoice lines", "Legs")


def month_page(accounts: Accounts, currency: str) -> str:
    """Write a month's accounts as one self-contained page."""
    return render("month.html", accounts=accounts, currency=currency)


def month_workbook(accounts: Accounts) -> bytes:
    """A sheet for each table of the page, and one for its warnings."""
    tabs = {title: Tab(sheet, title in _BY_AIRCRAFT) for title, sheet in accounts.sheets.items()}
    if accounts.warnings:
        tabs["Warnings"] = Tab(Sheet(["warning"], [[text] for text in accounts.warnings]))
    return plain_workbook(tabs, accounts.title, accounts.figures["last_day"])
