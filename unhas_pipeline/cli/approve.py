"""`unhas approve`."""

from datetime import date
from pathlib import Path

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("day", type=options.DAY)
@click.option("--by", "name", required=True, metavar="NAME", help="Who answers for the plan.")
@options.data
@options.warehouse
def approve(day: date, name: str, data: Path | None, warehouse: Path | None) -> None:
    """Publish a day's latest draft as it is, unless what it was made from has changed."""
    if not name.strip():
        raise click.UsageError("--by needs a name.")
    from unhas_pipeline.cli.planning import approve_day

    approve_day(day, name, data, warehouse)
