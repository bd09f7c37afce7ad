"""What the commands that publish nothing have in common."""

from datetime import date
from pathlib import Path

import click

from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.locations import site_at
from unhas_pipeline.pipeline.rehearsal import Rehearsal
from unhas_pipeline.warehouse.database import snapshot


def rehearse(warehouse: Path | None, first: date, *folders: DataFolder) -> list[Rehearsal]:
    """A rehearsal of each folder from the warehouse's state, saying so if that is incomplete."""
    with snapshot(site_at(warehouse).warehouse, missing_ok=True) as db:
        rehearsals = [Rehearsal(folder, db, first) for folder in folders]
    if rehearsals[0].lacks_day_before:
        click.echo(
            f"Note: the day before {first} is not published, so nobody is carried over.", err=True
        )
    return rehearsals
