"""Erasing names and handling backups at the desk. The register notes who asked for each."""

from datetime import date
from itertools import count
from pathlib import Path
from typing import IO

from unhas_pipeline.desk.backend import DeskBackend, Signature
from unhas_pipeline.publishing import backups, forgetting
from unhas_pipeline.register.things import Edit


def forget(backend: DeskBackend, before: date, reference: str, by: str) -> forgetting.Forgotten:
    """Erase the names of one booking, or else those of the days before one."""
    erasure = forgetting.Erasure(before, reference)
    return forgetting.forget(backend.folder(), backend.open, erasure, by)


def back_up(backend: DeskBackend, target: Path, by: str) -> None:
    """Write a backup. Any user of the desk can get it, so it lacks the webhook's secret address."""
    backend.store(lambda _: Edit(None, "Downloaded a backup"), Signature(by))
    backups.back_up(backend.data, backend.open, target, with_secrets=False)


def restore(backend: DeskBackend, backup: IO[bytes], by: str) -> Path:
    """Make a working folder beside the warehouse, and return it."""
    names = (f"restored-{backend.overview.today()}-{number}" for number in count(1))
    folder = next(
        path
        for path in (backend.paths.warehouse.with_name(name) for name in names)
        if not path.exists()
    )
    backups.restore(backup, folder)
    backend.store(lambda _: Edit(None, f"Restored a backup as {folder.name}"), Signature(by))
    return folder
