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
@click.option(
    "--schedule",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Fly this weekly schedule.",
)
@click.option("--no-schedule", is_flag=True, help="Plan freely, without the weekly schedule.")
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
    schedule: Path | None,
    no_schedule: bool,
    data: Path | None,
    warehouse: Path | None,
    **flags: Any,
) -> None:
    """Plan days as they are and with a change, side by side. Nothing is published.

    A published day is taken as it is. The first five options make the change, and the first three
    may be repeated. The others hold for all that is planned; the effort is that of the published
    plan, or else 0.3, unless given.
    """
    options.require_order(first, last)
    if not (without or close or settings or schedule or no_schedule):
        raise click.UsageError(
            "Say what changes, with --without, --close, --set, --schedule or --no-schedule."
        )
    if schedule and no_schedule:
        raise click.UsageError("Give --schedule or --no-schedule, not both.")
    from unhas_pipeline.cli.comparing import compare_days
    from unhas_pipeline.inputs.what_if import Supposition

    supposed = Supposition(without, close, schedule, no_schedule)
    compare_days(first, last or first, supposed, settings, data, warehouse, options.given(flags))
