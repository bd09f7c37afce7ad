"""The desk's addresses, and what becomes of a refusal."""

from collections.abc import Callable
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.formats.text import MAX_FILE_BYTES
from unhas_pipeline.reports.names import DESK_URL
from unhas_pipeline.warehouse.storage_failures import storage_failure
from unhas_pipeline.web.pages import board, bookings, flying, jobs, month, notices, seats, week
from unhas_pipeline.web.visits import NAME_COOKIE, Desk, Visit, address

Handler = Callable[[Visit], Response]
_YEAR_SECONDS = 365 * 24 * 3600
_FORM_BYTES = 1_000_000
"""What a form may have besides its file."""
_PAGES: tuple[tuple[str, str, Handler], ...] = (
    ("GET", "/", week.show),
    ("POST", "/name", week.rename),
    ("POST", "/study", week.study),
    ("GET", "/month", month.show),
    ("GET", "/month.xlsx", month.workbook),
    ("GET", "/seats", seats.show),
    ("POST", "/seats", seats.ask),
    ("GET", "/work/{key}", jobs.show),
    ("POST", "/work/{key}", jobs.choose),
    ("GET", "/{day}", board.show),
    ("POST", "/{day}/plan", board.plan),
    ("POST", "/{day}/search-longer", board.search_longer),
    ("POST", "/{day}/edit", board.edit),
    ("POST", "/{day}/undo", board.undo),
    ("GET", "/{day}/flight/{number}", board.flight),
    ("GET", "/{day}/approve", board.review),
    ("POST", "/{day}/approve", board.approve),
    ("GET", "/{day}/bookings", bookings.show),
    ("POST", "/{day}/bookings", bookings.change),
    ("POST", "/{day}/upload", bookings.upload),
    ("GET", "/{day}/flying", flying.show),
    ("POST", "/{day}/record", flying.record),
    ("POST", "/{day}/disrupt", flying.disrupt),
    ("GET", "/{day}/notices", notices.show),
    ("GET", "/{day}/notice.{kind}", notices.one),
)


def desk_routes(desk: Desk) -> list[BaseRoute]:
    """The routes under `DESK_URL`."""
    routes = [_route(desk, *page) for page in _PAGES]
    return [
        Route(DESK_URL, lambda _: RedirectResponse(address())),
        Mount(DESK_URL, routes=routes),
    ]


def _route(desk: Desk, method: str, path: str, handler: Handler) -> Route:
    async def answer(request: Request) -> Response:
        visit = Visit(desk, request, request.query_params)
        if method == "POST":
            if refusal := _too_long(request):
                return refusal
            async with request.form(max_files=1, max_fields=100) as form:
                visit.form = {name: v for name, v in form.items() if isinstance(v, str)}
                if isinstance(file := form.get("file"), UploadFile):
                    visit.file = file.filename or "", await file.read()
        response = await run_in_threadpool(_handled, handler, visit)
        if method == "POST" and visit["by"] and not desk.settings.user_header:
            name = quote(visit.name)
            response.set_cookie(NAME_COOKIE, name, _YEAR_SECONDS, httponly=True, samesite="strict")
        return response

    return Route(path, answer, methods=[method])


def _too_long(request: Request) -> Response | None:
    if not (length := request.headers.get("content-length", "")).isdecimal():
        return PlainTextResponse("A form must say how long it is.", 411)
    if int(length) > MAX_FILE_BYTES + _FORM_BYTES:
        return PlainTextResponse(f"A file may have at most {MAX_FILE_BYTES // 10**6} MB.", 413)
    return None


def _handled(handler: Handler, visit: Visit) -> Response:
    try:
        return handler(visit)
    except UnhasError as error:
        day = visit.request.path_params.get("day")
        back = address(day) if day and visit.request.method == "POST" else address()
        return visit.refusal(error, back)
    except Exception as error:
        if (cause := storage_failure(error)) is None:
            raise
        text = f"The server could not read or write a file: {cause}"
        return visit.page("refusal.html", 503, error=text, back=address())
