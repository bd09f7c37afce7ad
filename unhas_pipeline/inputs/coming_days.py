"""What a day's plan is told of the days after it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.logbook import WEEK_DAYS, LimitKind, crew_limits
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.rules import MAX_DAYS_AHEAD
from unhas_pipeline.inputs.chain import ONE_DAY, days_between, next_flying_days
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

_MONTH_DAYS = 31
_MOST_BOOKED = 14


def coming_day(folder: DataFolder, day: date) -> ComingDay:
    """A day with its own bookings, net of the cancellations that are known."""
    network, schedule = folder.network(day), folder.schedule(day)
    requests, pinned = tuple(_still_booked(folder, day)), folder.pinned_routes(day)
    return ComingDay(day, network, requests, pinned, schedule.on(day, network) if schedule else ())


def days_to_look_at(
    folder: DataFolder, problem: Problem
) -> tuple[tuple[ComingDay, ...], tuple[str, ...]]:
    """Give the days that `lookahead` plans too, and a note if the last one's file cannot
    be read.
    """
    selection = problem.overrides.selection or folder.settings.options.selection
    looks_ahead = selection.rule == "lookahead" and not folder.is_rest_day(problem.day)
    looks_ahead &= problem.schedule is None
    days, notes = list[ComingDay](), []
    for day in next_flying_days(folder, problem.day, folder.settings.horizon_days * looks_ahead):
        try:
            if folder.request_file(day):
                days.append(coming_day(folder, day))
                continue
        except InputError as error:
            notes.append(
                f"The requests of {day} were not used for looking ahead: {error.faults[0]}"
            )
        days.append(ComingDay(day, folder.network(day), None, folder.pinned_routes(day)))
        break
    return tuple(days), tuple(notes)


def days_to_keep_hours_for(folder: DataFolder, problem: Problem) -> tuple[ComingDay, ...]:
    """The booked days that share a limit with this one, and some on which people could fly later.

    There are none unless a later day has bookings, pinned routes or scheduled flights.
    """
    today, booked = problem.day, dict[date, ComingDay]()
    reach = _days_in_reach(problem) if problem.rules.in_the_field else 0
    for day in next_flying_days(folder, today, reach):
        if (day - today).days > reach or len(booked) == _MOST_BOOKED:
            break
        with suppress(InputError):  # that day names its fault
            found = coming_day(folder, day)
            if found.requests or found.pinned.routes or found.rotations:
                booked[day] = found
    if not booked:
        return ()
    last = max(booked)
    after, between = (
        days_between(last + ONE_DAY, last + WEEK_DAYS * ONE_DAY),
        days_between(today + ONE_DAY, last),
    )
    later, gaps = (
        [d for d in days if d not in booked and not folder.is_rest_day(d)]
        for days in (after, between)
    )
    spare = [*later[:1], *gaps, *later[1:]][: MAX_DAYS_AHEAD - len(booked)]
    days = booked | {day: ComingDay(day, folder.network(day), ()) for day in spare}
    return tuple(days[day] for day in sorted(days))


def _days_in_reach(problem: Problem) -> int:
    """Six, or a month if three weeks could use up the hours of a month or to a check."""
    for aircraft in problem.network.fleet:
        limits, weeks = crew_limits(problem.rules, aircraft), 3
        most = 60 * weeks * min(limits.week, WEEK_DAYS * limits.day)
        caps = problem.logbook.caps(aircraft.name, problem.day, limits)
        if any(cap.limit in (LimitKind.MONTH, LimitKind.CHECK) and cap.left < most for cap in caps):
            return _MONTH_DAYS
    return WEEK_DAYS - 1


def _still_booked(folder: DataFolder, day: date) -> Iterator[Request]:
    trips = folder.ledger.by_id(day)
    for request in folder.requests(day) if folder.has_requests(day) else ():
        passengers = folder.journeys.standing(trips[request.request_id]).passengers
        if passengers == request.passengers:
            yield request
        elif passengers:
            yield request.reduced_to(passengers, request.pieces)
