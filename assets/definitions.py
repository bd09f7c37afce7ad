"""What Dagster loads. `UNHAS_DATA` and `UNHAS_WAREHOUSE` name the folder and the warehouse."""

from pathlib import Path

import dagster as dg

from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.locations import data_path, paths_at
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.reading import statuses
from unhas_pipeline.warehouse.store import WarehousePaths

from .jobs import planning_definitions
from .nightly import Nightly
from .reloading import Timeframe
from .resources import Operation
from .study import study_job


def build_definitions(data: Path, paths: WarehousePaths) -> dg.Definitions:
    """Everything that the UI and the daemon need. A faulty file fails a run, not the loading."""
    try:
        folder = DataFolder(data)
    except InputError:
        folder = DataFolder(data, use_settings=False)
    with snapshot(paths.warehouse, missing_ok=True) as db:
        loaded = Timeframe.of(folder, statuses(db))
    first, reach = loaded.first_day, loaded.last_booked
    return dg.Definitions.merge(
        planning_definitions(Operation(data, paths), folder.settings, first, reach),
        Nightly(data, paths, folder.settings, loaded).definitions(),
        dg.Definitions(jobs=[study_job(data, paths.studies)]),
    )


@dg.definitions
def defs() -> dg.Definitions:
    """The definitions for the folder and the warehouse that the environment names."""
    return build_definitions(data_path().resolve(), paths_at())
