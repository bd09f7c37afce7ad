"""Noticing what has changed in the data folder since days were published."""

import hashlib
from collections.abc import Sequence
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.pipeline.publication import bring_in_step
from unhas_pipeline.warehouse import reading, tables, writing
from unhas_pipeline.warehouse.store import Store

WATCHED_DAYS = 35
"""How many of the latest published days are compared with their files."""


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
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def mirror_actual_hours(folder: DataFolder, store: Store) -> None:
    """Store the actual hours as the folder has them."""
    rows = [(*key, hours) for key, hours in sorted(folder.actual_hours.items())]
    writing.mirror(store, tables.ACTUAL_HOURS, rows)


def review(folder: DataFolder, store: Store) -> list[date]:
    """Take in actual hours, flag the days whose inputs have changed, and return the new ones."""
    newly_flagged = []
    for day, status in list(reading.statuses(store.db).items())[-WATCHED_DAYS:]:
        folder.network(day)  # a fault here is no change of this day's, and must surface
        changed = _has_changed(folder, day, status)
        if changed != status.inputs_changed:
            writing.flag_changed(store, day, changed)
            newly_flagged += [day] * changed
    mirror_actual_hours(folder, store)
    bring_in_step(store)
    return newly_flagged


def change_warning(day: date) -> str:
    """What users are told of a flagged day."""
    return (
        f"The input of {day} has changed since it was published; the plan has not. "
        f"To plan it again: unhas plan {day} --keep"
    )


def _has_changed(folder: DataFolder, day: date, status: reading.DayStatus) -> bool:
    try:
        if folder.request_file(day) is None:  # an archived file is no change
            return status.inputs_changed
        return fingerprint(folder, day, folder.requests(day)) != status.fingerprint
    except InputError:
        return True
