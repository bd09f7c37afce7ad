"""Telling a configured address that something needs a person."""

import threading
from typing import Any
from urllib.parse import urlsplit

from unhas_pipeline.inputs.settings import Settings

_TIMEOUT_SECONDS = 10
_TEAMS_HOSTS = (".webhook.office.com", ".logic.azure.com", ".powerplatform.com")


def notify(settings: Settings, event: str, day: str | None, text: str) -> str | None:
    """Post a notice as JSON, if there is an address. Return what went wrong, if anything did."""
    if (url := settings.webhook_url) is None:
        return None
    import requests  # slow to import, and most runs post nothing

    notice, troubles = notice_for(settings, event, day, text), ["The webhook took too long."]

    def post() -> None:
        options: dict[str, Any] = {"allow_redirects": False, "stream": True}
        try:
            with requests.post(url, json=notice, timeout=_TIMEOUT_SECONDS, **options) as reply:
                troubles[:] = [f"The webhook answered {reply.status_code}."] * (
                    reply.status_code >= 300
                )
        except requests.RequestException as error:
            # The address may hold a secret, so the error's own text is left out.
            troubles[:] = [f"The webhook could not be reached ({type(error).__name__})."]

    # The timeout of `requests` is for each read, which a slow answer never meets.
    poster = threading.Thread(target=post, daemon=True)
    poster.start()
    poster.join(_TIMEOUT_SECONDS)
    return next(iter(troubles), None)


def notice_for(settings: Settings, event: str, day: str | None, text: str) -> dict[str, Any]:
    """What is posted. For Teams, a message with an Adaptive Card has the same fields beside it."""
    notice = {"event": event, "day": day, "text": text}
    is_microsoft = (urlsplit(settings.webhook_url or "").hostname or "").endswith(_TEAMS_HOSTS)
    if settings.webhook_format == "json" or (
        settings.webhook_format == "auto" and not is_microsoft
    ):
        return notice
    title = ", ".join(filter(None, (event.replace("_", " ").capitalize(), day)))
    card = {
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "type": "AdaptiveCard",
        "version": "1.2",
        "body": [
            {"type": "TextBlock", "text": title, "weight": "Bolder", "wrap": True},
            # Unlike a TextBlock, a TextRun is not read as Markdown.
            {"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": text}]},
        ],
    }
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {**notice, "type": "message", "attachments": [attachment]}
