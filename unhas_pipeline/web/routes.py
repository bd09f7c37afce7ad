"""The desk's addresses, and what becomes of a refusal."""

from collections.abc import Callable
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict, UploadFile
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.formats.text import MAX_FILE_BYTES
from unhas_pipeline.reports.names import DESK_URL
from unhas_pipeline.warehouse.storage_failures import storage_failure
from unhas_pipeline.web.context import NAME_COOKIE, Desk, PageContext, address
from unhas_pipeline.web.pages import (
    board,
    booking,
    bookings,
    downtimes,
    fleet,
    flying,
    jobs,
    keeping,
    month,
    notices,
    operation,
    seats,
    studies,
    week,
)

Handler = Callable[[PageContext], Response]
_YEAR_SECONDS = 365 * 24 * 3600
_FORM_BYTES = 1_000_000
"""What a form may have besides its file."""
_BACKUP_BYTES = 10**10
_MOST_FIELDS = 5000
_PAGES: tuple[tuple[str, str, Handler], ...] = (
    ("GET", "/", week.show),
    ("POST", "/name", week.rename),
    ("POST", "/start", operation.start),
    ("GET", "/operation", operation.show),
    ("GET", "/operation/settings", operation.settings),
    ("POST", "/operation/settings", operation.change_settings),
    ("GET", "/operation/settings/download", operation.download_settings),
    ("GET", "/operation/{table}", operation.table),
    ("POST", "/operation/{table}", operation.change_row),
    ("POST", "/operation/{table}/upload", operation.upload_table),
    ("GET", "/operation/{table}/download", operation.download_table),
    ("GET", "/study", studies.show),
    ("POST", "/study", studies.start),
    ("GET", "/month", month.show),
    ("GET", "/month.xlsx", month.workbook),
    ("GET", "/seats", seats.show),
    ("POST", "/seats", seats.ask),
    ("GET", "/search", booking.find),
    ("GET", "/booking/{day}/{booking}", booking.show),
    ("POST", "/booking/{day}/{booking}", booking.change),
    ("GET", "/fleet", fleet.show),
    ("POST", "/fleet", fleet.change),
    ("GET", "/out-of-use", downtimes.show),
    ("POST", "/out-of-use", downtimes.change),
    ("POST", "/undo", board.undo),
    ("GET", "/keeping", keeping.show),
    ("POST", "/forget", keeping.forget),
    ("POST", "/backup", keeping.back_up),
    ("POST", "/restore", keeping.restore),
    ("GET", "/work/{key}", jobs.show),
    ("POST", "/work/{key}", jobs.choose),
    ("GET", "/{day}", board.show),
    ("POST", "/{day}/plan", board.plan),
    ("POST", "/{day}/search-longer", board.search_longer),
    ("POST", "/{day}/edit", board.edit),
    ("POST", "/{day}/offer", board.take_offer),
    ("GET", "/{day}/flight/{number:path}", board.flight),
    ("GET", "/{day}/approve", board.review),
    ("POST", "/{day}/approve", board.approve),
    ("GET", "/{day}/bookings", bookings.show),
    ("POST", "/{day}/bookings", bookings.change),
    ("POST", "/{day}/upload", bookings.upload),
    ("GET", "/{day}/flying", flying.show),
    ("GET", "/{day}/flying/{number:path}", flying.one_flight),
    ("POST", "/{day}/flying/{number:path}", flying.check_in),
    ("POST", "/{day}/standby", flying.take_standby),
    ("POST", "/{day}/cancel", flying.cancel),
    ("GET", "/{day}/trouble", flying.trouble),
    ("POST", "/{day}/record", flying.record),
    ("POST", "/{day}/disrupt", flying.disrupt),
    ("GET", "/{day}/notices", notices.show),
    ("POST", "/{day}/notices", notices.mark_told),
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
        context = PageContext(desk.shown, request, request.query_params)
        if method == "POST":
            most = _BACKUP_BYTES if handler is keeping.restore else MAX_FILE_BYTES
            if refusal := _too_long(request, most):
                return refusal
            async with request.form(max_files=1, max_fields=_MOST_FIELDS) as form:
                context.form = ImmutableMultiDict(
                    [(n, v) for n, v in form.multi_items() if isinstance(v, str)]
                )
                if isinstance(file := form.get("file"), UploadFile):
                    context.file = file.filename or "", file.file
                response = await run_in_threadpool(_handled, handler, context)
        else:
            response = await run_in_threadpool(_handled, handler, context)
        if method == "POST" and context["by"] and not desk.settings.user_header:
            name = quote(context.name)
            response.set_cookie(NAME_COOKIE, name, _YEAR_SECONDS, httponly=True, samesite="strict")
        return response

    return Route(path, answer, methods=[method])


def _too_long(request: Request, most: int) -> Response | None:
    if not (length := request.headers.get("content-length", "")).isdecimal():
        return PlainTextResponse("A form must say how long it is.", 411)
    if int(length) > most + _FORM_BYTES:
        return PlainTextResponse(f"A file may have at most {most // 10**6} MB.", 413)
    return None


def _handled(handler: Handler, context: PageContext) -> Response:
    try:
        return handler(context)
    except UnhasError as error:
        day = context.request.path_params.get("day")
        back = address(day) if day and context.request.method == "POST" else address()
        return context.refusal(error, context.back(back))
    except Exception as error:
        if (cause := storage_failure(error)) is None:
            raise
        text = f"The server could not read or write a file: {cause}"
        return context.page("refusal.html", 503, error=text, back=address(), button=None)
