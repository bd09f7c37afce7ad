"""Starting a search from earlier plans as far as they hold, and leaving some for the next."""

from collections import Counter
from collections.abc import Mapping, Sequence

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.intentions import IntendedParty, Intention, intention_of
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.schedule import Journey, rides_of
from unhas_pipeline.solver.day.standing import may_be_kept
from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, layout_of
from unhas_pipeline.solver.tabu.conversions import party_records, schedule_of
from unhas_pipeline.solver.tabu.instance import Instance


def intentions_of(horizon: Instance, candidate: Candidate, since: int = 1) -> tuple[Intention, ...]:
    """The days of a candidate from one on."""
    intentions = []
    for number, day in list(enumerate(horizon.days))[since:]:
        schedule, parties = schedule_of(horizon, candidate, number), []
        for journey, passengers in schedule.seated.items():
            if (group := horizon.groups[journey.group]).trip.is_cargo:
                continue
            trip, due = group.trip, horizon.days[group.day].day
            parties.append(
                IntendedParty(trip.origin, trip.destination, due, passengers, journey.legs)
            )
        intentions.append(Intention(day.day, schedule.routes, tuple(parties)))
    return tuple(intentions)


def kept_intention(problem: Problem) -> list[Intention]:
    """The published plan that is to be kept, if there is one."""
    return [] if problem.keep is None else [intention_of(problem.day, problem.keep)]


def layout_from(instance: Instance, intentions: Sequence[Intention]) -> Layout:
    """The intended routes that are still legal, with the parties that can still take them."""
    intended = {intention.day: intention for intention in intentions}
    routes, parties = [], []
    unseated = [group.passengers for group in instance.groups]
    for number, day in enumerate(instance.days):
        intention = intended.get(day.day, Intention(day.day, {}, ()))
        routes.append(_still_legal(day, intention.routes))
        seated: Counter[Journey] = Counter()
        allowed = transfer_airports(day)
        for party in intention.parties:
            rides = rides_of(party.legs)
            if (
                len(rides) <= day.rules.max_transfers + 1
                and all(ride.aircraft in routes[-1] for ride in rides)
                and all(routes[-1][name][first - 1] in allowed for name, first, _ in rides[1:])
            ):
                left = party.passengers
                for group in _matching_groups(instance, party, number):
                    if not instance.groups[group].trip.may_take(party.legs[0], len(rides)):
                        continue
                    seats = min(left, unseated[group])
                    seated[Journey(group, rides)] += seats
                    left, unseated[group] = left - seats, unseated[group] - seats
        parties.append(party_records(instance, +seated))
    return Layout(layout_of(instance, *routes).routes, tuple(parties), None)


def _still_legal(day: Problem, routes: Mapping[str, Route]) -> dict[str, Route]:
    pinned = day.overrides.routes
    legal = {a: r for a, r in routes.items() if a not in pinned and may_be_kept(day, a, r)}
    return {} if route_faults(day, {**legal, **pinned}) else legal


def _matching_groups(instance: Instance, party: IntendedParty, day: int) -> list[int]:
    """The unpinned groups that the party could belong to on a day, the urgent first."""
    due, records = max(party.due, instance.problem.day), instance.group_records
    numbers = [
        number
        for number, group in enumerate(instance.groups)
        if (group.trip.origin, group.trip.destination) == (party.origin, party.destination)
        and group.trip.aircraft is None
        and not group.trip.is_cargo
        and instance.days[group.day].day == due
        and group.day <= day <= records["last_day"][number]
    ]
    return sorted(numbers, key=lambda number: -instance.groups[number].trip.rank)
