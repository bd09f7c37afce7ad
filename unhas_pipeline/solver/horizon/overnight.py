"""Finding the bookings whose ends cannot be joined in a day, but can over a night.

That is judged for the whole fleet at its hubs. A grounding or a closure passes, and is no reason to
send anyone on a longer way.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import lru_cache

from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.overnight import Stay
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.solver.day.groups import group_requests
from unhas_pipeline.solver.day.timetable import has_straight_way
from unhas_pipeline.solver.tabu.probes import Question, probe
from unhas_pipeline.solver.tabu.walks import Walks

Ends = tuple[str, str]
_PLACES_TRIED = 6
_THOROUGH = 25
"""The effort of the last search for a way within a day, which may need a relay."""


def overnight_stays(problem: Problem) -> dict[str, Stay]:
    """Find the requests that make their first trip on this day, and where they stay."""
    network, kept = problem.network, problem.keep
    plain = Network(network.airports, network.fleet, closed_legs=network.closed_legs)
    ways = _ways_of(plain, replace(problem.rules, daily_budget=None), problem.day)
    flown = {party.request_id for party in kept.parties} if kept else set()
    asking = [
        r for r in problem.requests if r.request_id not in flown and not _is_pinned(problem, r)
    ]
    ways.find(((r.origin, r.destination) for r in asking), effort=1)
    found = {}
    for request in asking:
        ends = request.origin, request.destination
        has_a_day = _is_served(problem, request, ends) or problem.days_open(*ends)
        if has_a_day and ways.joined[ends]:
            continue
        if (stay := _best_stay(problem, request, ways)) and not (
            has_a_day and ways.find([ends], _THOROUGH)
        ):
            found[request.request_id] = stay
    return found


class _Ways:
    """Which trips one passenger could make on a day with every airport open."""

    def __init__(self, network: Network, rules: Rules, day: date) -> None:
        self._problem = Problem(day, network, (), rules)
        self.joined: dict[Ends, bool] = {}
        self._efforts: dict[Ends, int] = {}

    def find(self, trips: Iterable[Ends], effort: int) -> bool:
        """Whether all of them can be made. What is found is kept."""
        problem, trips, doubtful = self._problem, sorted(set(trips)), []
        for ends in trips:
            request = Request("-".join(ends), problem.day, *ends, 1)
            self.joined[ends] = self.joined.get(ends) or (
                ends not in self._efforts and has_straight_way(problem, request)
            )
            if not self.joined[ends] and self._efforts.get(ends, 0) < effort:
                doubtful.append(request)
        for request in doubtful:
            groups, ends = (
                group_requests(replace(problem, requests=(request,))),
                (request.origin, request.destination),
            )
            [answer] = probe(Walks(0), Question(problem, groups, effort=effort))
            self.joined[ends], self._efforts[ends] = bool(answer.passengers), effort
        return all(self.joined[ends] for ends in trips)


_ways_of = lru_cache(maxsize=8)(_Ways)


def _best_stay(problem: Problem, request: Request, ways: _Ways) -> Stay | None:
    """The one from which they arrive on the earliest day, and then by the shortest way."""

    def order(stay: Stay) -> tuple[date, float, str]:
        ends = request.origin, request.destination
        return stay.until, sum(problem.distance_nm(end, stay.place) for end in ends), stay.place

    for stay in sorted(_stays(problem, request), key=order)[:_PLACES_TRIED]:
        if ways.find([(request.origin, stay.place), (stay.place, request.destination)], effort=1):
            return stay
    return None


def _stays(problem: Problem, request: Request) -> Iterator[Stay]:
    """Nobody leaves today who could leave on a later day and arrive as soon."""
    origin, destination = request.origin, request.destination
    for place in problem.network.night_places - {origin, destination}:
        until = problem.next_served(place, destination)
        is_last_chance = until and until <= (problem.next_served(origin, place) or date.max)
        leaves = _is_served(problem, request, (origin, place)) and (
            request.priority == Priority.EVACUATION
            or problem.is_scheduled(problem.day, origin, place)
        )
        if until and is_last_chance and leaves:
            yield Stay(place, until)


def _is_served(problem: Problem, request: Request, ends: Ends) -> bool:
    """An evacuation is flown on any weekday."""
    is_urgent = request.priority == Priority.EVACUATION
    return is_urgent or problem.network.closed_to_bookings.isdisjoint(ends)


def _is_pinned(problem: Problem, request: Request) -> bool:
    """Whether a given route joins its ends, as one that ends at a night stop may."""
    given = (*problem.overrides.routes.values(), *(each.route for each in problem.rotations))
    routes = (route for route in given if request.origin in route)
    return any(request.destination in route[route.index(request.origin) :] for route in routes)
