"""Finding which published days need a new plan, and why. Nothing here changes anything."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.differences import Cause, differences
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.records import Records
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.day import cancelled_by_now, read_again
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.planning.flying.day import Events, closed_ahead, fly, upsets
from unhas_pipeline.warehouse import handovers, reading
from unhas_pipeline.warehouse.database import Connection


class Baseline(NamedTuple):
    """What a published day is compared with."""

    inputs: DayInputs
    waiting: tuple[Request, ...]
    flying: PlannedDay | None
    """Its plan, unless the day has been flown."""
    is_over: bool


@dataclass
class Review:
    """How the data folder compares with some published days."""

    causes: dict[date, list[Cause]] = field(default_factory=dict)
    """For each day that could be compared: why it needs a new plan, if it does."""
    faults: list[Fault] = field(default_factory=list)
    """The faults of files that all days share. They are no change of any one day."""


def is_flown(day: date, zone: str, first_published_at: float, today: date) -> bool:
    """Whether a day is over. One that was first planned after the event was only studied."""
    return datetime.fromtimestamp(first_published_at, ZoneInfo(zone)).date() <= day < today


def baseline_of(folder: DataFolder, db: Connection, day: date) -> Baseline:
    """What a published day is compared with."""
    inputs, today = reading.inputs_of(db, day), local_now(folder).date()
    zone, first = inputs.problem.rules.timezone, reading.first_published_at(db, day)
    flying = None if is_flown(day, zone, first, today) else reading.published_day(db, day)
    return Baseline(inputs, handovers.waiting_on(db, day), flying, day < today)


def review(folder: DataFolder, baselines: dict[date, Baseline]) -> Review:
    """Read the folder, as far as its faults allow. This is slow, and needs no lock."""
    found = Review()
    try:
        for day, baseline in baselines.items():
            folder.network(day)
            with suppress(InputError):  # read now, and reported when the records are taken in
                folder.keeping(baseline.inputs.kept_defaults).basis(day)
            if _is_comparable(folder, baseline.inputs, found):
                try:
                    found.causes[day] = causes_of(folder, baseline)
                except InputError as error:
                    found.causes[day] = [f"it has a fault to mend first: {error}"]
        _ = baselines and (folder.actual_hours, folder.checks)
    except InputError as error:
        found.faults += error.faults
    return found


def causes_of(folder: DataFolder, baseline: Baseline) -> list[Cause]:
    """Why a published day needs a new plan.

    Once it has been flown, only its bookings, overrides and downtimes can make it wrong. Today's
    fleet and schedule say nothing of it, and its records are just part of how it went. So are the
    records of any past day, unless someone is trying that day out at the desk.
    """
    then, waiting, flying, is_over = baseline
    now, old = read_again(folder, then, waiting, records=False), then.problem
    if flying is None:
        network = replace(
            now.problem.network, airports=old.network.airports, fleet=old.network.fleet
        )
        problem = replace(
            now.problem, network=network, rules=old.rules, links=old.links, schedule=old.schedule
        )
        now = replace(now, problem=problem, implied=then.implied, name_changes=then.name_changes)
    if flying is None or (is_over and not folder.desk_records(then.day)):
        then = replace(then, records=cancelled_by_now(folder, then, (*waiting, *old.requests)))
        flying = None
    changed = differences(then.facts(), now.facts())
    return [*(_upsets(folder, flying, now) if flying else ()), *changed]


def _upsets(folder: DataFolder, planned: PlannedDay, now: DayInputs) -> list[str]:
    network, old = now.problem.network, planned.problem.network
    with suppress(UnhasError):  # a record that does not fit is named when it is taken in
        by_its_clock = folder.keeping({"timezone": planned.problem.rules.timezone})
        records = Records((), by_its_clock.movements(now.day))
        if records.movements or network.shutdowns != old.shutdowns:
            flown = fly(planned, Events(planned.as_planned.booked, network, records))
            known = set(closed_ahead(flown, old))
            return [
                *upsets(planned, flown),
                *(t for t in closed_ahead(flown, network) if t not in known),
            ]
    return []


def has_its_bookings(folder: DataFolder, then: DayInputs) -> bool:
    """Whether a published day's bookings can still be read.

    Its file may have been archived. Some days never had one.
    """
    if folder.request_file(then.day):
        return True
    is_listed = (r.source != "desk" and not r.listed_on for r in then.problem.requests)
    return bool(then.problem.requests) and not any(is_listed)


def _is_comparable(folder: DataFolder, then: DayInputs, found: Review) -> bool:
    """Whether a day can be compared with its bookings.

    A fault that may be any day's prevents that.
    """
    bookings = folder.bookings
    try:
        path = folder.request_file(then.day)
    except InputError:  # a second file for the day, which is a change
        return True
    if bookings and path == bookings.path:
        # A day without rows meets only the faults of all days.
        found.faults += (faults := bookings.by_day.with_faults(date.min)[1])
        return not faults
    return has_its_bookings(folder, then)
