"""Keeping the files that can hold passengers' names from the machine's other users."""

from pathlib import Path

from unhas_pipeline.register.database import FOLDER, Register
from unhas_pipeline.reports import names
from unhas_pipeline.warehouse.files import close_to_others
from unhas_pipeline.warehouse.store import WarehousePaths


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
