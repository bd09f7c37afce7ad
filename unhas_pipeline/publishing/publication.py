"""The one writer of published days. A crash at any moment leaves a day whole or absent.

The files are written aside first, without the lock. One transaction then stores the day and notes
that its folder is due. The folder and the warehouse's copy each take their place by a rename, and
the next run finishes whichever of the two a crash prevented. One that is blocked by a program that
has it open holds up nothing else.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from datetime import UTC, date, datetime

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.differences import in_brief
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import FaultyPlanError, UnhasError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.day import faults_of
from unhas_pipeline.planning.flight_numbers import withdrawn
from unhas_pipeline.planning.flying.matching import MovementError
from unhas_pipeline.publishing import (
    approval,
    calendar,
    day_folders,
    drafts,
    passenger_names,
    records,
)
from unhas_pipeline.register.database import Register
from unhas_pipeline.reports.content.name_lists import NameList
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.warehouse import files, handovers, reading, rows, tables, writing
from unhas_pipeline.warehouse.store import BlockedError, Store, replacing

Opener = Callable[[], AbstractContextManager[Store]]
"""Takes the lock and opens the store."""


class OvertakenError(UnhasError):
    """What a draft was made from is no longer so."""


def save_draft(folder: DataFolder, opener: Opener, draft: Draft) -> Draft:
    """Put a draft and its papers in the place of the day's last. Nothing published changes."""
    made = now()
    draft = replace(draft, made_at=made.timestamp())
    with opener() as store:
        paths, (issue, name_list) = store.paths, _for_papers(folder, store, draft, Issue(0, made))
    contents = drafts.files_of(draft, _day_files(draft, issue, name_list))
    with day_folders.written_aside(paths, contents) as written, opener():
        passenger_names.keep(paths, draft.day, 0, name_list)
        try:
            files.swap_in(written, target := drafts.folder_of(paths, draft.day))
        except PermissionError:
            raise UnhasError(f"{target} is in use. Close its files, and try again.") from None
    return draft


def reissue_draft(opener: Opener, day: date) -> None:
    """Write a draft's papers again, with the names that are kept of it now."""
    with opener() as store:
        if (draft := drafts.load(store.paths, day)) is None:
            return
        issue = _with_withdrawn(store, draft, Issue(0, datetime.fromtimestamp(draft.made_at, UTC)))
        papers = _day_files(draft, issue, passenger_names.kept(store.paths, day, 0))
        target = drafts.folder_of(store.paths, day)
        with (
            day_folders.written_aside(store.paths, drafts.files_of(draft, papers)) as written,
            replacing(target),
        ):
            files.swap_in(written, target)


def publish(
    folder: DataFolder,
    opener: Opener,
    draft: Draft,
    approved_by: str = "",
    unapproved: bool = False,
) -> None:
    """Publish a draft as it is, provided that it still holds."""
    day, planned = draft.day, draft.planned
    if faults := faults_of(planned):  # a stored draft may be older than the checker
        raise FaultyPlanError(day, faults)
    issue = Issue(draft.replaces + 1, now(), (), approved_by, unapproved)
    with opener() as store:
        _require_holding(folder, store, draft)
        paths, (issue, name_list) = store.paths, _for_papers(folder, store, draft, issue)
    try:
        actual = records.actual_of(folder, planned)
    except MovementError:  # rows that do not fit a day's first plan are refused once it is out
        if draft.replaces:
            raise
        actual = planned.as_planned
    contents = _day_files(draft, issue, name_list)
    held = Register(folder.path).held()  # no change at the desk can slip past the last check
    with day_folders.written_aside(paths, contents) as written, held, opener() as store:
        mirror(folder, store)
        _require_holding(folder.refreshed(), store, draft)
        passenger_names.keep(paths, day, issue.version, name_list)
        writing.write_day(store, draft, actual, issue.at, approved_by, unapproved)
        writing.mirror_fare(store, folder.settings.fare)
        passenger_names.forget_before(paths, day, issue.version)
        with _noting([]):  # whoever catches up next tells of it
            discard_draft(store, day)
        try:
            day_folders.move_in(store, day, written)
        finally:
            with _noting([]):
                store.publish_copy()


def discard_draft(store: Store, day: date) -> None:
    """Delete a draft that a published plan has taken the place of."""
    with replacing(folder := drafts.folder_of(store.paths, day)):
        files.remove(folder)


def mirror(folder: DataFolder, store: Store) -> None:
    """Store the airports, the fleet, the hours and the fare as the folder has them."""
    writing.mirror(store, tables.AIRPORTS, [*map(rows.airport_row, folder.airports)])
    writing.mirror(store, tables.FLEET, [rows.aircraft_row(a.aircraft) for a in folder.leases])
    records.take_in_hours(folder, store)
    writing.mirror_fare(store, folder.settings.fare)


def catch_up(opener: Opener) -> list[str]:
    """Bring the copy and the folders in step, a day to a lock. Return what is still in the way."""
    obstacles: list[str] = []
    tried: set[date] = set()
    while True:
        with opener() as store, _noting(obstacles):
            if not (due := [day for day in day_folders.behind(store) if day not in tried]):
                with _noting(obstacles):
                    store.publish_copy()
                return list(dict.fromkeys(obstacles))
            tried.add(due[0])
            day_folders.refresh(store, due[0])


def _require_holding(folder: DataFolder, store: Store, draft: Draft) -> None:
    day, db = draft.day, store.db
    calendar.require_day_before(folder, reading.statuses(db), day, store.paths)
    if found := approval.objections(folder, db, draft, handovers.left_for(db, day)):
        heading = f"The draft of {day} needs a new plan, and is not published. Since it was made:"
        raise OvertakenError(
            "\n  ".join([heading, *in_brief(found)]), Advice(Step.UPDATE_DRAFT, day)
        )


def _for_papers(
    folder: DataFolder, store: Store, draft: Draft, issue: Issue
) -> tuple[Issue, NameList]:
    name_list = passenger_names.name_list_for(folder, store, draft.planned)
    return _with_withdrawn(store, draft, issue), name_list


def _with_withdrawn(store: Store, draft: Draft, issue: Issue) -> Issue:
    earlier = [planned.outcome.plan for planned in reading.versions(store.db, draft.day)]
    gone = withdrawn(draft.planned.outcome.plan, earlier)
    return issue._replace(withdrawn=gone, before=earlier[-1] if earlier else None)


def _day_files(draft: Draft, issue: Issue, name_list: NameList) -> dict[str, bytes]:
    # Most commands can do without the time that the writers of these files take to import.
    from unhas_pipeline.reports.day_files import day_files

    return day_files(draft.planned, issue, name_list)


@contextmanager
def _noting(obstacles: list[str]) -> Iterator[None]:
    try:
        yield
    except BlockedError as error:
        obstacles.append(str(error))
