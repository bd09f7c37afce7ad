"""What the commands that publish nothing have in common."""

from datetime import date
from pathlib import Path

import click

from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.locations import paths_at
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.warehouse.database import snapshot


def rehearse(warehouse: Path | None, first: date, *folders: DataFolder) -> list[Rehearsal]:
    """A rehearsal of each folder from the warehouse's state, saying so if that is incomplete."""
    paths = paths_at(warehouse)
    with snapshot(paths.warehouse, missing_ok=True) as db:
        rehearsals = [Rehearsal(folder, paths, db, first) for folder in folders]
    for caveat in rehearsals[0].handover.caveats:
        click.echo(f"Note: {caveat}", err=True)
    return rehearsals
