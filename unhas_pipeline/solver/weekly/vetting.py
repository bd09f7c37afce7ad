"""Finding the rotations of a schedule that break a rule, or collide with others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from unhas_pipeline.domain.logbook import WEEK_DAYS, crew_limits
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.weekly import Rotation
from unhas_pipeline.domain.words import duration
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.weekly.roster import Roster


def schedule_breaches(days: Sequence[Problem]) -> Iterator[tuple[Rotation, str]]:
    """Give each faulty rotation with what is wrong with it, naming its flight and weekday.

    `days` are consecutive, and the first seven of them make a week.
    """
    flown: dict[str, list[tuple[Problem, Rotation]]] = defaultdict(list)
    for day in days:
        first = {each.aircraft: each.route[0] for each in reversed(day.rotations)}
        starts = {name: Start(code) for name, code in first.items() if name in day.network.aircraft}
        roster = Roster(replace(day, starts=starts), Plan())
        for rotation in day.rotations:
            if trouble := roster.troubles.get(rotation.flight):
                yield rotation, _named(day, rotation, trouble.detail)
            if rotation.aircraft in day.network.aircraft:
                flown[rotation.aircraft].append((day, rotation))
    for name, own in flown.items():
        aircraft = own[0][0].network.aircraft[name]
        yield from _gaps(aircraft, own)
        week = [(d, r) for d, r in own if (d.day - days[0].day).days < WEEK_DAYS]
        yield from _too_much(aircraft, week) if week and days[0].rules.in_the_field else ()


def _named(day: Problem, rotation: Rotation, cause: str) -> str:
    return f"{rotation.flight} on {day.day:%A}: {cause}"


def _gaps(
    aircraft: Aircraft, own: Sequence[tuple[Problem, Rotation]]
) -> Iterator[tuple[Rotation, str]]:
    """Where an aircraft would have to fly a leg that the schedule lacks."""
    for number, (day, rotation) in enumerate(own):
        origin, end = rotation.route[0], rotation.route[-1]
        is_last = number + 1 == len(own) or own[number + 1][0] is not day
        if is_last and end not in day.network.night_places:
            yield (
                rotation,
                _named(day, rotation, f"it ends at {end}, which is no hub or night stop"),
            )
        if number and (before := own[number - 1][1]).route[-1] != origin:
            left = f"{before.flight} leaves {aircraft.name} at {before.route[-1]}"
            yield rotation, _named(day, rotation, f"it starts at {origin}, but {left}")


def _too_much(
    aircraft: Aircraft, week: Sequence[tuple[Problem, Rotation]]
) -> Iterator[tuple[Rotation, str]]:
    limits, minutes, days = crew_limits(week[0][0].rules, aircraft), 0, set()
    for day, rotation in week:
        minutes += sum(leg.minutes for leg in lay_out_route(day, aircraft, rotation.route))
        days.add(day.day)
        if minutes > 60 * limits.week + 1e-6:
            cause = f"{aircraft.name} flies {duration(minutes)} in 7 days"
            yield rotation, _named(day, rotation, f"{cause}; the limit is {limits.week:g} hours")
            return
        if limits.has_day_off and len(days) == WEEK_DAYS:
            yield rotation, _named(day, rotation, f"the crew of {aircraft.name} has no day off")
            return
