"""Showing in the UI the days that its instance has no record of."""

import dagster as dg

from unhas_pipeline.pipeline.publication import day_folder
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.store import Store

from . import metadata
from .daily import ACTUAL_KEY, DAILY_KEYS, PUBLISHED_KEY

_DAYS_AT_ONCE = 40


def record_published_days(instance: dg.DagsterInstance, store: Store) -> bool:
    """Show some of the days that were planned without this instance, and say if that was all.

    Those are, for one, the days that the CLI planned before a plain `dagster dev`.
    """
    shown = instance.get_materialized_partitions(dg.AssetKey(PUBLISHED_KEY))
    unseen = [day for day in reading.statuses(store.db) if str(day) not in shown]
    if unseen and not shown:
        for key in ("airports", "fleet"):
            instance.report_runless_asset_event(dg.AssetMaterialization(key))
    for day in unseen[-_DAYS_AT_ONCE:]:
        planned = reading.published_day(store.db, day)
        assert planned is not None
        details = metadata.of_publication(planned, day_folder(store.site, day))
        for key in (*DAILY_KEYS, ACTUAL_KEY):
            event = dg.AssetMaterialization(
                key,
                description="Found in the warehouse.",
                partition=str(day),
                metadata=details if key == PUBLISHED_KEY else None,
            )
            instance.report_runless_asset_event(event)
    return len(unseen) <= _DAYS_AT_ONCE
