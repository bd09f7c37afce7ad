"""Over HTTP: the index of the days, each day's files, the drafts and the studies, to read only."""

import mimetypes
from collections.abc import Callable
from functools import partial
from pathlib import Path

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports import names
from unhas_pipeline.reports.listing import files_in
from unhas_pipeline.reports.names import PUBLISHED_URL
from unhas_pipeline.reports.pages.days import days_page
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import Site
from unhas_pipeline.web.guards import HEADERS


def published_routes(site: Site) -> list[BaseRoute]:
    """The routes under `PUBLISHED_URL` and `DRAFTS_URL`."""
    published = [
        Route("/", lambda _: _index(site)),
        *_folders("/studies", lambda: site.studies),
        *_folders("", lambda: site.published),
    ]
    to_index = partial(RedirectResponse, f"{PUBLISHED_URL}/")
    drafts = [Route("/", lambda _: to_index()), *_folders("", lambda: site.drafts)]
    return [
        Route(PUBLISHED_URL, lambda _: to_index()),
        Mount(PUBLISHED_URL, routes=published),
        Mount(names.DRAFTS_URL, routes=drafts),
    ]


def _index(site: Site) -> Response:
    try:
        with snapshot(site.warehouse, missing_ok=True) as db:
            return _reply(days_page(db, site.published, site.drafts), "text/html")
    except UnhasError as error:
        return _reply(str(error), "text/plain", 500)


def _folders(prefix: str, root: Callable[[], Path]) -> list[Route]:
    """The routes to the files of each folder in a root."""

    def serve(request: Request) -> Response:
        folder, name = request.path_params["folder"], request.path_params.get("name", names.PAGE)
        folders = {path.name: path for path in root().glob("[!.]*") if not path.is_symlink()}
        try:
            content = files_in(folders[folder])[name].read_bytes()  # whole, as it may be replaced
        except (KeyError, FileNotFoundError):
            return _reply(
                f"There is no {name} of {folder}. See {PUBLISHED_URL}/", "text/plain", 404
            )
        return _reply(content, mimetypes.guess_type(name)[0] or "application/octet-stream")

    return [Route(f"{prefix}/{{folder}}/{tail}", serve) for tail in ("", "{name}")]


def _reply(content: str | bytes, kind: str, status: int = 200) -> Response:
    return Response(content, status, HEADERS, kind)
