"""`unhas validate`."""

from contextlib import ExitStack
from pathlib import Path

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted


@click.command()
@options.data
@options.warehouse
def validate(data: Path | None, warehouse: Path | None) -> int:
    """List every fault in the input files, and all that is passed over or doubtful."""
    from unhas_pipeline.cli.refusals import Refusals
    from unhas_pipeline.cli.terminal import echo_lines
    from unhas_pipeline.inputs import validation
    from unhas_pipeline.publishing.locations import data_path, site_at
    from unhas_pipeline.warehouse.database import snapshot

    path, site = data_path(data), site_at(warehouse)
    with ExitStack() as stack:
        db = None
        try:
            db = stack.enter_context(snapshot(site.warehouse)) if site.warehouse.exists() else None
        except (UnhasError, OSError) as error:
            click.echo(f"Note: the files are judged without the warehouse. {error}")
        faults, notes, requests = validation.validate(path, Refusals(site, db))
    echo_lines((note for note in notes if note.harmless), "Note: ")
    echo_lines((note for note in notes if not note.harmless), "Warning: ")
    echo_lines(faults, "Fault: ")
    if faults:
        click.echo(f"{counted(len(faults), 'fault')} in {path}.")
        return 1
    passengers = counted(sum(request.passengers for request in requests), "passenger")
    if cargo := sum(request.cargo_kg for request in requests):
        passengers += f" and {round(cargo, 1):,.10g} kg of cargo"
    days = counted(len({request.requested_day for request in requests}), "day")
    click.echo(
        f"No faults in {path}: {passengers} in {counted(len(requests), 'request')} on {days}."
    )
    return 0
