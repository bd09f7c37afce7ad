"""Taking the data folder's records of published days into the warehouse."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.flying.day import as_flown
from unhas_pipeline.publishing.calendar import watched
from unhas_pipeline.warehouse import handovers, migration, reading, tables, writing
from unhas_pipeline.warehouse.database import Connection
from unhas_pipeline.warehouse.store import Store


@dataclass
class Intake:
    """What came of new records."""

    days: list[ActualDay] = field(default_factory=list)
    refused: dict[date, UnhasError] = field(default_factory=dict)
    """These days stay as they were last recorded."""


def actual_of(folder: DataFolder, planned: PlannedDay) -> ActualDay:
    """A plan as the folder's records have it flown. Unless a zone is set, they are by its clock."""
    day, folder = planned.problem.day, folder.keeping({"timezone": planned.problem.rules.timezone})
    return as_flown(planned, folder.network(day), folder.records(day, planned.as_planned.booked))


def basis_of(folder: DataFolder, db: Connection, day: date) -> str:
    """The digest of a published day's records, read like those of `actual_of`."""
    return folder.keeping({"timezone": reading.zone_of(db, day)}).basis(day)


def record_day(folder: DataFolder, store: Store, day: date) -> ActualDay:
    """A published day as flown, which is stored if its records are new."""
    planned = reading.published_day(store.db, day)
    if planned is None or reading.statuses(store.db)[day].stale:
        state = "stale" if planned else "not published"
        raise UnhasError(f"{day} is {state}, so nothing is recorded of it.", Advice(Step.PLAN_DUE))
    actual = actual_of(folder, planned)
    if actual.basis != handovers.record_bases(store.db).get(day, ""):
        writing.write_actual(store, planned, actual)
    return actual


def take_in_hours(folder: DataFolder, store: Store) -> None:
    """Store the reported hours and the checks. They can make days stale, or fresh again."""
    hours = [(*key, hours) for key, hours in sorted(folder.actual_hours.items())]
    writing.mirror(store, tables.ACTUAL_HOURS, hours)
    writing.mirror(store, tables.MAINTENANCE, folder.refreshed().checks)


def take_in(
    folder: DataFolder, store: Store, before: date = date.max, since: date = date.min
) -> Intake:
    """Store the watched days whose records are new. A stale day is passed over."""
    intake, known = Intake(), handovers.record_bases(store.db)
    with suppress(InputError):  # the review names it, and so does any day that is planned
        if reading.statuses(store.db):
            take_in_hours(folder, store)
    for day in (day for day in watched(reading.statuses(store.db)) if since <= day < before):
        try:
            is_new = basis_of(folder, store.db, day) != known.get(day, "")
            if is_new and not reading.statuses(store.db)[day].stale:
                intake.days.append(record_day(folder, store, day))
        except UnhasError as error:
            intake.refused[day] = error
    migration.mark_take_offs(store, partial(actual_of, folder))
    return intake
