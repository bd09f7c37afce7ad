"""Giving out the seats that a finished timetable still has free."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Schedule
from unhas_pipeline.solver.seating.journeys import Journeys


def with_free_seats_taken(
    problem: Problem, groups: Sequence[Group], schedule: Schedule
) -> Schedule:
    """The schedule with everyone on board whom its flights can take, the urgent first.

    The MILP sees only each group's best journeys and stops at a node limit, so it can miss some.
    """
    legs = lay_out_legs(problem, schedule.routes)
    free = {leg_id: leg.seats for leg_id, leg in legs.items()}
    seated: Counter[Journey] = Counter()

    def board(journey: Journey, passengers: int) -> None:
        seated[journey] += passengers
        for leg_id in journey.legs:
            free[leg_id] -= passengers

    for journey, passengers in schedule.seated.items():
        board(journey, passengers)
    with_room = {
        leg_id: replace(leg, earliest=clock, latest=clock)
        for leg_id, leg in legs.items()
        if free[leg_id]
        for clock in [schedule.departures[leg_id]]
    }
    journeys, waiting = Journeys(problem, with_room), schedule.waiting(groups)
    for number, group in sorted(enumerate(groups), key=lambda pair: -pair[1].trip.rank):
        for journey in journeys.every(number, group.trip) if waiting[number] else ():
            passengers = min(waiting[number], *(free[leg_id] for leg_id in journey.legs))
            board(journey, passengers)
            waiting[number] -= passengers
            if not waiting[number]:
                break
    return replace(schedule, seated=+seated)
