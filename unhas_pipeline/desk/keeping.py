"""Erasing names and handling backups at the desk. The register notes who asked for each."""

from datetime import date
from itertools import count
from pathlib import Path
from typing import IO

from unhas_pipeline.desk.office import Office, Signature
from unhas_pipeline.publishing import backups, forgetting
from unhas_pipeline.register.things import Edit


def forget(office: Office, before: date, reference: str, by: str) -> forgetting.Forgotten:
    """Erase the names of one booking, or else those of the days before one."""
    erasure = forgetting.Erasure(before, reference)
    return forgetting.forget(office.folder(), office.open, erasure, by)


def back_up(office: Office, target: Path, by: str) -> None:
    """Write a backup. Any user of the desk can get it, so it lacks the webhook's secret address."""
    office.store(lambda _: Edit(None, "Downloaded a backup"), Signature(by))
    backups.back_up(office.data, office.open, target, with_secrets=False)


def restore(office: Office, backup: IO[bytes], by: str) -> Path:
    """Make a working folder beside the warehouse, and return it."""
    names = (f"restored-{office.overview.today()}-{number}" for number in count(1))
    folder = next(
        path
        for path in (office.site.warehouse.with_name(name) for name in names)
        if not path.exists()
    )
    backups.restore(backup, folder)
    office.store(lambda _: Edit(None, f"Restored a backup as {folder.name}"), Signature(by))
    return folder
