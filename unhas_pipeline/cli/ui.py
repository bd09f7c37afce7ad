"""`unhas ui`."""

import os
from pathlib import Path

import click

from unhas_pipeline.cli import options


@click.command()
@options.data
@options.warehouse
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True, metavar="N")
def ui(data: Path | None, warehouse: Path | None, port: int) -> None:
    """Serve the Dagster UI and the published days on this machine only, and plan every night."""
    from unhas_pipeline.assets.history import dagster_home
    from unhas_pipeline.inputs.folder import DataFolder
    from unhas_pipeline.pipeline.locations import (
        DATA_VARIABLE,
        WAREHOUSE_VARIABLE,
        data_path,
        site_at,
    )
    from unhas_pipeline.reports.names import PUBLISHED_URL
    from unhas_pipeline.serving.services import LOOPBACK, require_free, run_services
    from unhas_pipeline.warehouse.database import snapshot

    require_free(port)
    folder, site = DataFolder(data_path(data).resolve()), site_at(warehouse)
    with snapshot(site.warehouse, missing_ok=True):  # refuses a file that this release cannot use
        home = dagster_home(site.state).resolve()
    os.environ.update(
        {
            "DAGSTER_HOME": str(home),
            DATA_VARIABLE: str(folder.path),
            WAREHOUSE_VARIABLE: str(site.warehouse),
        }
    )
    settings = folder.settings
    click.echo(f"Data: {folder.path}\nWarehouse: {site.warehouse}")
    click.echo(f"Tomorrow is planned at {settings.plan_at:%H:%M} {settings.timezone} time.")
    click.echo(f"The UI will be at http://{LOOPBACK}:{port}. Ctrl-C stops it.")
    click.echo(f"The published days will be at http://{LOOPBACK}:{port}{PUBLISHED_URL}/")
    run_services(port)
