"""Where the data folder and the warehouse are, and keeping other users of the machine out."""

import os
from pathlib import Path

from unhas_pipeline import bundled
from unhas_pipeline.inputs.files import named
from unhas_pipeline.register.database import FOLDER, Register
from unhas_pipeline.reports import names
from unhas_pipeline.warehouse.files import close_to_others
from unhas_pipeline.warehouse.store import DEFAULT_NAME, WarehousePaths

DATA_VARIABLE, WAREHOUSE_VARIABLE = "UNHAS_DATA", "UNHAS_WAREHOUSE"


def data_path(given: Path | None = None) -> Path:
    """The folder given, or named in the environment, or `./data`, or else the sample.

    A working folder that `unhas init` made stands for the data folder inside it.
    """
    if given is None and not os.environ.get(DATA_VARIABLE):
        return Path("data") if Path("data").is_dir() else bundled("data")
    path = given or Path(os.environ[DATA_VARIABLE])
    return (
        path / "data" if (path / "data").is_dir() and not named(path, "airports").exists() else path
    )


def paths_at(given: Path | None = None) -> WarehousePaths:
    """The warehouse given, or named in the environment, or `./warehouse.duckdb`."""
    return WarehousePaths(
        (given or Path(os.environ.get(WAREHOUSE_VARIABLE) or DEFAULT_NAME)).resolve()
    )


def close_names(data: Path, paths: WarehousePaths) -> None:
    """We write such files closed. This closes any that are open, as after a restore or a copy."""
    papers = (
        path
        for folder in (paths.published, paths.drafts)
        for path in folder.rglob("*")
        if path.name in names.WITH_NAMES
    )
    for path in (paths.state, data / FOLDER, Register(data).path, *papers):
        close_to_others(path)
