"""`unhas ui`."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import click

from unhas_pipeline import bundled
from unhas_pipeline.cli import options
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.locations import DATA_VARIABLE, WAREHOUSE_VARIABLE, data_path, site_at
from unhas_pipeline.warehouse.database import snapshot

_LOOPBACK = "127.0.0.1"


@click.command()
@options.data
@options.warehouse
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True, metavar="N")
def ui(data: Path | None, warehouse: Path | None, port: int) -> int:
    """Start the Dagster UI on this machine only, with the daemon that runs the nightly schedule."""
    from unhas_pipeline.assets.history import dagster_home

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
    click.echo(f"The UI will be at http://{_LOOPBACK}:{port}. Ctrl-C stops it.")
    command = [sys.executable, "-m", "dagster", "dev", "--host", _LOOPBACK, "--port", str(port)]
    command += ["--workspace", str(bundled("workspace.yaml")), "--log-level", "warning"]
    # Started in the background, we inherit an ignored SIGINT, and Dagster would ignore SIGTERM too.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if os.name != "nt":  # take this process's place, so that a service manager's signals arrive
        os.execv(sys.executable, command)
    return subprocess.call(command)
