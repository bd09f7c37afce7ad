"""`unhas plan`."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("first", type=options.DAY, required=False)
@click.argument("last", type=options.DAY, required=False)
@options.data
@options.warehouse
@options.choice_flags
@options.search_flags
@click.option(
    "--bound",
    "bound_seconds",
    type=float,
    metavar="SECONDS",
    help="Spend this long a day on proving a lower bound.",
)
@click.option("--keep", is_flag=True, help="Change a published plan as little as possible.")
@click.option(
    "--from",
    "from_minute",
    type=options.TIME,
    metavar="HH:MM",
    help="Plan the rest of a published day. Legs that left before this local time stand.",
)
def plan(
    first: date | None,
    last: date | None,
    data: Path | None,
    warehouse: Path | None,
    keep: bool,
    from_minute: int | None,
    **flags: Any,
) -> None:
    """Plan and publish days.

    With no days, plan each one that is missing or stale, up to the last with requests; a stale day
    keeps its plan where it can. FIRST alone, or FIRST to LAST, plans those days afresh. Once a day
    has begun, only --from changes its flights.
    """
    options.require_order(first, last)
    if from_minute is not None and (first is None or last not in (None, first)):
        raise click.UsageError("--from takes one day, as in: unhas plan 2015-04-13 --from 11:00")
    keep = keep or first is None or from_minute is not None
    from unhas_pipeline.assets.dispatch import Dispatcher

    with Dispatcher() as dispatcher:  # Dagster starts while the rest is imported
        from unhas_pipeline.cli.planning import plan_and_publish

        plan_and_publish(
            dispatcher, first, last, data, warehouse, keep, from_minute, options.given(flags)
        )
