"""`unhas study`."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("first", type=options.DAY)
@click.argument("last", type=options.DAY)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    metavar="DIR",
    help="Where the page, the new input files and the figures go.",
)
@options.data
@click.option(
    "--offers",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Aircraft that could be leased. Default: the data folder's offers file, if any.",
)
@click.option(
    "--target",
    "target_share",
    type=float,
    metavar="SHARE",
    help="The share to fly on the day asked. Default: 0.99.",
)
@click.option(
    "--budget",
    type=float,
    metavar="AMOUNT",
    help="The most that a month may cost. The strips' weekdays are then chosen too.",
)
@click.option(
    "--weekly", is_flag=True, default=None, help="Design a weekly schedule for the present fleet."
)
@options.repeatable_flags
@click.option("--celery", is_flag=True, help="Use the workers behind CELERY_BROKER_URL.")
def study(
    first: date,
    last: date,
    out: Path,
    data: Path | None,
    offers: Path | None,
    celery: bool,
    **flags: Any,
) -> None:
    """Find which fleet to lease, by playing these days' bookings with other fleets.

    With --budget, find the fleet and the weekly timetable that serve best for that money. With
    --weekly, design a weekly schedule, or improve the present one.

    Nothing is published. If it is stopped, the same command goes on from where it was.
    """
    options.require_order(first, last)
    from unhas_pipeline.cli.studying import run_study

    run_study(first, last, out, data, offers, options.given(flags), celery=celery)
