"""`unhas what-if`."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options


@click.command("what-if")
@click.argument("first", type=options.DAY)
@click.argument("last", type=options.DAY, required=False)
@click.option("--without", multiple=True, metavar="AIRCRAFT", help="Leave an aircraft out.")
@click.option("--close", multiple=True, metavar="AIRPORT", help="Close an airport.")
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="Change a setting.")
@options.data
@options.warehouse
@options.choice_flags
@options.search_flags
def what_if(
    first: date,
    last: date | None,
    without: tuple[str, ...],
    close: tuple[str, ...],
    settings: tuple[str, ...],
    data: Path | None,
    warehouse: Path | None,
    **flags: Any,
) -> None:
    """Plan days as they are and with a change, side by side. Nothing is published.

    A published day is taken as it is. The first three options make the change, and may be
    repeated. The others hold for all that is planned; the effort is that of the published plan, or
    else 0.3, unless given.
    """
    options.require_order(first, last)
    if not (without or close or settings):
        raise click.UsageError("Say what changes, with --without, --close or --set.")
    from unhas_pipeline.cli.comparing import compare_days

    compare_days(
        first, last or first, without, close, settings, data, warehouse, options.given(flags)
    )
