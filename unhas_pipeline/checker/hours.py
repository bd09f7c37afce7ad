"""The limits that last longer than a day: a crew's week, month and day off, and maintenance."""

import heapq
import math
from collections.abc import Iterator
from datetime import date, timedelta

from unhas_pipeline.checker.geometry import SLACK
from unhas_pipeline.checker.legs import fuel_minutes, is_a_way, leg_of
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem


def crew_excesses(
    problem: Problem, aircraft: Aircraft, minutes: int
) -> Iterator[tuple[float, str]]:
    """The limits that a day of so many minutes breaks, each with the minutes by which it does."""
    rules, day, first = problem.rules, problem.day, problem.logbook.first_day
    logged, week = _logged(problem, aircraft), rules.max_week_hours * aircraft.crews
    days = [day - timedelta(back) for back in range(1, 7)]
    in_week = sum(hours for when, hours in logged if when >= max(days[-1], first))
    for early in (each for each in days if each < first):
        same_month = ((d, h) for d, h in logged if (d.year, d.month) == (early.year, early.month))
        in_week += min(sum(h / d.day for d, h in same_month if early <= d < first), week / 7)
    in_month = sum(hours for d, hours in logged if (d.year, d.month) == (day.year, day.month))
    for flown, limit, span in (
        (in_week, week, "7 days"),
        (in_month, rules.max_month_hours * aircraft.crews, "the month"),
    ):
        if (excess := 60 * flown + minutes - 60 * limit) > SLACK:
            yield (
                excess,
                f"would fly {flown + minutes / 60:.2f} hours in {span}; the limit is {limit:g}",
            )
    if aircraft.crews == 1 and {when for when, _ in logged if when >= first} >= set(days):
        yield minutes, "would fly on 7 days in a row, with no day off for its crew"


def check_excesses(
    problem: Problem, aircraft: Aircraft, minutes: int, last_stop: str
) -> Iterator[tuple[float, str]]:
    """Find by how much an aircraft overruns its check.

    From a night stop it must still be able to come home for it.
    """
    rows = [
        c for c in problem.logbook.checks if c.aircraft == aircraft.name and c.day <= problem.day
    ]
    if not rows:
        return
    _, since, hours_left, due_day = max(rows, key=lambda row: row.day)
    is_away = last_stop != aircraft.hub
    home_on = (
        min(problem.shut_ahead, default=problem.day + timedelta(1)) if is_away else problem.day
    )
    if due_day and home_on > due_day:
        yield minutes, f"must be at its hub for its check after {due_day}"
    if hours_left is not None:
        left = 60 * (hours_left - sum(h for day, h in _logged(problem, aircraft) if day >= since))
        needed = minutes + _minutes_home(problem, aircraft, last_stop)
        if needed > left + SLACK:
            what = f"{needed:.0f} minutes{' with its way home' * is_away}"
            yield (
                needed - left,
                f"needs {what}, but has {max(left + SLACK, 0) // 1:.0f} left to its check",
            )


def _logged(problem: Problem, aircraft: Aircraft) -> list[tuple[date, float]]:
    rows = problem.logbook.hours
    return [(day, h) for day, name, h in rows if name == aircraft.name and day < problem.day and h]


def _minutes_home(problem: Problem, aircraft: Aircraft, place: str) -> float:
    """Give the minutes to the hub by the quickest legs, with stops for fuel and for customs."""
    endurance = 60 * aircraft.range_nm / aircraft.speed_kt - aircraft.reserve_minutes
    stops = {aircraft.hub, *(a.code for a in problem.network.airports if a.refuel or a.customs)}
    reached = [(0, place)]
    while reached:
        minutes, here = heapq.heappop(reached)
        if here == aircraft.hub:
            return minutes
        if here in stops or not minutes:
            stops.discard(here)
            for leg in (leg_of(problem, aircraft, here, there) for there in stops):
                if (
                    is_a_way(problem, aircraft, here, leg.destination)
                    and fuel_minutes(aircraft, leg) <= endurance
                ):
                    heapq.heappush(reached, (minutes + leg.minutes[0], leg.destination))
    return math.inf
