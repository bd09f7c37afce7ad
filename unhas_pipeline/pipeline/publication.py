"""Publishing a day so that a crash at any moment leaves it whole or absent.

The files are written aside first. One transaction then stores the day and notes that its folder is
due. The folder and the warehouse's copy each take their place by a rename, and the next run
finishes whichever of the two a crash prevented.
"""

import shutil
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse import reading, writing
from unhas_pipeline.warehouse.store import Site, Store, flush

_NOTICE = "OUTDATED.txt"


def day_folder(site: Site, day: date) -> Path:
    """Where a day's files are."""
    return site.published / str(day)


def publish(store: Store, planned: PlannedDay, provenance: writing.Provenance) -> Path:
    """Publish a day, and return its folder."""
    written = _write_aside(store.site, planned)
    writing.write_day(store, planned, provenance)
    _move_in(store, planned.problem.day, written)
    bring_in_step(store)
    return day_folder(store.site, planned.problem.day)


def catch_up(store: Store) -> None:
    """Write the folders that a crash or a restored backup left missing."""
    for day in reading.statuses(store.db) if store.restored else ():
        if not day_folder(store.site, day).exists():
            writing.mark_unwritten(store, day, True)
    for day in reading.unwritten_days(store.db):
        planned = reading.published_day(store.db, day)
        assert planned is not None
        _move_in(store, day, _write_aside(store.site, planned))
    bring_in_step(store)


def bring_in_step(store: Store) -> None:
    """Publish the store's copy, and leave a notice in the folder of each outdated day."""
    for day, status in reading.statuses(store.db).items():
        notice = day_folder(store.site, day) / _NOTICE
        if not (status.stale or status.inputs_changed):
            notice.unlink(missing_ok=True)
        elif notice.parent.exists() and not notice.exists():
            notice.write_text(
                "This day's input has changed, or an earlier day has been planned again.\n"
                f"To plan it again: unhas plan {day}\n"
            )
    store.publish_copy()


def _workbench(site: Site) -> Path:
    """A folder out of sight from which a rename reaches `published/`, even if that is a mount."""
    elsewhere = site.published.exists() and site.published.stat().st_dev != site.state.stat().st_dev
    return site.published / ".staging" if elsewhere else site.state


def _write_aside(site: Site, planned: PlannedDay) -> Path:
    # The charts take a second to import, which most commands can do without.
    from unhas_pipeline.reports.day_files import write_day_files

    folder = _workbench(site) / "day.tmp"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    write_day_files(folder, planned)
    for path in folder.iterdir():
        flush(path)
    return folder


def _move_in(store: Store, day: date, written: Path) -> None:
    target, replaced = day_folder(store.site, day), _workbench(store.site) / "replaced.tmp"
    target.parent.mkdir(exist_ok=True)
    shutil.rmtree(replaced, ignore_errors=True)
    if target.exists():
        target.rename(replaced)
    written.rename(target)
    shutil.rmtree(replaced, ignore_errors=True)
    writing.mark_unwritten(store, day, False)
