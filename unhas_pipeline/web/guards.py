"""The guard in front of the whole port. It keeps other websites out, and knows who is logged in."""

import re
from contextvars import ContextVar

from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from unhas_pipeline.inputs.settings import Settings

HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "script-src 'none'; frame-ancestors 'self'; form-action 'self'",
    "Referrer-Policy": "same-origin",
}
"""The headers of our own pages. Dagster's pages need scripts, and have their own."""
LOGIN: ContextVar[str | None] = ContextVar("login")
"""What `login_of` gives for the request that is being answered."""
_ON_EVERY_ANSWER = {"X-Frame-Options": "SAMEORIGIN", "X-Content-Type-Options": "nosniff"}
_LONGEST_NAME = 80
_MUTATION = re.compile(r"\bmutation\b")
"""GraphQL changes nothing without this keyword, and has no other way to spell it."""


def guarded(app: ASGIApp, settings: Settings) -> ASGIApp:
    """Put an application behind the guard, with all its routes and websockets."""
    # Any other name may be that of a website which has pointed it at this machine.
    hosts = ["127.0.0.1", "localhost", *settings.host_names]
    return TrustedHostMiddleware(_Guard(app, settings), hosts, www_redirect=False)


def login_of(headers: Headers, settings: Settings) -> str | None:
    """The name that the proxy gives, which may be empty. It is None without `user_header`."""
    if not settings.user_header:
        return None
    given = headers.get(settings.user_header, "")
    return tidy_name(given.encode("latin-1").decode(errors="replace"))


def tidy_name(name: str) -> str:
    """A person's name as it is stored: on one line, and not too long."""
    return " ".join(name.split())[:_LONGEST_NAME]


class _Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ON_EVERY_ANSWER)
            await send(message)

        app = self._app
        if scope["type"] != "lifespan":
            request = HTTPConnection(scope)
            LOGIN.set(login_of(request.headers, self._settings))
            if refusal := _refusal(request):
                app = refusal if scope["type"] == "http" else WebSocketClose()
        await app(scope, receive, send_with_headers)


def _refusal(request: HTTPConnection) -> PlainTextResponse | None:
    """Another site may link to a page, and do nothing else. Nothing is changed by GET."""
    headers, queries = request.headers, request.query_params.getlist("query")
    reads = request.scope.get("method") in ("GET", "HEAD")
    if _is_from_another_site(headers) and not (reads and _opens_a_page(headers) and not queries):
        return PlainTextResponse("Requests from another site are refused.", 403)
    if reads and any(map(_MUTATION.search, queries)):
        return PlainTextResponse("A mutation must be sent by POST.", 405, {"Allow": "POST"})
    return None


def _is_from_another_site(headers: Headers) -> bool:
    """A browser says where a request comes from, and no page can stop that. A script need not."""
    source = headers.get("origin") or headers.get("referer")
    is_foreign = source is not None and source.split("/")[2:3] != [headers.get("host")]
    return is_foreign or headers.get("sec-fetch-site", "none") not in ("none", "same-origin")


def _opens_a_page(headers: Headers) -> bool:
    """Whether a person follows a link, as against a page that loads a picture, frame or data."""
    kind = headers.get("sec-fetch-mode", "navigate"), headers.get("sec-fetch-dest", "document")
    return "origin" not in headers and kind == ("navigate", "document")
