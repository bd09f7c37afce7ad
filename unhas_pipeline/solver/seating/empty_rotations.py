"""Dropping or putting off the flying of a kept plan that an edit has left with nothing to carry."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.due import due_positions
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Schedule, rides_of
from unhas_pipeline.solver.day.standing import may_be_kept
from unhas_pipeline.solver.seating.solving import NoTimetableError, Seater

_LONG_WAIT = 60
"""The minutes of a crew's duty that are worth a new time for an empty leg."""


def without_empty_rotations(seater: Seater, schedule: Schedule) -> Schedule:
    """Drop each empty rotation from the hub, and fly empty legs in a row the straightest way."""
    problem, used = seater.problem, schedule.loaded_legs
    empty = [legs for legs in rotations(problem, schedule.routes) if used.isdisjoint(legs)]
    spare = [legs for legs in empty if is_from_hub(problem, schedule.routes, legs)]
    fewer = without_legs(schedule, {leg for legs in spare for leg in legs})
    straight = schedule = fewer if keeps_ground_times(problem, fewer) else schedule
    for name in sorted(schedule.routes.keys() - problem.overrides.routes.keys()):
        while shorter := next(_shortcuts(problem, straight, name), None):
            straight = shorter
    if straight is schedule:
        return schedule
    try:
        held = replace(seater, most_waiting=schedule.waiting(seater.groups))
        return held.finish(straight.routes, straight)
    except NoTimetableError:
        return schedule


def keeps_ground_times(problem: Problem, schedule: Schedule) -> bool:
    """A rotation that is left out can make an aircraft stand too long at its hub."""
    legs, times = lay_out_legs(problem, schedule.routes), schedule.departures
    return all(
        times.get((name, number + 1), 0) <= times[name, number] + leg.longest_gap
        and (number > 1 or times[name, 1] <= problem.start(problem.network.aircraft[name]).leave_by)
        for (name, number), leg in legs.items()
    )


def _shortcuts(problem: Problem, schedule: Schedule, name: str) -> Iterator[Schedule]:
    """Give each legal way to leave out stops between empty legs, the most stops first."""
    route, used = schedule.routes.get(name, ()), schedule.loaded_legs
    spans = sorted(combinations(range(1, len(route)), 2), key=lambda span: span[0] - span[1])
    for first, last in spans:
        run = [(name, leg) for leg in range(first, last + 1)]
        if used.isdisjoint(run):
            departures = {**schedule.departures, run[-1]: schedule.departures[run[0]]}
            gone = run if route[first - 1] == route[last] else run[:-1]
            shorter = without_legs(replace(schedule, departures=departures), gone)
            if may_be_kept(problem, name, shorter.routes.get(name, ())) and all(
                now >= was
                for was, now in zip(
                    _payloads(problem, schedule), _payloads(problem, shorter), strict=True
                )
            ):
                yield shorter


def _payloads(problem: Problem, schedule: Schedule) -> list[float]:
    """List the payloads of the legs with a load. They can fall where a fuel stop is left out."""
    legs = lay_out_legs(problem, schedule.routes)
    return [legs[leg].payload_kg for leg in sorted(schedule.loaded_legs)]


def without_early_starts(seater: Seater, schedule: Schedule) -> Schedule:
    """A crew does not fly out empty to wait for its first load, unless the day has begun."""
    problem, used = seater.problem, schedule.loaded_legs
    legs, times, loose = lay_out_legs(problem, schedule.routes), schedule.departures, set[LegId]()
    for name in schedule.routes:
        first = min((leg for own, leg in used if own == name), default=1)
        wait = times[name, first] - times[name, 1] - legs[name, first].offset
        if wait >= _LONG_WAIT and not problem.start(problem.network.aircraft[name]).notice_until:
            loose.update((name, leg) for leg in range(1, first))
    if not loose:
        return schedule
    held = replace(seater, most_waiting=schedule.waiting(seater.groups), loose=frozenset(loose))
    return held.finish(schedule.routes, schedule)


def without_legs(schedule: Schedule, gone: Collection[LegId]) -> Schedule:
    """Remove legs from a schedule.

    Each other leg keeps its destination, and whoever was on a removed one waits.
    """
    if not gone:
        return schedule
    routes, numbers = dict[str, Route](), dict[LegId, LegId]()
    for name, route in schedule.routes.items():
        if legs := [leg for leg in range(1, len(route)) if (name, leg) not in gone]:
            routes[name] = (route[0], *(route[leg] for leg in legs))
            numbers |= {(name, old): (name, new) for new, old in enumerate(legs, start=1)}
    seated: Counter[Journey] = Counter()
    for journey, count in schedule.seated.items():
        if numbers.keys() >= set(journey.legs):
            seated[journey._replace(rides=rides_of([numbers[leg] for leg in journey.legs]))] += (
                count
            )
    return Schedule(routes, {new: schedule.departures[old] for old, new in numbers.items()}, seated)


def rotations(problem: Problem, routes: Mapping[str, Route]) -> Iterator[list[LegId]]:
    """The runs of legs that end at the hub, but for those that are pinned or due."""
    for name in (name for name in routes if name not in problem.overrides.routes):
        first, due = 1, due_positions(problem.due.get(name, ()), routes[name]) or ()
        for leg, code in enumerate(routes[name][1:], start=1):
            if code == problem.network.aircraft[name].hub:
                if not any(first <= position + 1 <= leg for position in due):
                    yield [(name, number) for number in range(first, leg + 1)]
                first = leg + 1


def is_from_hub(problem: Problem, routes: Mapping[str, Route], legs: list[LegId]) -> bool:
    """Whether such a run starts there too."""
    name, first = legs[0]
    return routes[name][first - 1] == problem.network.aircraft[name].hub
