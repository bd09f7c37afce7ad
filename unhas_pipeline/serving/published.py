"""Over HTTP: the index of the days, each day's files and the studies, to read only."""

import mimetypes
from datetime import date
from pathlib import Path

from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.pipeline.publication import day_folder
from unhas_pipeline.reports import names
from unhas_pipeline.reports.listing import files_in
from unhas_pipeline.reports.names import PUBLISHED_URL
from unhas_pipeline.reports.pages.days import days_page
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import Site

_HOSTS = ["127.0.0.1", "localhost"]
"""Any other name may be that of a website which has pointed it at this machine."""
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "script-src 'none'",
}


def published_routes(site: Site) -> list[BaseRoute]:
    """The routes under `PUBLISHED_URL`."""
    routes = [
        Route("/", lambda _: _index(site)),
        Route("/studies/{study}/", lambda request: _study_file(site, request)),
        Route("/studies/{study}/{name}", lambda request: _study_file(site, request)),
        Route("/{day}/", lambda request: _file(site, request)),
        Route("/{day}/{name}", lambda request: _file(site, request)),
    ]
    guard = Middleware(TrustedHostMiddleware, allowed_hosts=_HOSTS)
    return [
        Route(PUBLISHED_URL, lambda _: RedirectResponse(f"{PUBLISHED_URL}/")),
        Mount(PUBLISHED_URL, routes=routes, middleware=[guard]),
    ]


def _index(site: Site) -> Response:
    try:
        with snapshot(site.warehouse, missing_ok=True) as db:
            return _reply(days_page(db, site.published), "text/html")
    except UnhasError as error:
        return _reply(str(error), "text/plain", 500)


def _file(site: Site, request: Request) -> Response:
    day, name = request.path_params["day"], request.path_params.get("name", names.PAGE)
    try:
        return _file_in(day_folder(site, date.fromisoformat(day)), name)
    except (ValueError, KeyError, FileNotFoundError):
        return _reply(f"No {name} is published for {day}. See {PUBLISHED_URL}/", "text/plain", 404)


def _study_file(site: Site, request: Request) -> Response:
    study, name = request.path_params["study"], request.path_params.get("name", names.PAGE)
    folders = {path.name: path for path in site.studies.glob("[!.]*") if not path.is_symlink()}
    try:
        return _file_in(folders[study], name)
    except (KeyError, FileNotFoundError):
        return _reply(f"There is no {name} of a study {study}.", "text/plain", 404)


def _file_in(folder: Path, name: str) -> Response:
    content = files_in(folder)[name].read_bytes()  # whole, as it may be replaced at any moment
    return _reply(content, mimetypes.guess_type(name)[0] or "application/octet-stream")


def _reply(content: str | bytes, kind: str, status: int = 200) -> Response:
    return Response(content, status, _HEADERS, kind)
