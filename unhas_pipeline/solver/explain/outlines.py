"""The steps of a front in few bytes, so that each can be taken later as it was shown."""

from collections import Counter
from collections.abc import Sequence

from unhas_pipeline.domain.outcome import Outline
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.schedule import Journey, Schedule, keeps_pin, rides_of
from unhas_pipeline.solver.explain.naming import hand_out_seats


def outline_of(problem: Problem, groups: Sequence[Group], schedule: Schedule) -> Outline:
    """A schedule in terms of requests."""
    legs = {leg_id: number for number, leg_id in enumerate(sorted(schedule.departures))}
    requests = {request_id: number for number, request_id in enumerate(sorted(problem.request))}
    rows: dict[bool, list[tuple[int, ...]]] = {False: [], True: []}
    for request_id, journey, count in hand_out_seats(problem, groups, schedule):
        if count:
            row = (requests[request_id], count, *(legs[leg_id] for leg_id in journey.legs))
            rows[groups[journey.group].trip.is_cargo].append(row)
    departures = tuple(schedule.departures[leg_id] for leg_id in legs)
    return Outline(dict(schedule.routes), departures, tuple(rows[False]), tuple(rows[True]))


def schedule_from(problem: Problem, groups: Sequence[Group], outline: Outline) -> Schedule:
    """An outline in terms of the same day's groups."""
    legs = sorted((name, n) for name, route in outline.routes.items() for n in range(1, len(route)))
    names, unseated = sorted(problem.request), [group.requests for group in groups]
    trips = [group.trip for group in groups]
    pinned_first = sorted(
        range(len(groups)), key=lambda n: (trips[n].aircraft is None, -trips[n].checked_in)
    )
    seated: Counter[Journey] = Counter()
    for is_cargo, rows in ((False, outline.parties), (True, outline.consignments)):
        for position, count, *numbers in rows:
            request_id = names[position]
            rides = rides_of([legs[number] for number in numbers])
            for number in pinned_first:
                trip = trips[number]
                in_time = trip.checked_in <= outline.departures[numbers[0]]
                if trip.is_cargo == is_cargo and in_time and keeps_pin(trip, rides):
                    seats = min(count, unseated[number][request_id])
                    seated[Journey(number, rides)] += seats
                    unseated[number][request_id] -= seats
                    count -= seats
    return Schedule(outline.routes, dict(zip(legs, outline.departures, strict=True)), +seated)
