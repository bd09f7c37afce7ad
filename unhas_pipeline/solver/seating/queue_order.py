"""Keeping a party that stays together from jumping the queue, though it would fill more seats."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.schedule import Journey, Schedule
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.seating.journeys import Journeys


def in_queue_order(problem: Problem, groups: Sequence[Group], schedule: Schedule) -> Schedule:
    """The schedule with such parties' seats given to any who wait before them and can use them."""
    parties = [j for j in schedule.seated if groups[j.group].trip.together]
    result = schedule
    for journey in sorted(parties, key=lambda j: -groups[j.group].places[0]):
        if not groups[journey.group].trip.aircraft:
            result = _giving_way(problem, groups, result, journey)
    return schedule if result is schedule else with_free_seats_taken(problem, groups, result)


def _giving_way(
    problem: Problem, groups: Sequence[Group], schedule: Schedule, journey: Journey
) -> Schedule:
    earlier = _waiting_before(groups, schedule.waiting(groups), groups[journey.group])
    if not earlier:
        return schedule
    legs = schedule.timed_legs(problem)
    loads, journeys = Loads(problem, legs), Journeys(problem, legs)
    others = Counter({each: n for each, n in schedule.seated.items() if each != journey})
    for each, count in others.items():
        loads.add(groups[each.group].trip, each.legs, count)
    seated = others.copy()
    for _, number, count in earlier:
        trip, theirs = groups[number].trip, journey._replace(group=number)
        room = loads.room(trip, journey.legs) if theirs in journeys.every(number, trip) else 0
        if room >= (count if trip.together else 1):
            loads.add(trip, journey.legs, min(count, room))
            seated[theirs] += min(count, room)
    return schedule if seated == others else replace(schedule, seated=seated)


def _waiting_before(
    groups: Sequence[Group], waiting: Sequence[int], party: Group
) -> list[tuple[int, int, int]]:
    """The place, group and count of those of a party's route and rank who wait ahead of it."""
    queue = []
    line = party.trip.origin, party.trip.destination, party.trip.rank
    for number, (group, left) in enumerate(zip(groups, waiting, strict=True)):
        trip = group.trip
        if left and not trip.is_cargo and (trip.origin, trip.destination, trip.rank) == line:
            for (_, count), place in reversed(list(zip(group.members, group.places, strict=True))):
                if left > 0 and place < party.places[0]:
                    queue.append((place, number, min(count, left)))
                left -= count
    return sorted(queue)
