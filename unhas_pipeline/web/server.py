"""Serving an application with our pages in front of it, on loopback."""

import os
import socket
from collections.abc import Sequence

import uvicorn
from starlette.applications import Starlette
from starlette.routing import BaseRoute
from starlette.types import ASGIApp

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.web.guards import guarded

LOOPBACK = "127.0.0.1"


def require_free(port: int) -> None:
    """Refuse a port now, or the server would do so once all else has started."""
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise UnhasError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). "
            "If `unhas ui` is not running already, choose another with --port."
        ) from None


def whole_port(app: Starlette, ours: Sequence[BaseRoute], settings: Settings) -> ASGIApp:
    """Put our pages in front of an application's, and the guard in front of them all."""
    app.router.routes[:0] = ours
    return guarded(app, settings)


def serve(app: ASGIApp, port: int) -> None:
    """Answer until a signal comes."""
    config = uvicorn.Config(app, LOOPBACK, port, log_level="warning", timeout_graceful_shutdown=5)
    uvicorn.Server(config).run()
