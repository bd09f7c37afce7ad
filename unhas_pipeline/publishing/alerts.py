"""Alerts, and posting them to the webhook. They are kept on disk until it has taken them.

They are kept outside the store, whose lock a run may hold and whose failure may be the news.
"""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from filelock import FileLock
from pydantic import BaseModel

from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.warehouse.files import put
from unhas_pipeline.warehouse.store import WarehousePaths

_TIMEOUT_SECONDS = 10
_TEAMS_HOSTS = (".webhook.office.com", ".logic.azure.com", ".powerplatform.com")
_DELIVERY_SECONDS = 10
"""After this long no further alert is tried, so that a tick ends before Dagster gives it up."""


class Alert(NamedTuple):
    """What is posted."""

    event: str
    day: str | None
    text: str


class _Content(BaseModel):
    waiting: list[Alert] = []
    standing: dict[str, list[str]] = {}
    """By topic, the keys of the troubles that have been raised and are not over."""


class Outbox:
    """An alert is posted at least once: a kill just after the post repeats it."""

    def __init__(self, paths: WarehousePaths) -> None:
        self._file = paths.state / "alerts.json"

    def add(self, alert: Alert) -> None:
        """Keep an alert."""
        with self._open() as content:
            content.waiting.append(alert)

    def raise_once(self, topic: str, troubles: Mapping[str, Alert]) -> list[Alert]:
        """Keep and return the alerts of a topic's new troubles, given all its present
        ones by key.
        """
        with self._open() as content:
            known = content.standing.pop(topic, [])
            new = [alert for key, alert in troubles.items() if key not in known]
            content.waiting += new
            if troubles:
                content.standing[topic] = list(troubles)
        return new

    def is_empty(self) -> bool:
        """Whether no alert waits."""
        return not self._read().waiting

    def deliver(self, settings: Settings) -> list[str]:
        """Post the alerts, oldest first, and say why any still wait. No address discards them."""
        deadline, troubles, kept = time.monotonic() + _DELIVERY_SECONDS, [], []
        with self._open() as content:
            while content.waiting and time.monotonic() < deadline:
                alert = content.waiting.pop(0)
                if trouble := notify(settings, *alert):
                    troubles.append(trouble)
                    kept.append(alert)
            content.waiting[:0] = kept
        return list(dict.fromkeys(troubles))

    def _read(self) -> _Content:
        try:
            return _Content.model_validate_json(self._file.read_bytes())
        except FileNotFoundError:
            return _Content()
        except ValueError:
            text = f"{self._file} was damaged. Alerts may be lost; see Dagster's runs and ticks."
            return _Content(waiting=[Alert("run_failed", None, text)])

    @contextmanager
    def _open(self) -> Iterator[_Content]:
        self._file.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(self._file.with_suffix(".lock")):
            content = self._read()
            before = content.model_copy(deep=True)
            yield content
            if content != before:
                put(self._file, content.model_dump_json().encode())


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
