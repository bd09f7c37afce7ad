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
    from unhas_pipeline.inputs.defaults import changed_defaults
    from unhas_pipeline.inputs.folder import DataFolder
    from unhas_pipeline.publishing.locations import data_path, paths_at
    from unhas_pipeline.warehouse.database import snapshot
    from unhas_pipeline.warehouse.reading import kept_defaults

    path, paths = data_path(data), paths_at(warehouse)
    with ExitStack() as stack:
        db = None
        try:
            db = (
                stack.enter_context(snapshot(paths.warehouse)) if paths.warehouse.exists() else None
            )
        except (UnhasError, OSError) as error:
            click.echo(f"Note: the files are judged without the warehouse. {error}")
        faults, notes, requests = validation.validate(path, Refusals(paths, db))
        folder = None if faults else DataFolder(path)
        advice = changed_defaults(folder, kept_defaults(db)) if folder and db else ()
    echo_lines((note for note in notes if note.harmless), "Note: ")
    echo_lines((note for note in notes if not note.harmless), "Warning: ")
    echo_lines(advice, "Warning: ")
    echo_lines(faults, "Fault: ")
    if folder is None:
        click.echo(f"{counted(len(faults), 'fault')} in {path}.")
        return 1
    passengers = counted(sum(request.passengers for request in requests), "passenger")
    if cargo := sum(request.cargo_kg for request in requests):
        passengers += f" and {round(cargo, 1):,.10g} kg of cargo"
    days = counted(len({request.requested_day for request in requests}), "day")
    click.echo(
        f"No faults in {path}: {passengers} in {counted(len(requests), 'request')} on {days}."
    )
    settings = folder.settings
    click.echo(f"Plans keep the {settings.rule_set} rules, by the clock of {settings.timezone}.")
    return 0
