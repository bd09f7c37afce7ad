"""The scheduled flights that make a trip on a day, and the seats that its bookings leave on them.

This is an estimate without a search. Only an enquiry promises a seat.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request, Window
from unhas_pipeline.domain.plan import LegId, Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.start import Start
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.routes import Leg
from unhas_pipeline.solver.day.schedule import Journey
from unhas_pipeline.solver.seating.journeys import Journeys
from unhas_pipeline.solver.weekly.roster import Roster
from unhas_pipeline.solver.weekly.taskings import Tasking


class FreeSeats(NamedTuple):
    """One way to make a trip, with the seats that are free on it."""

    flights: tuple[str, ...]
    leaves: int
    lands: int
    seats: int


def free_seats(problem: Problem, origin: str, destination: str, earliest: int) -> list[FreeSeats]:
    """The ways that leave from a minute on, in order. Those with a transfer come only if needed."""
    if not problem.rotations:
        return []
    first = {each.aircraft: each.route[0] for each in reversed(problem.rotations)}
    starts = {name: Start(code) for name, code in first.items() if name in problem.network.aircraft}
    problem = replace(problem, starts=starts)
    legs, numbers = dict[LegId, Leg](), dict[LegId, str]()
    for tasking in _as_written(problem):
        for number, (leg, at) in enumerate(zip(tasking.legs, tasking.times, strict=True), start=1):
            legs[tasking.aircraft.name, number] = replace(leg, earliest=at, latest=at)
            numbers[tasking.aircraft.name, number] = tasking.sectors[number - 1].call.flight
    journeys, loads = Journeys(problem, legs), Loads(problem, legs)
    for group in sorted(group_requests(problem), key=lambda group: -group.trip.rank):
        left = group.passengers
        for journey in journeys.every(0, group.trip):
            loads.add(
                group.trip, journey.legs, count := min(left, loads.room(group.trip, journey.legs))
            )
            if not (left := left - count):
                break
    asked = Request("", problem.day, origin, destination, 1, pickup=Window(earliest))
    [group] = group_requests(replace(problem, requests=(asked,)))

    def described(journey: Journey) -> FreeSeats:
        first, last = legs[journey.legs[0]], legs[journey.legs[-1]]
        flights = tuple(dict.fromkeys(numbers[leg] for leg in journey.legs))
        room = loads.room(group.trip, journey.legs)
        return FreeSeats(flights, first.earliest, last.earliest + last.minutes, room)

    found = [each for each in map(described, journeys.every(0, group.trip)) if all(each.flights)]
    direct = [each for each in found if len(each.flights) == 1]
    return sorted(direct if any(each.seats for each in direct) else found, key=lambda e: e[1:])


def _as_written(problem: Problem) -> Iterator[Tasking]:
    """Give each rotation to its own aircraft, or else to the largest idle one that can fly it."""
    roster = Roster(problem, Plan())
    yield from roster.taskings.values()
    flown = {each.flight for tasking in roster.taskings.values() for each in tasking.rotations}
    idle = [aircraft for name, aircraft in roster.free.items() if name not in roster.taskings]
    for rotation in (each for each in roster.rotations if each.flight not in flown):
        run = roster.open_run(rotation)
        able = (roster.tasker.tasking(aircraft, [run]) for aircraft in idle if run)
        best = min(filter(None, able), key=lambda t: (len(t.late), -t.aircraft.seats), default=None)
        if best:
            idle.remove(best.aircraft)
            yield best
