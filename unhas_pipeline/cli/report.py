"""`unhas report`."""

from datetime import date
from pathlib import Path

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("first", type=options.DAY, required=False)
@click.argument("last", type=options.DAY, required=False)
@click.option("--month", metavar="YYYY-MM", help="Give that month's accounts instead.")
@options.warehouse
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Default: report.html, or accounts-YYYY-MM.html, beside the warehouse.",
)
def report(
    first: date | None,
    last: date | None,
    month: str | None,
    warehouse: Path | None,
    output: Path | None,
) -> None:
    """Chart the trends from FIRST to LAST as one HTML page. An end left out is open.

    With --month, write the month's bills and indicators as a page and a workbook.
    """
    from unhas_pipeline.publishing.locations import paths_at
    from unhas_pipeline.reports.pages.trends import trends_page
    from unhas_pipeline.warehouse.database import snapshot

    options.require_order(first, last)
    path = paths_at(warehouse).warehouse
    if month is not None:
        if first:
            raise click.UsageError("Give days or --month, not both.")
        _write_accounts(path, month, output)
        return
    with snapshot(path) as db:
        page = trends_page(db, first or date.min, last or date.max)
    output = output or path.with_name("report.html")
    output.write_text(page, encoding="utf-8")
    click.echo(f"Report: {output}")
    click.echo("For a month's bills and indicators, add --month YYYY-MM.", err=True)


def _write_accounts(warehouse: Path, month: str, output: Path | None) -> None:
    from unhas_pipeline.reports.content.month import accounts_of, month_of
    from unhas_pipeline.reports.pages.month import month_page, month_workbook
    from unhas_pipeline.warehouse.database import snapshot
    from unhas_pipeline.warehouse.reading import published_day

    with snapshot(warehouse) as db:
        accounts = accounts_of(db, month_of(month))
        last = published_day(db, accounts.figures["last_day"])
    currency = last.problem.rules.currency if last else ""
    page = output or warehouse.with_name(f"accounts-{accounts.month:%Y-%m}.html")
    workbook = page.with_suffix(".xlsx")
    page = page.with_suffix(".html") if page.suffix.lower() == ".xlsx" else page
    page.write_text(month_page(accounts, currency), encoding="utf-8")
    workbook.write_bytes(month_workbook(accounts))
    for warning in accounts.warnings:
        click.echo(f"Warning: {warning}")
    click.echo(f"Page: {page}\nWorkbook: {workbook}")
