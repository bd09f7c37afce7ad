"""The fleet at the desk: each aircraft against its limits, and booking and recording its checks."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import NamedTuple

from unhas_pipeline.desk import downtimes
from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.overview import DayView
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.logbook import Check, CrewLimits, LimitKind, crew_limits
from unhas_pipeline.domain.positions import Away, NightAway, nights_away
from unhas_pipeline.domain.words import short_date
from unhas_pipeline.inputs.chain import ONE_DAY, local_now
from unhas_pipeline.inputs.day import logbook_of
from unhas_pipeline.inputs.events.downtimes import FOR_A_CHECK, Downtime, Restriction
from unhas_pipeline.inputs.events.maintenance import MOST_HOURS, stored
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.planning.projection import Reached
from unhas_pipeline.publishing import calendar
from unhas_pipeline.publishing.limits_ahead import first_coming_day
from unhas_pipeline.publishing.rehearsal import Rehearsal
from unhas_pipeline.register.things import Edit
from unhas_pipeline.warehouse.database import snapshot


@dataclass(frozen=True)
class AircraftView:
    """An aircraft on the evening of a day."""

    lease: Lease
    place: str
    """Where it spends the night, and why if that is not its hub."""
    limits: CrewLimits
    week_hours: float
    month_hours: float
    days_flown: int
    check: Check | None
    """The row that counts the next morning."""
    hours_to_check: float | None
    check_expected: date | None
    booked_check: Downtime | None
    warnings: list[Reached]


class FleetView(NamedTuple):
    """The fleet on the evening of a day."""

    day: date
    aircraft: list[AircraftView]
    has_warnings: bool
    """False while the limits that the coming days will reach are still being worked out."""


def fleet_view(backend: DeskBackend) -> FleetView:
    """Tonight. An operation whose days are all over or all ahead is shown after its last plan."""
    folder, published = backend.folder(), backend.overview.statuses()
    day = first_coming_day(folder, published)
    day -= ONE_DAY * (day != backend.overview.today())
    if published and day < min(published):
        day = max(published)
    morning = max(day + ONE_DAY, calendar.first_day(folder, published) or day)
    with snapshot(backend.paths.warehouse, missing_ok=True) as db:
        handover = Rehearsal(folder, backend.paths, db, morning).handover
    evening, ahead = logbook_of(folder, morning, handover), backend.limits.ahead()
    nights, found = _nights(backend.overview.view(day), handover), []
    for lease in (lease for lease in folder.leases if lease.period.last >= morning):
        name, limits = lease.aircraft.name, crew_limits(folder.settings.rules, lease.aircraft)
        warnings = [each for each in ahead or () if each.aircraft == name]
        by_bookings = [each.day for each in warnings if each.limit is LimitKind.CHECK]
        is_new = evening.check_on(name, morning) != evening.check_on(name, day)
        expected = evening.check_expected(name, morning if is_new else day)
        found.append(
            AircraftView(
                lease,
                str(nights.get(name, f"{lease.aircraft.hub}, its hub")),
                limits,
                evening.in_week(name, day, limits),
                evening.between(name, day.replace(day=1), day),
                evening.days_flown(name, day),
                evening.check_on(name, morning),
                evening.hours_to_check(name, morning),
                min(by_bookings, default=expected),
                next(iter(_booked_checks(folder, name, morning - ONE_DAY)), None),
                warnings,
            )
        )
    return FleetView(day, found, ahead is not None)


def _nights(view: DayView, handover: Handover) -> dict[str, NightAway]:
    """Find who spends the night away, as the day has flown or else as it is planned.

    Without a plan, nothing has moved.
    """
    if view.actual and view.published:
        return nights_away(view.actual.problem, view.actual.plan, view.published.rest_day)
    if view.planned:
        return view.planned.nights
    return {name: NightAway(start.place, Away.NOT_HOME) for name, start in handover.starts.items()}


def check_booked(folder: DataFolder, name: str, first: date, last: date) -> Edit:
    """The aircraft is grounded on those days. Its hours start anew once the check is recorded."""
    [value] = downtimes.started(
        folder, Restriction.GROUNDING, first, last, {"subject": name}
    ).values.values()
    text = f"Booked the check of {name} from {short_date(first)} to {short_date(last)}"
    key = f"{FOR_A_CHECK}{folder.register.last[0] + 1}"
    return Edit(first, text, {downtimes.thing_of(key): value})


def check_done(folder: DataFolder, name: str, day: date, hours: str, due_day: date | None) -> Edit:
    """Make the edit that records a check, with the hours and the time that it gives from
    that morning.

    A booked check ends then.
    """
    if name not in folder.aircraft_names:
        raise UnhasError("Choose the aircraft.")
    if not hours and due_day is None:
        raise UnhasError("Give the hours to its next check, or its due day, or both.")
    if due_day and due_day < day:
        raise UnhasError("The next check would be due before this one is done.")
    check = Check(name, day, _hours(hours) if hours else None, due_day)
    limits = [f"{check.hours_left:g} hours"] if hours else []
    limits += [f"until {short_date(due_day)}"] if due_day else []
    text = f"Recorded the check of {name}: from {short_date(day)} it may fly {', '.join(limits)}"
    edit, now = Edit(day, text, dict([stored(check)])), local_now(folder)
    for booked in _booked_checks(folder, name, day):
        if booked.period.first <= day:
            back = now if day == now.date() else datetime.combine(day, time())
            edit = edit.also(downtimes.ended(booked, back).values)
    return edit


def _booked_checks(folder: DataFolder, name: str, day: date) -> list[Downtime]:
    lasting = downtimes.lasting(folder, day)
    return [d for d in lasting if d.subject == name and d.is_for_check]


def _hours(text: str) -> float:
    try:
        hours = float(text)
    except ValueError:
        hours = math.nan
    if not 0 <= hours <= MOST_HOURS:
        raise UnhasError("Give the hours to its next check as a number, such as 100.")
    return hours
