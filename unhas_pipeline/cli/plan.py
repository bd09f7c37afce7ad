"""`unhas plan`."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.clock import clock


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
@click.option(
    "--cheapest",
    is_flag=True,
    help="Fly the same passengers the cheapest way, not with the least change.",
)
@click.option(
    "--draft", is_flag=True, help="Store a draft to look at and approve. Publish nothing."
)
def plan(
    first: date | None,
    last: date | None,
    data: Path | None,
    warehouse: Path | None,
    keep: bool,
    from_minute: int | None,
    cheapest: bool,
    draft: bool,
    **flags: Any,
) -> None:
    """Plan and publish days, or draft them.

    With no days, plan each one that is missing or stale, up to the last with requests; a stale day
    keeps its plan where it can. FIRST alone, or FIRST to LAST, plans those days afresh. Once a day
    has begun, only --from changes its flights.
    """
    options.require_order(first, last)
    if from_minute is not None and (first is None or last not in (None, first)):
        raise click.UsageError("--from takes one day, as in: unhas plan 2015-04-13 --from 11:00")
    from unhas_pipeline.cli.planning import plan_days

    config: dict[str, Any] = {"keep": keep or cheapest, "cheapest": cheapest, "draft": draft}
    if from_minute is not None:
        config |= {"keep": True, "from": clock(from_minute)}
    plan_days(first, last, data, warehouse, options.given(flags), config)
