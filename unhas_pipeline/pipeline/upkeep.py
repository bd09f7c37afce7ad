"""Noticing what has changed in the data folder since days were published."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline import records
from unhas_pipeline.pipeline.calendar import Published
from unhas_pipeline.pipeline.publication import bring_in_step, catch_up
from unhas_pipeline.warehouse import reading, tables, writing
from unhas_pipeline.warehouse.store import BlockedError, Store

WATCHED_DAYS = 35
"""How many of the latest published days are compared with their files."""


@dataclass
class Survey:
    """How the data folder compares with the published days."""

    changed: dict[date, bool] = field(default_factory=dict)
    """For each day that could be compared, whether its inputs differ."""
    unreadable: dict[date, InputError] = field(default_factory=dict)
    """The changed days whose own requests now have a fault."""
    actual_hours: DailyHours | None = None
    faults: list[Fault] = field(default_factory=list)
    """Those of files that all days share. They are no change of any day's."""


def fingerprint(folder: DataFolder, day: date, requests: Sequence[Request]) -> str:
    """A digest of what a day is asked to do. Saving its requests another way leaves it as is."""
    network = folder.network(day)
    parts = (
        [
            (
                r.request_id,
                r.passengers,
                r.priority.value,
                *r.pickup,
                *r.delivery,
                r.spill_penalty,
                r.organisation,
            )
            for r in requests
        ],
        sorted(network.grounded),
        sorted(network.closed_airports),
        sorted(network.closed_legs),
        list(folder.digests(folder.override_files.get(day, [])).values()),
    )
    optional = {
        "cargo": [(r.request_id, round(r.cargo_kg, 6), r.pieces) for r in requests if r.pieces],
        "closed to types": sorted(network.closed_to_types),
        "unserved": sorted(network.unserved),
        "together": [r.request_id for r in requests if r.together],
        "downtimes": records.downtimes_of(network),
    }
    # A day without these keeps the digest that warehouses of format 1 hold for it.
    given = tuple(item for item in optional.items() if item[1])
    return hashlib.sha256(repr(parts + given).encode()).hexdigest()


def mirror_actual_hours(folder: DataFolder, store: Store) -> None:
    """Store the actual hours as the folder has them."""
    _mirror_hours(store, folder.actual_hours)


def watched(published: Published) -> Published:
    """The days that are compared with their files."""
    return dict(list(published.items())[-WATCHED_DAYS:])


def survey(folder: DataFolder, published: Published) -> Survey:
    """Read the folder, as far as its faults allow. This is the slow part, and needs no lock."""
    found = Survey()
    try:
        for day, status in watched(published).items():
            folder.network(day)
            with suppress(InputError):  # read now, and reported when the records are taken in
                folder.records_digest(day)
            if _is_comparable(folder, day, found):
                _compare(folder, day, status, found)
    except InputError as error:
        found.faults += error.faults
    try:
        found.actual_hours = folder.actual_hours
    except InputError as error:
        found.faults += error.faults
    return found


def record(store: Store, found: Survey) -> list[str]:
    """Flag the changed days and take in actual hours. Return what is in the way of publishing."""
    published = reading.statuses(store.db)
    for day, changed in found.changed.items():
        if changed != published[day].inputs_changed:
            writing.flag_changed(store, day, changed)
    if found.actual_hours is not None:
        _mirror_hours(store, found.actual_hours)
    return bring_in_step(store)


def take_in_records(folder: DataFolder, store: Store) -> records.Intake:
    """Store the watched days whose cancellations, movements or downtimes are new."""
    return records.take_in(folder, store, watched(reading.statuses(store.db)))


def review(folder: DataFolder, store: Store) -> None:
    """Survey and record. Then raise any fault, or whatever keeps a stored plan from its readers."""
    found = survey(folder, reading.statuses(store.db))
    intake = take_in_records(folder, store)
    record(store, found)
    if found.faults:
        raise InputError(found.faults)
    if intake.refusals:
        raise UnhasError("\n".join(intake.refusals))
    if obstacles := catch_up(store):
        raise BlockedError("\n".join(obstacles))


def change_warning(day: date, fault: InputError | None = None) -> str:
    """What users are told of a flagged day."""
    mend = f"Mend it first: {fault}\n" if fault else ""
    return (
        f"The input of {day} has changed since it was published; the plan has not. "
        f"{mend}To plan it again: unhas plan {day} --keep, "
        "or with --from HH:MM once it has begun"
    )


def _is_comparable(folder: DataFolder, day: date, found: Survey) -> bool:
    """Not if a day's file has been archived, or has a fault that may be any day's."""
    bookings = folder.bookings
    try:
        path = folder.request_file(day)
    except InputError:  # a second file for the day, which is a change
        return True
    if bookings and path == bookings.path:
        try:
            bookings.requests(date.min)  # a day without rows meets only the faults of all days
        except InputError as error:
            found.faults += error.faults
            return False
    return path is not None


def _compare(folder: DataFolder, day: date, status: reading.DayStatus, found: Survey) -> None:
    try:
        found.changed[day] = fingerprint(folder, day, folder.requests(day)) != status.fingerprint
    except InputError as error:
        found.changed[day], found.unreadable[day] = True, error


def _mirror_hours(store: Store, actual: DailyHours) -> None:
    rows = [(*key, hours) for key, hours in sorted(actual.items())]
    writing.mirror(store, tables.ACTUAL_HOURS, rows)
