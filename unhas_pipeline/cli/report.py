"""`unhas report`."""

from datetime import date
from pathlib import Path

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("first", type=options.DAY, required=False)
@click.argument("last", type=options.DAY, required=False)
@options.warehouse
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Default: report.html beside the warehouse.",
)
def report(
    first: date | None, last: date | None, warehouse: Path | None, output: Path | None
) -> None:
    """Chart the trends from FIRST to LAST as one HTML page. An end left out is open."""
    from unhas_pipeline.publishing.locations import site_at
    from unhas_pipeline.reports.pages.trends import trends_page
    from unhas_pipeline.warehouse.database import snapshot

    options.require_order(first, last)
    path = site_at(warehouse).warehouse
    with snapshot(path) as db:
        page = trends_page(db, first or date.min, last or date.max)
    output = output or path.with_name("report.html")
    output.write_text(page, encoding="utf-8")
    click.echo(f"Report: {output}")
