"""Telling the UI what no run of its own has shown: outdated days, and days planned elsewhere."""

from datetime import date

import dagster as dg

from unhas_pipeline.publishing.day_folders import day_folder
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.reading import Published

from . import metadata
from .daily import ACTUAL_KEY, DAILY_KEYS, PUBLISHED_KEY, Steps
from .resources import plainly

Shown = dict[str, list[object]] | None
"""By outdated day, what the UI was told and of which version. None before it was told anything."""
_ASSET = dg.AssetKey(PUBLISHED_KEY)
_STALE = "STALE: what it starts from has changed. To repair it: unhas plan"
_CHANGED = "OUT OF DATE: its input has changed. To take that in: unhas plan {day} --keep"
_DAYS_AT_ONCE = 40


@dg.asset_check(asset=_ASSET)
def is_current(pipeline: Steps) -> dg.AssetCheckResult:
    """No published day is stale, or has input that changed after it was planned."""
    with plainly():
        outdated = _outdated(pipeline.statuses())
    return dg.AssetCheckResult(
        passed=not outdated, severity=dg.AssetCheckSeverity.WARN, description=_verdict(outdated)
    )


def show_outdated(instance: dg.DagsterInstance, published: Published, before: Shown) -> Shown:
    """Note each change of a day's status on its partition, and bring `is_current` up to date."""
    outdated, report = _outdated(published), instance.report_runless_asset_event
    now: Shown = {str(day): [text, published[day].version] for day, text in outdated.items()}
    if now != before:
        for day, status in published.items():
            if (now or {}).get(str(day)) != (before or {}).get(str(day)):
                text = outdated.get(day, "Current")
                facts: metadata.Metadata = {"status": text, "inputs_changed": status.inputs_changed}
                report(dg.AssetObservation(_ASSET, text, facts, str(day)))
        name, warn, verdict = (
            is_current.check_key.name,
            dg.AssetCheckSeverity.WARN,
            _verdict(outdated),
        )
        report(
            dg.AssetCheckEvaluation(_ASSET, name, not outdated, severity=warn, description=verdict)
        )
    return now


def show_found_days(instance: dg.DagsterInstance, pipeline: Pipeline, published: Published) -> bool:
    """Show some of the days that were planned without this instance, and say if that was all."""
    shown, report = (
        instance.get_materialized_partitions(_ASSET),
        instance.report_runless_asset_event,
    )
    unseen = [day for day in published if str(day) not in shown]
    for key in ("airports", "fleet") if unseen and not shown else ():
        report(dg.AssetMaterialization(key))
    for day in unseen[-_DAYS_AT_ONCE:]:
        details = metadata.of_publication(pipeline.published(day), day_folder(pipeline.paths, day))
        for key in (*DAILY_KEYS, ACTUAL_KEY):
            about = details if key == PUBLISHED_KEY else None
            report(dg.AssetMaterialization(key, "Found in the warehouse.", about, str(day)))
    return len(unseen) <= _DAYS_AT_ONCE


def _outdated(published: Published) -> dict[date, str]:
    return {
        day: _STALE if status.stale else _CHANGED.format(day=day)
        for day, status in published.items()
        if status.stale or status.inputs_changed
    }


def _verdict(outdated: dict[date, str]) -> str:
    lines = (f"{day} is {text}" for day, text in outdated.items())
    return "\n\n".join(lines) or "Every published day is current."
