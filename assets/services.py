"""Dagster's code server and daemon, as `unhas ui` runs them."""

import json
import socket
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import dagster as dg
from filelock import FileLock, Timeout

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.store import WarehousePaths

from . import internals
from .reloading import reloading
from .tethered import ChildProcess
from .watchdog import Watchdog

_LOCATION, _DEFINITIONS = "unhas", "unhas_pipeline.assets.definitions"
_LOG_LEVEL = "--log-level=warning"


@contextmanager
def sole_server(paths: WarehousePaths) -> Iterator[None]:
    """Refuse a second `unhas ui` for a warehouse, as two daemons would both plan each night."""
    try:
        held = FileLock(paths.state / "ui.lock").acquire(timeout=0)
    except Timeout:
        raise UnhasError(
            f"`unhas ui` is running already for {paths.warehouse}. Use that one, or stop it first."
        ) from None
    with held:
        yield


@contextmanager
def services(
    instance: dg.DagsterInstance, paths: WarehousePaths
) -> Iterator[tuple[Path, Watchdog]]:
    """Keep both running. Yield a workspace file that names the code server, and their watchdog."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="unhas-")))
        address, workspace = _address(folder), folder / "workspace.yaml"
        location = {"grpc_server": {"location_name": _LOCATION, **address}}
        workspace.write_text(json.dumps({"load_from": [location]}))
        code = ChildProcess(
            "Dagster's code server",
            paths.state / "code-server.lock",
            *("dagster", "code-server", "start", "-m", _DEFINITIONS, _LOG_LEVEL),
            f"--location-name={_LOCATION}",
            *(f"--{name}={value}" for name, value in address.items()),
        )
        daemon = ChildProcess(
            "Dagster's daemon",
            paths.state / "daemon.lock",
            *(internals.DAEMON, "run", "-w", str(workspace), _LOG_LEVEL),
        )
        stack.enter_context(code)
        while not internals.code_server_answers(address):
            if code.deaths:
                raise UnhasError("Dagster's code server did not start. See above.")
            time.sleep(0.1)
        watchdog = Watchdog(instance, paths, daemon, code)
        stack.enter_context(daemon)
        stack.enter_context(watchdog.watching())
        stack.enter_context(reloading(instance, paths, partial(internals.reload_code, address)))
        yield workspace, watchdog


def _address(private: Path) -> dict[str, Any]:
    """A socket that only this user can reach. On Windows, Dagster needs a port."""
    if sys.platform != "win32":
        return {"socket": str(private / "socket")}
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return {"host": "127.0.0.1", "port": probe.getsockname()[1]}
