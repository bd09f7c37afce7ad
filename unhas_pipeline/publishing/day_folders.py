"""Keeping the days' folders in step with the store."""

import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path

from unhas_pipeline.domain.clock import now
from unhas_pipeline.planning.flight_numbers import withdrawn
from unhas_pipeline.publishing import passenger_names
from unhas_pipeline.reports import names
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.pages.banners import FOR_PASSENGERS, with_banner
from unhas_pipeline.warehouse import files, reading, writing
from unhas_pipeline.warehouse.store import BlockedError, Store, WarehousePaths, replacing

# The pages show the first line of a notice. The text file has the command as well.
_CHANGED = (
    "Something has changed since this plan was published. Update the plan at the desk.\n"
    "The command for that is: unhas plan {day} --keep, or --from HH:MM once it has begun.\n"
)
_STALE = (
    "An earlier day has changed, so this one starts differently. Update the plan at the desk.\n"
    "The command for that is: unhas plan\n"
)
_SUPERSEDED = (
    "This day has a newer plan, but these files could not be replaced. Close them.\n"
    "The running desk then replaces them. So does this command: unhas plan\n"
)
_ABANDONED_SECONDS = 600


def day_folder(paths: WarehousePaths, day: date) -> Path:
    """Where a day's files are."""
    return paths.published / str(day)


@contextmanager
def written_aside(paths: WarehousePaths, contents: Mapping[str, bytes]) -> Iterator[Path]:
    """A folder of these files, out of anybody's sight. Those that kills have left go too."""
    remove_abandoned(paths)
    with tempfile.TemporaryDirectory(".tmp", "day-", paths.state, True) as aside:
        folder = Path(aside) / "files"
        folder.mkdir()
        for name, content in contents.items():
            files.create(folder / name, content, private=name in names.WITH_NAMES)
        yield folder


def remove_abandoned(paths: WarehousePaths, seconds: float = _ABANDONED_SECONDS) -> None:
    """Delete such folders that have not been touched for some time."""
    for left in paths.state.glob("day*.tmp"):
        if left.exists() and now().timestamp() - left.stat().st_mtime >= seconds:
            shutil.rmtree(left, ignore_errors=True)


def move_in(store: Store, day: date, written: Path) -> None:
    """Give a stored day its files, or else mark those that are in their way."""
    target = day_folder(store.paths, day)
    try:
        with replacing(target):
            files.swap_in(written, target)
    except BlockedError:
        if target.exists():
            with replacing(target):
                _put_notice(target, _SUPERSEDED, {})
        raise
    writing.mark_unwritten(store, day, unwritten=False)


def behind(store: Store) -> list[date]:
    """The days whose folders are still to be written, or to be marked as outdated or current."""
    unwritten = reading.unwritten_days(store.db)
    return [
        day
        for day, status in reading.statuses(store.db).items()
        if day in unwritten or _shown(day_folder(store.paths, day)) not in (None, _due(day, status))
    ]


def refresh(store: Store, day: date) -> None:
    """Bring one of those up to date."""
    # Most commands can do without the time that the writers of these files take to import.
    from unhas_pipeline.reports.day_files import day_files, papers

    status, versions = reading.statuses(store.db)[day], reading.versions(store.db, day)
    planned, notice, folder = versions[-1], _due(day, status), day_folder(store.paths, day)
    name_list = passenger_names.kept(store.paths, day, status.version)
    issue = Issue(
        status.version,
        datetime.fromtimestamp(status.published_at, UTC),
        withdrawn(planned.outcome.plan, [each.outcome.plan for each in versions]),
        status.approved_by,
        status.unapproved,
        before=versions[-2].outcome.plan if versions[1:] else None,
    )
    if day in reading.unwritten_days(store.db):
        with written_aside(store.paths, day_files(planned, issue, name_list)) as written:
            move_in(store, day, written)
    if _shown(folder) != notice:
        with replacing(folder):
            _put_notice(
                folder, notice, papers(planned, issue._replace(outdated=bool(notice)), name_list)
            )


def _put(path: Path, content: bytes) -> None:
    files.put(path, content, private=path.name in names.WITH_NAMES)


def _due(day: date, status: reading.DayStatus) -> str:
    return _STALE if status.stale else _CHANGED.format(day=day) if status.inputs_changed else ""


def _shown(folder: Path) -> str | None:
    try:
        return (folder / names.OUTDATED).read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return "" if folder.exists() else None


def _put_notice(folder: Path, notice: str, papers: Mapping[str, bytes]) -> None:
    """Put a notice on all of a day's files. Until that is done, the folder counts as behind."""
    _put(folder / names.OUTDATED, f"{notice}These files are being brought up to date.\n".encode())
    for page in folder.glob("*.html"):
        is_public = notice and page.name == names.ITINERARIES
        text = FOR_PASSENGERS if is_public else notice.partition("\n")[0]
        _put(page, with_banner(page.read_bytes(), "This day needs a new plan.", text))
    for name, content in papers.items():
        _put(folder / name, content)
    if notice:
        _put(folder / names.OUTDATED, notice.encode())
    else:
        (folder / names.OUTDATED).unlink()
