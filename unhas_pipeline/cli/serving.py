"""The work of `unhas ui`."""

import os
import shutil
import signal
from contextlib import suppress
from functools import partial
from pathlib import Path

import click
import dagster as dg

from unhas_pipeline import bundled
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.internals import webserver
from unhas_pipeline.assets.jobs import approve
from unhas_pipeline.assets.logins import with_login
from unhas_pipeline.assets.services import services, sole_server
from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.domain.progress import silent
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.locations import (
    DATA_VARIABLE,
    WAREHOUSE_VARIABLE,
    close_names,
    data_path,
    paths_at,
)
from unhas_pipeline.reports.names import DESK_URL, PUBLISHED_URL
from unhas_pipeline.solver.planner import load_solver
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.web.context import Desk
from unhas_pipeline.web.guards import LOGIN
from unhas_pipeline.web.published import published_routes
from unhas_pipeline.web.routes import desk_routes
from unhas_pipeline.web.server import LOOPBACK, require_free, serve, whole_port


def serve_ui(data: Path | None, warehouse: Path | None, port: int) -> None:
    """Run Dagster's services and our pages until a signal stops them."""
    require_free(port)
    paths = paths_at(warehouse)
    folder = DataFolder(_own_folder(data_path(data), paths).resolve())
    with snapshot(paths.warehouse, missing_ok=True):  # refuses a file that this release cannot use
        home = dagster_home(paths.state).resolve()
    variables = {
        "DAGSTER_HOME": home,
        DATA_VARIABLE: folder.path,
        WAREHOUSE_VARIABLE: paths.warehouse,
    }
    with suppress(KeyboardInterrupt), sole_server(paths):
        os.environ.update({name: str(path) for name, path in variables.items()})
        close_names(folder.path, paths)
        _announce(folder, paths, port)
        _serve(folder, paths, port)


def _own_folder(data: Path, paths: WarehousePaths) -> Path:
    """The desk writes to its data folder, so it never works on the installed sample.

    It gets a copy if the warehouse has the sample's days already, and else an empty folder.
    """
    if data != bundled("data") or Path("data").resolve() == data.resolve():
        return data
    if paths.warehouse.exists():
        shutil.copytree(data, "data", copy_function=shutil.copyfile, dirs_exist_ok=True)
    Path("data").mkdir(0o700, exist_ok=True)
    return Path("data")


def _announce(folder: DataFolder, paths: WarehousePaths, port: int) -> None:
    settings = folder.settings
    click.echo(f"The desk will be at http://{LOOPBACK}:{port}{DESK_URL}/")
    click.echo(f"Data: {folder.path}\nWarehouse: {paths.warehouse}")
    if folder.is_new:
        click.echo("There is no operation yet. Open the desk to try an example or to set one up.")
    else:
        click.echo(f"Tomorrow is planned at {settings.plan_at:%H:%M} {settings.timezone} time.")
    click.echo(f"Dagster's UI will be at http://{LOOPBACK}:{port}. Ctrl-C stops it.")
    click.echo(f"The published days will be at http://{LOOPBACK}:{port}{PUBLISHED_URL}/")


def _serve(folder: DataFolder, paths: WarehousePaths, port: int) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):  # in the background we inherit an ignored SIGINT
        signal.signal(stop, signal.default_int_handler)
    with (
        dg.DagsterInstance.get() as instance,
        services(instance, paths) as (workspace, watchdog),
        webserver(workspace, lambda tags: with_login(tags, LOGIN.get())) as app,
    ):
        backend, approver = DeskBackend(folder.path, paths), partial(approve, folder.path, paths)
        desk = Desk(backend, approver, folder.settings, watchdog.trouble)
        desk.warm_up(lambda: load_solver(silent))
        serve(whole_port(app, [*desk_routes(desk), *published_routes(desk)], desk.settings), port)
