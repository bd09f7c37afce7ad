"""The notices of a published day."""

from collections.abc import Mapping
from datetime import UTC, date, datetime
from functools import partial

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.overview import DayView
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.words import counted
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import passenger_names
from unhas_pipeline.register.things import Edit, Kind, Thing
from unhas_pipeline.reports.content.notices import Notice, notices
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot


def notices_of(backend: DeskBackend, view: DayView) -> tuple[Issue, dict[str, Notice]]:
    """Give the day's published version, and its notices by addressee."""
    if view.published is None or (status := view.status) is None:
        raise UnhasError("Notices come from the published plan, and this day has none yet.")
    earlier = []
    if status.version > 1:
        with snapshot(backend.paths.warehouse) as db:
            earlier = reading.versions(db, view.day)[: status.version - 1]
    issue = Issue(
        status.version,
        datetime.fromtimestamp(status.published_at, UTC),
        approved_by=status.approved_by,
        unapproved=status.unapproved,
        outdated=view.is_outdated,
    )
    name_list, journeys = (
        passenger_names.kept(backend.paths, view.day, status.version),
        backend.folder().journeys,
    )
    rows = {
        request.booked_id: [tuple(row["names"]) for row in trip.rows if row.get("names")]
        for request in view.published.as_planned.booked
        if not (request.organisation or request.booking_reference)
        and (trip := journeys.trip_for(request))
    }
    given = partial(last_given, backend.folder(), view.day)
    return issue, notices(view.published, earlier, name_list, rows, given)


def last_given(folder: DataFolder, day: date, to: str) -> int:
    """The version of a day that an addressee was last given, or 0."""
    return int((folder.register.get(_thing(day, to)) or {"version": 0})["version"])


def told(day: date, version: int, notices: Mapping[str, Notice]) -> Edit:
    """Note that these addressees have been given a version."""
    whom = counted(len(notices), "notice")
    values = {_thing(day, to): {"version": version} for to in notices}
    return Edit(day, f"Gave out {whom} of version {version}", values)


def _thing(day: date, to: str) -> Thing:
    return Thing(Kind.TOLD, f"{day} {digest_of(to)}")
