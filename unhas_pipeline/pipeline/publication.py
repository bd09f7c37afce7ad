"""Publishing a day so that a crash at any moment leaves it whole or absent.

The files are written aside first. One transaction then stores the day and notes that its folder is
due. The folder and the warehouse's copy each take their place by a rename, and the next run
finishes whichever of the two a crash prevented. One that is blocked by a program that has it open
holds up nothing else.
"""

import errno
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path

from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.pipeline import flight_numbers, outdated, passenger_names
from unhas_pipeline.reports.content.name_lists import NameList
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.warehouse import reading, writing
from unhas_pipeline.warehouse.store import BlockedError, Site, Store, copy_durably, flush, replacing

_CHANGED = (
    "This day's input has changed.\n"
    "To plan it again: unhas plan {day} --keep, or --from HH:MM once it has begun.\n"
)
_STALE = "This day is stale: what it starts from has changed.\nTo repair it: unhas plan\n"
_SUPERSEDED = (
    "This day has a newer plan, but these files could not be replaced.\n"
    "Close them, and run: unhas plan\n"
)


def day_folder(site: Site, day: date) -> Path:
    """Where a day's files are."""
    return site.published / str(day)


def publish(
    store: Store, planned: PlannedDay, provenance: writing.Provenance, name_list: NameList
) -> Path:
    """Publish a day, and return its folder."""
    day = planned.problem.day
    version, issued = reading.version_of(store.db, day) + 1, datetime.now(UTC)
    written = _write_aside(store, planned, Issue(version, issued), name_list)
    passenger_names.keep(store, day, version, name_list)
    writing.write_day(store, planned, provenance, issued)
    passenger_names.forget_before(store, day, version)
    try:
        _move_in(store, day, written)
    finally:
        bring_in_step(store)
    return day_folder(store.site, day)


def catch_up(store: Store) -> list[str]:
    """Write the folders that are missing or out of date. Return what is still in the way."""
    obstacles: list[str] = []
    for day in reading.statuses(store.db) if store.restored else ():
        if not day_folder(store.site, day).exists():
            writing.mark_unwritten(store, day, unwritten=True)
    for day in reading.unwritten_days(store.db):
        planned = reading.published_day(store.db, day)
        assert planned is not None
        issued = datetime.fromtimestamp(reading.statuses(store.db)[day].published_at, UTC)
        issue = Issue(reading.version_of(store.db, day), issued)
        name_list = passenger_names.kept(store, day)
        with _noting(obstacles):
            _move_in(store, day, _write_aside(store, planned, issue, name_list))
    return obstacles + bring_in_step(store)


def bring_in_step(store: Store) -> list[str]:
    """Publish the store's copy, and mark each outdated day's folder. Return what is in the way."""
    obstacles: list[str] = []
    unwritten = reading.unwritten_days(store.db)
    for day, status in reading.statuses(store.db).items():
        folder = day_folder(store.site, day)
        with _noting(obstacles), replacing(folder):
            if day in unwritten:
                outdated.mark(folder, _SUPERSEDED)
            elif status.stale:
                outdated.mark(folder, _STALE)
            elif status.inputs_changed:
                outdated.mark(folder, _CHANGED.format(day=day))
            else:
                outdated.unmark(folder)
    with _noting(obstacles):
        store.publish_copy()
    return obstacles


@contextmanager
def _noting(obstacles: list[str]) -> Iterator[None]:
    try:
        yield
    except BlockedError as error:
        obstacles.append(str(error))


def _write_aside(store: Store, planned: PlannedDay, issue: Issue, name_list: NameList) -> Path:
    # Most commands can do without the time that the writers of these files take to import.
    from unhas_pipeline.reports.day_files import write_day_files

    folder = store.site.state / "day.tmp"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    issue = issue._replace(withdrawn=flight_numbers.withdrawn(store.db, planned))
    write_day_files(folder, planned, issue, name_list)
    for path in folder.iterdir():
        flush(path)
    return folder


def _move_in(store: Store, day: date, written: Path) -> None:
    target = day_folder(store.site, day)
    with replacing(target):
        target.parent.mkdir(exist_ok=True)
        try:
            _swap(written, target)
        except OSError as error:
            # Only trying tells: a bind mount stops a rename, yet has the same device number.
            if error.errno != errno.EXDEV:
                raise
            _swap_across_mounts(written, target)
    writing.mark_unwritten(store, day, unwritten=False)


def _swap(written: Path, target: Path) -> None:
    replaced = written.with_name("replaced.tmp")
    shutil.rmtree(replaced, ignore_errors=True)
    if target.exists():
        target.rename(replaced)
    written.rename(target)
    shutil.rmtree(replaced, ignore_errors=True)


def _swap_across_mounts(written: Path, target: Path) -> None:
    """Copy the files to a hidden folder beside their place, from where a rename reaches it."""
    staging = target.with_name(".staging")
    shutil.rmtree(staging, ignore_errors=True)
    near = staging / written.name
    near.mkdir(parents=True)
    for path in written.iterdir():
        copy_durably(path, near / path.name)
    _swap(near, target)
    for leftover in (staging, written):
        shutil.rmtree(leftover, ignore_errors=True)
