"""`unhas check`."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from unhas_pipeline.cli import options


@click.command()
@click.argument("day", type=options.DAY)
@click.argument("routes_file", metavar="ROUTES.csv", type=click.Path(path_type=Path))
@options.data
@options.warehouse
@click.option("--improve", is_flag=True, help="Search on from the routes and show the difference.")
@options.search_flags
def check(
    day: date,
    routes_file: Path,
    data: Path | None,
    warehouse: Path | None,
    improve: bool,
    **flags: Any,
) -> int:
    """Check a planner's own routes, and seat and time them. Nothing is published."""
    from unhas_pipeline.cli.checking import check_routes

    return check_routes(day, routes_file, data, warehouse, improve, options.given(flags))
