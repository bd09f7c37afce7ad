"""When an airport can be used, and how early a route could be flown."""

import math
from collections.abc import Sequence
from itertools import pairwise

from unhas_pipeline.checker.daylight import sun_is_up
from unhas_pipeline.checker.downtimes import clashes
from unhas_pipeline.checker.geometry import SLACK
from unhas_pipeline.checker.legs import CheckedLeg
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem


class UntimelyError(Exception):
    """No timetable can fly the route. The message says what stands in the way."""


def light(problem: Problem, code: str, *, lenient: bool = True) -> Window:
    """The whole minutes from sunrise to the margin before sunset."""
    rules, airport = problem.rules, problem.network.airport[code]
    first, last = sun_is_up(airport, problem.day, rules.timezone, lenient=lenient)
    return Window(first, last - rules.sunset_margin_minutes)


def whole_minutes(hours: float) -> int:
    """The most whole minutes within a limit in hours."""
    return math.floor(hours * 60 + SLACK)


def earliest_landings(
    problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg], *, lenient: bool
) -> list[int]:
    """The earliest landing of each leg with no other traffic, or an `UntimelyError`.

    A leg or a sunrise on the very edge of a minute gets the benefit of the doubt only if `lenient`.
    """
    start, rules = problem.start(aircraft), problem.rules
    times = _timetable(problem, aircraft, legs, start.ready, lenient)
    if rules.in_the_field:
        limit, began = whole_minutes(rules.max_duty_hours), start.duty_from
        while began is None and times[-1][1] - times[0][0] > limit:
            # Leaving later saves the waiting on the way, for as long as the airports allow it.
            try:
                times = _timetable(problem, aircraft, legs, times[-1][1] - limit, lenient)
            except UntimelyError:
                raise UntimelyError(f"needs more than {limit} minutes of duty") from None
        if times[-1][1] - (times[0][0] if began is None else began) > limit:
            raise UntimelyError(f"needs more than {limit} minutes of duty")
    if times[0][0] > start.leave_by:
        raise UntimelyError(
            f"must leave {start.place} by {clock(start.leave_by)}, for its ground time"
        )
    return [landing for _, landing in times]


def _timetable(
    problem: Problem, aircraft: Aircraft, legs: Sequence[CheckedLeg], ready: int, lenient: bool
) -> list[tuple[int, int]]:
    """Where the aircraft would stand too long, it sets out for that airport later."""
    floors = [ready, *(0 for _ in legs[1:])]
    times = _earliest_times(problem, aircraft, legs, floors, lenient)
    while overstay := _first_overstay(problem, legs, times, lenient):
        leg, excess = overstay
        floors[leg] = times[leg][0] + excess
        airport = problem.network.airport[legs[leg].destination]
        error = UntimelyError(
            f"would stand at {airport.code} for more than its ground time of "
            f"{airport.max_ground_minutes} minutes"
        )
        if problem.turnaround(airport.code) > (airport.max_ground_minutes or 0):
            raise error
        try:
            times = _earliest_times(problem, aircraft, legs, floors, lenient)
        except UntimelyError:
            raise error from None
    return times


def _first_overstay(
    problem: Problem, legs: Sequence[CheckedLeg], times: Sequence[tuple[int, int]], lenient: bool
) -> tuple[int, int] | None:
    """The first leg after which the aircraft stands too long, and by how many minutes."""
    for number, ((_, landing), (take_off, _)) in enumerate(pairwise(times)):
        limit = problem.network.airport[legs[number].destination].max_ground_minutes
        doubt = lenient * (len(legs[number].minutes) - 1)
        if limit is not None and take_off - landing > limit + doubt:
            return number, take_off - landing - limit - doubt
    return None


def _earliest_times(
    problem: Problem,
    aircraft: Aircraft,
    legs: Sequence[CheckedLeg],
    floors: Sequence[int],
    lenient: bool,
) -> list[tuple[int, int]]:
    """Time the legs as early as possible, with no leg before its floor."""
    times, ready = [], 0
    route = (legs[0].origin, *(leg.destination for leg in legs))
    is_pinned = problem.overrides.routes.get(aircraft.name) == route
    for number, leg in enumerate(legs, start=1):
        here, there = (usable_hours(problem, c, lenient) for c in (leg.origin, leg.destination))
        shortest, longest = leg.minutes[0], leg.minutes[-1]
        lead, lag = (longest, shortest) if lenient else (shortest, longest)
        fixed = (
            problem.overrides.departures.get(aircraft.name, {}).get(number) if is_pinned else None
        )
        if fixed is not None and fixed % (step := problem.rules.time_step_minutes):
            raise UntimelyError(f"cannot leave at {clock(fixed)}, as time_step_minutes is {step}")
        told = problem.start(aircraft).soonest(leg.origin, leg.destination)
        take_off = max(
            ready, floors[number - 1], told, here.earliest, there.earliest - lead, fixed or 0
        )
        take_off, cause = _after_downtimes(problem, aircraft, leg, take_off, lag)
        landing = max(take_off + lag, there.earliest)
        if fixed is not None and take_off > fixed:
            earliest = f"because of {cause}" if cause else f"but only from {clock(take_off)}"
            raise UntimelyError(f"cannot leave {leg.origin} at {clock(fixed)}, {earliest}")
        if cause and (take_off > here.latest or landing > there.latest):
            raise UntimelyError(f"cannot fly {leg.origin}-{leg.destination} because of {cause}")
        if take_off > here.latest:
            raise UntimelyError(_too_late(problem, "leave", leg.origin, take_off))
        if landing > there.latest:
            raise UntimelyError(_too_late(problem, "reach", leg.destination, landing))
        times.append((take_off, landing))
        ready = landing + problem.turnaround(leg.destination)
    return times


def _after_downtimes(
    problem: Problem, aircraft: Aircraft, leg: CheckedLeg, take_off: int, minutes: int
) -> tuple[int, str]:
    """The first take-off that is clear of them all, and the last that delayed it."""
    cause = ""
    while True:
        take_off += -take_off % problem.rules.time_step_minutes
        ends = (leg.origin, take_off), (leg.destination, take_off + minutes)
        if (clash := next(iter(clashes(problem, aircraft, *ends)), None)) is None:
            return take_off, cause
        cause, take_off = clash.what, take_off + clash.delay


def usable_hours(problem: Problem, code: str, lenient: bool) -> Window:
    """When an aircraft may take off or land at an airport."""
    rules, airport = problem.rules, problem.network.airport[code]
    needs_light = rules.in_the_field and rules.daylight
    sun = light(problem, code, lenient=lenient) if needs_light else Window()
    return Window(
        max(rules.day_opens, airport.opens, sun.earliest),
        min(rules.day_closes, airport.closes, sun.latest),
    )


def _too_late(problem: Problem, verb: str, code: str, moment: int) -> str:
    last = usable_hours(problem, code, lenient=True).latest
    if last == problem.rules.day_closes:
        why = "the flying day ends"
    elif last == problem.network.airport[code].closes:
        why = "it closes"
    else:
        why = "usable daylight ends"
    return f"cannot {verb} {code} before {clock(moment)}, but {why} at {clock(max(last, 0))}"
