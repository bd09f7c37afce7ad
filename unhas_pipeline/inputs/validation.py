"""Looking for every fault in a data folder at once."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

from unhas_pipeline.domain.clock import today
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.inputs import files, plausibility
from unhas_pipeline.inputs.bookings.possible_requests import possible_on
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, last_requested_day
from unhas_pipeline.inputs.events.record_checks import check_cancellations, unused_records
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.unread import unread

Result = TypeVar("Result")
_MOST_MISSING_LISTED = 5
_DAYS_LOOKED_AT = 62
"""How many days of a run without requests are checked. Further ones fare no differently."""


class Planner(Protocol):
    """What validation cannot tell from the files alone."""

    def carried_into(self, folder: DataFolder, day: date) -> Sequence[Request] | None:
        """Give the requests that wait on the morning of a day, or None if that is not known yet."""

    def refuse(self, folder: DataFolder, day: date, possible: Callable[[], list[Request]]) -> None:
        """Raise an `InputError` for a day that it would refuse."""

    def refuse_schedule(self, folder: DataFolder) -> None:
        """Raise an `InputError` for the scheduled flights that break a rule."""


class Validation(NamedTuple):
    """What validation found."""

    faults: list[Fault]
    notes: list[Fault]
    requests: list[Request]
    """The requests of every day that could be read."""


def validate(path: Path, planner: Planner | None = None) -> Validation:
    """Read everything. A file that cannot be read at all hides the faults of those needing it."""
    faults: list[Fault] = []

    def attempt(read: Callable[[], Result]) -> Result | None:
        try:
            return read()
        except InputError as error:
            faults.extend(error.faults)
            return None

    folder = attempt(lambda: DataFolder(path)) or DataFolder(path, use_settings=False)
    parts = (
        "airports leases outages closures closed_legs strip_limits actual_hours checks rotations"
    )
    for part in parts.split():
        attempt(partial(getattr, folder, part))
    if bookings := attempt(lambda: folder.bookings):
        faults += bookings.table.faults
    requests: list[Request] = []
    days = attempt(lambda: folder.request_days) or []
    for day in days:
        requests += attempt(partial(folder.requests, day)) or ()
    for first, last in _gaps(folder) if days else ():
        attempt(partial(_require_covered, folder, first, last))
    for file in (folder.cancellation_file, folder.movement_file):
        if content := attempt(partial(getattr, file, "content")):
            faults += content.table.faults

    def possible(day: date) -> list[Request]:
        if planner and (carried := planner.carried_into(folder, day)) is not None:
            return [*carried, *(r for r in requests if r.requested_day == day)]
        found = attempt(partial(possible_on, folder, day, requests))
        return [r for r in requests if r.requested_day <= day] if found is None else found

    for day in attempt(lambda: folder.override_files) or ():
        attempt(partial(folder.overrides, day, possible(day)))
    for day in attempt(lambda: folder.cancellation_file.days) or ():
        attempt(partial(check_cancellations, folder, day, possible(day)))
    for day in sorted((attempt(lambda: folder.ledger.desk_days) or set()) - set(days)):
        if attempt(partial(folder.ledger.has_desk_trips, day)):
            requests += attempt(partial(folder.requests, day)) or ()
    if planner:
        attempt(partial(planner.refuse_schedule, folder))
        for day in days:
            attempt(partial(planner.refuse, folder, day, partial(possible, day)))
    questions: tuple[Callable[[DataFolder], list[Fault]], ...] = (
        *(
            unread,
            plausibility.of_airports,
            plausibility.of_fleet,
            plausibility.of_dates,
            plausibility.of_days,
        ),
        *(plausibility.of_offers, unused_records),
        partial(plausibility.of_clock, day=max(days, default=today())),
        partial(plausibility.of_payloads, requests=requests),
        partial(plausibility.of_bookings, requests=requests),
    )
    doubted = [doubt for ask in questions for doubt in attempt(partial(ask, folder)) or ()]
    return Validation(InputError(faults).faults, [*folder.notes, *doubted], requests)


def _gaps(folder: DataFolder) -> Iterator[tuple[date, date]]:
    """The first and last day of each run of the chain's days that has no requests."""
    last = last_requested_day(folder) or date.min
    first = folder.settings.first_day or folder.request_days[0]
    days = [day for day in folder.request_days if first <= day <= last]
    if days and first < days[0]:
        yield first, days[0] - ONE_DAY
    yield from ((a + ONE_DAY, b - ONE_DAY) for a, b in pairwise(days) if b - a > ONE_DAY)


def _require_covered(folder: DataFolder, first: date, last: date) -> None:
    """Refuse the flying days of a gap that have no file, all in one fault if they are many."""
    faults = []
    for day in days_between(first, first + min(last - first, _DAYS_LOOKED_AT * ONE_DAY)):
        try:
            folder.requests(day)
        except InputError as error:
            faults += error.faults
    place = folder.path / "requests"
    missing = [fault for fault in faults if fault.file.parent == place and not fault.file.exists()]
    if len(missing) > _MOST_MISSING_LISTED:
        cause = (
            f"the request files of the flying days from {first} to {last} are missing; "
            f"if they should be, check the date {last + ONE_DAY} and the setting first_day"
        )
        faults = [
            *set(faults) - set(missing),
            Fault(files.named(folder.path, "requests", ("",)), None, cause),
        ]
    if faults:
        raise InputError(faults)
