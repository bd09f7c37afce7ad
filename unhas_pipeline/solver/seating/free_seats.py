"""Giving out the room that a finished timetable still has."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.seating.journeys import Journeys


def with_free_seats_taken(
    problem: Problem, groups: Sequence[Group], schedule: Schedule, held: int = 0
) -> Schedule:
    """The schedule with everyone on board whom its flights can take, the urgent first.

    The MILP sees only each group's best journeys and stops at a node limit, so it can miss some.
    The first `held` groups stay as they are.
    """
    legs = schedule.timed_legs(problem)
    loads, journeys = Loads(problem, legs), Journeys(problem, legs)
    seated, waiting = Counter(schedule.seated), schedule.waiting(groups)
    for journey, count in seated.items():
        loads.add(groups[journey.group].trip, journey.legs, count)
    for number, group in sorted(enumerate(groups), key=lambda pair: -pair[1].trip.rank):
        for journey in (
            journeys.every(number, group.trip) if waiting[number] and number >= held else ()
        ):
            count = min(waiting[number], loads.room(group.trip, journey.legs))
            if group.trip.together and count < waiting[number]:
                continue
            loads.add(group.trip, journey.legs, count)
            seated[journey] += count
            waiting[number] -= count
            if not waiting[number]:
                break
    return replace(schedule, seated=+seated)
