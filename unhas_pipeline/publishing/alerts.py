"""Alerts for the webhook, kept on disk until it has taken them.

They are kept outside the store, whose lock a run may hold and whose failure may be the news.
"""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from filelock import FileLock
from pydantic import BaseModel

from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.publishing.webhook import notify
from unhas_pipeline.warehouse.files import put
from unhas_pipeline.warehouse.store import WarehousePaths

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
