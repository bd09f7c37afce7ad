"""The work of `unhas ui`."""

import os
import signal
from contextlib import suppress
from functools import partial
from pathlib import Path

import click
import dagster as dg

from unhas_pipeline import bundled
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.internals import services
from unhas_pipeline.assets.jobs import approve
from unhas_pipeline.desk.office import Office
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.locations import (
    DATA_VARIABLE,
    WAREHOUSE_VARIABLE,
    data_path,
    site_at,
)
from unhas_pipeline.reports.names import DESK_URL, PUBLISHED_URL
from unhas_pipeline.solver.planner import load_solver
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.web.published import published_routes
from unhas_pipeline.web.routes import desk_routes
from unhas_pipeline.web.server import LOOPBACK, require_free, serve, whole_port
from unhas_pipeline.web.visits import Desk


def serve_ui(data: Path | None, warehouse: Path | None, port: int) -> None:
    """Run Dagster's services and our pages until a signal stops them."""
    require_free(port)
    folder, site = DataFolder(data_path(data).resolve()), site_at(warehouse)
    with snapshot(site.warehouse, missing_ok=True):  # refuses a file that this release cannot use
        home = dagster_home(site.state).resolve()
    paths = {"DAGSTER_HOME": home, DATA_VARIABLE: folder.path, WAREHOUSE_VARIABLE: site.warehouse}
    os.environ.update({name: str(path) for name, path in paths.items()})
    settings = folder.settings
    click.echo(f"The desk will be at http://{LOOPBACK}:{port}{DESK_URL}/")
    click.echo(f"Data: {folder.path}\nWarehouse: {site.warehouse}")
    click.echo(f"Tomorrow is planned at {settings.plan_at:%H:%M} {settings.timezone} time.")
    click.echo(f"Dagster's UI will be at http://{LOOPBACK}:{port}. Ctrl-C stops it.")
    click.echo(f"The published days will be at http://{LOOPBACK}:{port}{PUBLISHED_URL}/")
    for stop in (signal.SIGINT, signal.SIGTERM):  # in the background we inherit an ignored SIGINT
        signal.signal(stop, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        dg.DagsterInstance.get() as instance,
        services(instance, bundled("workspace.yaml")) as (app, daemon),
    ):
        desk = Desk(Office(folder.path, site), partial(approve, folder.path, site), settings)
        desk.warm_up(lambda: load_solver(silent))
        ours = [*desk_routes(desk), *published_routes(site)]
        serve(whole_port(app, ours, settings), port, lambda: daemon.poll() is None)
        raise UnhasError("Dagster's daemon has stopped, so no night would be planned. See above.")
