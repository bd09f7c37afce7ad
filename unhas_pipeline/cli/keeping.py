"""`unhas forget`, `unhas backup` and `unhas restore`."""

import getpass
from datetime import date
from functools import partial
from pathlib import Path

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.words import counted


@click.command()
@click.option("--before", type=options.DAY, help="Erase the names of all days before this one.")
@click.option("--booking", metavar="REFERENCE", help="Erase the names of one booking.")
@options.data
@options.warehouse
def forget(
    before: date | None, booking: str | None, data: Path | None, warehouse: Path | None
) -> None:
    """Erase passengers' names from all that the planner wrote. Counts, records and costs stay."""
    if (before is None) == (not (booking or "").strip()):
        raise click.UsageError("Give either --before or --booking.")
    from unhas_pipeline.inputs.folder import DataFolder
    from unhas_pipeline.publishing import forgetting
    from unhas_pipeline.publishing.locations import data_path, paths_at
    from unhas_pipeline.warehouse.store import open_store

    erasure = forgetting.Erasure(before or date.min, (booking or "").strip())
    opener = partial(open_store, paths_at(warehouse), _say_waiting)
    done = forgetting.forget(DataFolder(data_path(data)), opener, erasure, getpass.getuser())
    if not done.names:
        click.echo("No such names were found." + " Is the reference right?" * bool(booking))
    else:
        click.echo(f"Erased {counted(done.names, 'name')} from the register and the papers.")
    if done.own_files:
        click.echo("These files are your own, and still have such names. Erase them there too:")
        click.echo("\n".join(f"  {path}" for path in done.own_files))
    click.echo(
        "Backups, folders restored from them, and downloaded or printed papers keep their names."
    )


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@options.data
@options.warehouse
def backup(file: Path, data: Path | None, warehouse: Path | None) -> None:
    """Write the data folder, the warehouse and the papers to one FILE, even while the desk runs."""
    from unhas_pipeline.inputs.folder import DataFolder
    from unhas_pipeline.publishing.backups import back_up
    from unhas_pipeline.publishing.locations import data_path, paths_at
    from unhas_pipeline.warehouse.store import open_store

    if not file.parent.is_dir():
        raise click.UsageError(f"There is no folder {file.parent}.")
    folder = DataFolder(data_path(data), use_settings=False)
    back_up(folder.path, partial(open_store, paths_at(warehouse), _say_waiting), file)
    click.echo(f"Backup: {file}\nIt has passengers' names, so keep it where only you can read it.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
def restore(file: Path, directory: Path) -> None:
    """Make the new working folder DIR from a backup, with its names, promises and drafts."""
    from unhas_pipeline.publishing import backups

    backups.restore(file, directory)
    click.echo(f"{directory} is as it was at the backup. To go on:\n  cd {directory} && unhas ui")


def _say_waiting() -> None:
    click.echo("Waiting for another run.", err=True)
