"""Over HTTP: the index of the days, each day's files, the drafts and the studies, to read only."""

import mimetypes
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports import names
from unhas_pipeline.reports.names import PUBLISHED_URL, files_in
from unhas_pipeline.reports.pages.days import days_page
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.web.context import Desk
from unhas_pipeline.web.guards import HEADERS

_EXAMPLE = "<b>This is an example. Its flights and passengers are not real.</b> "
_BODY = re.compile(rb"<body>\r?\n")


def published_routes(desk: Desk) -> list[BaseRoute]:
    """The routes under `PUBLISHED_URL` and `DRAFTS_URL`."""
    published = [
        Route("/", lambda _: _index(desk.shown)),
        *_folders(desk, "/studies", lambda paths: paths.studies),
        *_folders(desk, "", lambda paths: paths.published),
    ]
    to_index = partial(RedirectResponse, f"{PUBLISHED_URL}/")
    drafts = [Route("/", lambda _: to_index()), *_folders(desk, "", lambda paths: paths.drafts)]
    return [
        Route(PUBLISHED_URL, lambda _: to_index()),
        Mount(PUBLISHED_URL, routes=published),
        Mount(names.DRAFTS_URL, routes=drafts),
    ]


def _index(desk: Desk) -> Response:
    paths, currency = desk.backend.paths, desk.overview.folder().settings.currency
    try:
        with snapshot(paths.warehouse, missing_ok=True) as db:
            page = days_page(db, paths.published, paths.drafts, currency).encode()
    except UnhasError as error:
        return _reply(str(error), "text/plain", 500)
    return _reply(_with_way_back(page, desk), "text/html")


def _folders(desk: Desk, prefix: str, root: Callable[[WarehousePaths], Path]) -> list[Route]:
    """The routes to the files of each folder in a root."""

    def serve(request: Request) -> Response:
        folder, name = request.path_params["folder"], request.path_params.get("name", names.PAGE)
        entries = root(desk.shown.backend.paths).glob("[!.]*")
        folders = {path.name: path for path in entries if not path.is_symlink()}
        try:
            content = files_in(folders[folder])[name].read_bytes()  # whole, as it may be replaced
        except (KeyError, FileNotFoundError):
            return _reply(
                f"There is no {name} of {folder}. See {PUBLISHED_URL}/", "text/plain", 404
            )
        if (kind := mimetypes.guess_type(name)[0]) == "text/html":
            content = _with_way_back(content, desk.shown)
        return _reply(content, kind or "application/octet-stream")

    return [Route(f"{prefix}/{{folder}}/{tail}", serve) for tail in ("", "{name}")]


def _with_way_back(page: bytes, desk: Desk) -> bytes:
    """The file itself has no such link, as it is also opened without the desk."""
    link = f'<a class="files" href="{names.DESK_URL}/">Back to the desk</a>'
    line = f'<nav aria-label="Desk">{_EXAMPLE * desk.is_example}{link}</nav>\n'.encode()
    return _BODY.sub(lambda body: body[0] + line, page, count=1)


def _reply(content: str | bytes, kind: str, status: int = 200) -> Response:
    return Response(content, status, HEADERS, kind)
