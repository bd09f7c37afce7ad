"""Showing in the UI which published days no longer hold."""

import json
from datetime import date

import dagster as dg

from unhas_pipeline.pipeline.calendar import Published
from unhas_pipeline.warehouse import reading

from .daily import POOL, PUBLISHED_KEY, Steps
from .metadata import Metadata

_ASSET = dg.AssetKey(PUBLISHED_KEY)
_SHOWN = "unhas/outdated"
"""The key under which an instance keeps what it has been told."""
_STALE = "STALE: what it starts from has changed. To repair it: unhas plan"
_CHANGED = "OUT OF DATE: its input has changed. To take that in: unhas plan {day} --keep"


@dg.asset_check(asset=_ASSET, pool=POOL)
def is_current(pipeline: Steps) -> dg.AssetCheckResult:
    """No published day is stale, or has input that changed after it was planned."""
    outdated = _outdated(reading.statuses(pipeline.store.db))
    return dg.AssetCheckResult(
        passed=not outdated, severity=dg.AssetCheckSeverity.WARN, description=_verdict(outdated)
    )


def show_outdated(instance: dg.DagsterInstance, published: Published) -> None:
    """Note each change of a day's status on its partition, and bring `is_current` up to date."""
    outdated, storage = _outdated(published), instance.daemon_cursor_storage
    now = {str(day): [text, published[day].published_at] for day, text in outdated.items()}
    before = json.loads(storage.get_cursor_values({_SHOWN}).get(_SHOWN, "null"))
    if now == before:
        return
    for day, status in published.items():
        if now.get(str(day)) != (before or {}).get(str(day)):
            text = outdated.get(day, "Current")
            facts: Metadata = {"status": text, "inputs_changed": status.inputs_changed}
            instance.report_runless_asset_event(dg.AssetObservation(_ASSET, text, facts, str(day)))
    instance.report_runless_asset_event(
        dg.AssetCheckEvaluation(
            _ASSET,
            is_current.check_key.name,
            passed=not outdated,
            severity=dg.AssetCheckSeverity.WARN,
            description=_verdict(outdated),
        )
    )
    storage.set_cursor_values({_SHOWN: json.dumps(now)})


def _outdated(published: Published) -> dict[date, str]:
    return {
        day: _STALE if status.stale else _CHANGED.format(day=day)
        for day, status in published.items()
        if status.stale or status.inputs_changed
    }


def _verdict(outdated: dict[date, str]) -> str:
    lines = (f"{day} is {text}" for day, text in outdated.items())
    return "\n\n".join(lines) or "Every published day is current."
