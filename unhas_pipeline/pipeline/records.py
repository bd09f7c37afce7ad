"""Taking the data folder's records of published days into the warehouse."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.flying.day import Events, fly
from unhas_pipeline.pipeline.flying.validation import validate
from unhas_pipeline.warehouse import handovers, reading, writing
from unhas_pipeline.warehouse.store import Store


@dataclass
class Intake:
    """What came of new records."""

    days: list[ActualDay] = field(default_factory=list)
    refused: dict[date, UnhasError] = field(default_factory=dict)
    """These days stay as they were last recorded."""

    @property
    def refusals(self) -> list[str]:
        """Each once, although a fault may hold up many days."""
        return list(dict.fromkeys(map(str, self.refused.values())))


def events_of(folder: DataFolder, day: date, booked: tuple[Request, ...]) -> Events:
    """What the folder says of a day with these requests."""
    cancellations = folder.cancellations(day, booked)
    return Events(booked, folder.network(day), cancellations, folder.movements(day))


def downtimes_of(network: Network) -> list[tuple[object, ...]]:
    """Those that have a time of day, spelt for a digest."""
    shut = ((s.airport, s.begins, s.ends, sorted(s.types or ())) for s in network.shutdowns)
    return [*((o.aircraft, o.begins, o.ends) for o in network.outages), *shut]


def basis_of(folder: DataFolder, day: date) -> str:
    """A digest of all that can make a day fly other than planned, or nothing if there is none."""
    parts = (folder.records_digest(day), downtimes_of(folder.network(day)))
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16] if any(parts) else ""


def actual_of(folder: DataFolder, planned: PlannedDay) -> ActualDay:
    """A plan as flown, validated."""
    day, actual = planned.problem.day, planned.as_planned
    if (basis := basis_of(folder, day)) or planned.booked is not None:
        actual = replace(fly(planned, events_of(folder, day, actual.booked)).actual, basis=basis)
    validate(actual)
    return actual


def record_day(folder: DataFolder, store: Store, day: date) -> ActualDay:
    """A published day as flown, which is stored if its records are new."""
    planned = reading.published_day(store.db, day)
    if planned is None or reading.statuses(store.db)[day].stale:
        state = "stale" if planned else "not published"
        raise UnhasError(f"{day} is {state}, so nothing is recorded of it. Run: unhas plan")
    actual = actual_of(folder, planned)
    if actual.basis != handovers.record_bases(store.db).get(day, ""):
        writing.write_actual(store, planned, actual)
    return actual


def take_in(folder: DataFolder, store: Store, days: Iterable[date]) -> Intake:
    """Store those of some published days whose records are new. A stale day is passed over."""
    intake, known = Intake(), handovers.record_bases(store.db)
    for day in days:
        try:
            is_new = basis_of(folder, day) != known.get(day, "")
            if is_new and not reading.statuses(store.db)[day].stale:
                intake.days.append(record_day(folder, store, day))
        except UnhasError as error:
            intake.refused[day] = error
    return intake
