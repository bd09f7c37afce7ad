"""Running Dagster's code server, daemon and webserver until a signal stops them."""

import os
import signal
import socket
from collections.abc import Sequence
from typing import Any

from dagster._cli import dev
from dagster_shared.cli import WorkspaceOpts
from dagster_shared.ipc import open_ipc_subprocess

from unhas_pipeline import bundled
from unhas_pipeline.domain.errors import UnhasError

LOOPBACK = "127.0.0.1"
_OUR_MODULES = {"dagster_webserver": "unhas_pipeline.serving.webserver"}


def require_free(port: int) -> None:
    """Refuse a port now, or the webserver would do so later with a traceback."""
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise UnhasError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). "
            "If `unhas ui` is not running already, choose another with --port."
        ) from None


def run_services(port: int) -> None:
    """Do what `dagster dev` does, but with our webserver, for which it has no option."""
    # Started in the background, we inherit an ignored SIGINT, and Dagster would ignore SIGTERM too.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    dev.open_ipc_subprocess = _start
    dev.dev_command_impl(
        code_server_log_level="warning",
        log_level="warning",
        log_format="colored",
        port=str(port),
        host=LOOPBACK,
        use_legacy_code_server_behavior=False,
        shutdown_pipe=None,
        verbose=False,
        workspace_opts=WorkspaceOpts(workspace=[str(bundled("workspace.yaml"))]),
    )


def _start(parts: Sequence[str], **kwargs: Any) -> Any:
    return open_ipc_subprocess([_OUR_MODULES.get(part, part) for part in parts], **kwargs)
