"""Keeping other websites out: their names for this machine, and the forms on their pages."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from unhas_pipeline.inputs.formats.text import MAX_FILE_BYTES

HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "script-src 'none'; frame-ancestors 'self'; form-action 'self'",
    "Referrer-Policy": "same-origin",
}
_FORM_BYTES = 1_000_000
"""What a form may have besides its file."""


def guards(host_names: Sequence[str]) -> list[Middleware]:
    """Any other name may be that of a website which has pointed it at this machine."""
    hosts = ["127.0.0.1", "localhost", *host_names]
    return [
        Middleware(TrustedHostMiddleware, allowed_hosts=hosts, www_redirect=False),
        Middleware(_OwnFormsOnly),
    ]


class _OwnFormsOnly:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        reads = scope.get("method") in ("GET", "HEAD")
        refusal = None if reads else _refusal(Headers(scope=scope))
        await (refusal or self._app)(scope, receive, send)


def _refusal(headers: Headers) -> PlainTextResponse | None:
    """A browser says where a form comes from, and no page can stop it. Other programs need not."""
    source = headers.get("origin") or headers.get("referer")
    is_foreign = source is not None and urlsplit(source).netloc != headers.get("host")
    if is_foreign or headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
        return PlainTextResponse("Only the desk's own pages may post to it.", 403)
    if not (length := headers.get("content-length", "")).isdecimal():
        return PlainTextResponse("A form must say how long it is.", 411)
    if int(length) > MAX_FILE_BYTES + _FORM_BYTES:
        return PlainTextResponse(f"A file may have at most {MAX_FILE_BYTES // 10**6} MB.", 413)
    return None
