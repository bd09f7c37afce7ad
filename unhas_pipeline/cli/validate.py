"""`unhas validate`."""

from pathlib import Path

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.words import counted


@click.command()
@options.data
def validate(data: Path | None) -> int:
    """List every fault in the input files, and all that is passed over or doubtful."""
    from unhas_pipeline.cli.refusals import refuse_day
    from unhas_pipeline.cli.terminal import echo_lines
    from unhas_pipeline.inputs import validation
    from unhas_pipeline.publishing.locations import data_path

    path = data_path(data)
    faults, notes, requests = validation.validate(path, refuse_day)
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
