"""What Dagster loads. `UNHAS_DATA` and `UNHAS_WAREHOUSE` name the folder and the warehouse."""

from collections.abc import Iterator
from pathlib import Path

import dagster as dg

from unhas_pipeline.domain.clock import minute_of
from unhas_pipeline.inputs.chain import last_requested_day, local_now
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.calendar import first_day
from unhas_pipeline.pipeline.locations import data_path, site_at
from unhas_pipeline.pipeline.steps import Pipeline, open_pipeline
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.reading import statuses
from unhas_pipeline.warehouse.store import Site

from .jobs import day_partitions, planning_definitions
from .nightly import Nightly
from .outdated import is_current
from .study import study_job

_RUN_SETTINGS = {
    "rules": str,
    "select": str,
    "mgh": str,
    "solver": str,
    "seed": int,
    "effort": float,
}
_FROM = 'Plan the rest of a published day from this local time, in quotes: "11:00".'


def build_definitions(data: Path, site: Site) -> dg.Definitions:
    """Everything that the UI and the daemon need for one data folder and one warehouse."""
    folder = DataFolder(data)
    with snapshot(site.warehouse, missing_ok=True) as db:
        published = statuses(db)
    try:
        first, reach = first_day(folder, published), last_requested_day(folder)
    except InputError:  # an unreadable bookings file must fail a run, not take the schedule away
        first, reach = folder.settings.first_day or min(published, default=None), None
    today = local_now(folder).date()
    days = day_partitions(
        folder.settings.timezone, folder.settings.last_day, first or today, reach or today
    )
    fields = {name: dg.Field(kind, is_required=False) for name, kind in _RUN_SETTINGS.items()}
    fields["keep"] = dg.Field(bool, default_value=False)
    fields["from"] = dg.Field(str, default_value="", description=_FROM)

    @dg.resource(config_schema=fields)
    def pipeline(context: dg.InitResourceContext) -> Iterator[Pipeline]:
        """The data folder and the locked store. Its config overrides the settings for one run."""
        flags = dict(context.resource_config)
        keep, time = flags.pop("keep"), flags.pop("from")
        minute = minute_of(time) if time else None
        with open_pipeline(DataFolder(data, flags), site, keep=keep, from_minute=minute) as opened:
            yield opened

    nightly = Nightly(data, site, folder.settings).definitions()
    checks = dg.Definitions(asset_checks=[is_current])
    study = dg.Definitions(jobs=[study_job(data, site.studies)])
    return dg.Definitions.merge(planning_definitions(days, pipeline), nightly, checks, study)


@dg.definitions
def defs() -> dg.Definitions:
    """The definitions for the folder and the warehouse that the environment names."""
    return build_definitions(data_path().resolve(), site_at())
