"""The MILP that chooses a tasking for each aircraft, and the ways on which the groups travel."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.milp.model import Limits, Model, each, total
from unhas_pipeline.solver.weekly.routings import Routing, Routings
from unhas_pipeline.solver.weekly.taskings import Tasking

Aim = list[tuple[int, float]]
_LIMITS = Limits(nodes=400, seconds=60)
_TIE_PRICE = 0.01


class Assignment(NamedTuple):
    """What was chosen."""

    taskings: list[Tasking]
    flown: list[int]
    """By group."""
    has_routing: list[bool]
    """By group: whether any of the taskings could have flown it."""
    needed: dict[str, set[int]]
    """By flight: the calls without which some who fly could not."""


class TaskingModel:
    """The MILP of a scheduled day, with a binary for each tasking and an integer for each
    itinerary.
    """

    def __init__(
        self,
        problem: Problem,
        groups: Sequence[Group],
        taskings: Sequence[Tasking],
        bound: Sequence[str],
    ) -> None:
        """The aircraft in `bound` must get a tasking."""
        self._problem, self._groups, self._taskings = problem, groups, taskings
        self._model = model = Model()
        self._lines = Routings(problem, taskings)
        for _ in taskings:  # a tasking's variable is its index
            model.variable()
        self._seated = [
            [
                (routing, model.variable(0, group.passengers))
                for routing in self._lines.of(group.trip)
            ]
            for group in groups
        ]
        self._waiting = [model.variable(0, group.passengers) for group in groups]
        self._add_choices(bound)
        self._add_routings()
        self._add_room()
        self._add_separation()

    def solve(
        self,
        engine: Engine,
        price: Callable[[Tasking], float],
        kept: Plan,
        at_least: Sequence[int] | None = None,
    ) -> Assignment | None:
        """What has to fly, then the passengers by rank, then normal cargo, and then the price.

        With `at_least`, so many of each group fly, and more do only where that costs nothing.
        """
        model, values = self._model, None
        for variable, group, count in zip(
            self._waiting, self._groups, at_least or (), strict=False
        ):
            model.upper[variable] = group.passengers - count
        prices = [price(tasking) for tasking in self._taskings]
        cost = [*enumerate(prices), *self._discomfort(kept), *each(self._waiting, _TIE_PRICE)]
        aims = [self._obligations(), *(self._who_flies() if at_least is None else ())]
        for aim in (*filter(None, aims), cost):
            if values is None or total(aim, values) > self._least(aim) + 1e-6:
                values = engine.minimise(model, aim, _LIMITS, values).values
            if values is None:
                return None
            model.keep(aim, values)
        return self._assignment(values or ())

    def _least(self, aim: Aim) -> float:
        """Give the least value of an aim. Those who have no way to travel wait in any case."""
        routings = dict(
            zip(self._waiting, zip(self._groups, self._seated, strict=True), strict=True)
        )
        if not all(variable in routings for variable, _ in aim):
            return -math.inf
        return sum(c * routings[v][0].passengers for v, c in aim if not routings[v][1])

    def _assignment(self, values: Sequence[float]) -> Assignment:
        pairs = zip(self._groups, self._waiting, strict=True)
        flown = [group.passengers - round(values[variable]) for group, variable in pairs]
        needed = defaultdict(set)
        for routings in (
            routings for routings, count in zip(self._seated, flown, strict=True) if count
        ):
            calls = [
                {(s.line, call) for s in routing.stretches for call in (s.first, s.last)}
                for routing, _ in routings
            ]
            for line, call in set.intersection(*calls):
                needed[self._lines.lines[line].flight].add(call)
        chosen = [tasking for number, tasking in enumerate(self._taskings) if values[number]]
        return Assignment(
            chosen, flown, [bool(routings) for routings in self._seated], dict(needed)
        )

    def _add_choices(self, bound: Sequence[str]) -> None:
        of_aircraft = defaultdict[str, list[int]](list, {name: [] for name in bound})
        of_line = defaultdict(list)
        for number, tasking in enumerate(self._taskings):
            of_aircraft[tasking.aircraft.name].append(number)
            for rotation in tasking.rotations:
                of_line[id(rotation)].append(number)
        for name, numbers in of_aircraft.items():
            self._model.require(each(numbers), int(name in bound), 1)
        for numbers in of_line.values():
            self._model.require(each(numbers), upper=1)
        if (budget := self._problem.rules.daily_budget) is not None:
            costs = (tasking.price.total() for tasking in self._taskings)
            self._model.require(enumerate(costs), upper=budget)

    def _add_routings(self) -> None:
        model = self._model
        for group, routings, waiting in zip(self._groups, self._seated, self._waiting, strict=True):
            size, users = group.passengers, defaultdict(list)
            model.require(each([*(variable for _, variable in routings), waiting]), size, size)
            for routing, variable in routings:
                if group.trip.together:
                    model.require([(variable, 1), (model.variable(), -size)], 0, 0)
                for stretch, needs in zip(routing.stretches, routing.needs, strict=True):
                    users[stretch, tuple(needs)].append(variable)
                for one, other in routing.clashes:
                    model.require([(variable, 1), *each([*one, *other], size)], upper=2 * size)
            for (_, taskings), variables in users.items():
                most = (
                    (
                        n,
                        -(
                            size
                            if group.trip.is_cargo
                            else min(size, self._taskings[n].aircraft.seats)
                        ),
                    )
                    for n in taskings
                )
                model.require([*each(variables), *most], upper=0)

    def _add_room(self) -> None:
        """Between each two calls of a rotation. Weight has a row only where there may be cargo."""
        people, weight, with_cargo = defaultdict(list), defaultdict(list), set()
        for group, routings in zip(self._groups, self._seated, strict=True):
            trip = group.trip
            for routing, variable in routings:
                for key in ((s.line, n) for s in routing.stretches for n in range(s.first, s.last)):
                    if trip.is_cargo:
                        with_cargo.add(key)
                    else:
                        people[key].append((variable, 1.0))
                    if trip.is_cargo or self._problem.rules.in_the_field:
                        weight[key].append((variable, trip.each_kg(self._problem)))
        heaviest = {
            key: sum(self._model.upper[v] * kg for v, kg in weight[key]) for key in with_cargo
        }
        for number, tasking in enumerate(self._taskings):
            reached: dict[int, int] = {}
            for leg, (rotation, first, last) in zip(tasking.legs, tasking.sectors, strict=True):
                line = self._lines.line_of.get(id(rotation), -1)
                for key in ((line, n) for n in range(reached.get(line, first), last)):
                    if key in people:
                        people[key].append((number, -leg.seats))
                    if key in with_cargo:
                        weight[key].append((number, -min(leg.payload_kg, heaviest[key])))
                reached[line] = last
        for terms in (*people.values(), *(weight[key] for key in sorted(with_cargo))):
            self._model.require(terms, upper=0)

    def _add_separation(self) -> None:
        movements, apart = defaultdict(list), self._problem.rules.separation_minutes
        for number, tasking in enumerate(self._taskings):
            for position, leg in enumerate(tasking.legs):
                movements[leg.origin, False].append((tasking.times[position], number))
                movements[leg.destination, True].append((tasking.landing(position), number))
        for own in movements.values():
            before: set[int] = set()
            for start in sorted({minute for minute, _ in own}):
                near = {number for minute, number in own if start <= minute < start + apart}
                rivals = {self._taskings[number].aircraft.name for number in near}
                if len(rivals) > 1 and not near <= before:
                    self._model.require(each(sorted(near)), upper=1)
                    before = near

    def _obligations(self) -> Aim:
        """The legs of rotations that always fly, and the flights to and from night stops."""
        aim: Aim = []
        for number, tasking in enumerate(self._taskings):
            is_away = tasking.route[0] != tasking.aircraft.hub
            count = sum(len(pattern) for rotation, pattern in tasking.runs if rotation.always)
            last = tasking.rotations[-1]
            count += bool(last.flight) and last.ends_away
            count += is_away and tasking.rotations[0].route[0] == tasking.route[0]
            aim += [(number, -count)] * bool(count)
        return aim

    def _who_flies(self) -> Iterator[Aim]:
        trips = [(v, group.trip) for v, group in zip(self._waiting, self._groups, strict=True)]
        for rank in sorted({trip.rank for _, trip in trips} - {Rank.SPARE_CARGO}, reverse=True):
            yield each(variable for variable, trip in trips if trip.rank == rank)
        for is_spare in (False, True):
            own = ((v, t) for v, t in trips if (t.rank == Rank.SPARE_CARGO) == is_spare)
            yield [(variable, trip.spill_penalty) for variable, trip in own if trip.spill_penalty]

    def _discomfort(self, kept: Plan) -> Iterator[tuple[int, float]]:
        """The price of service, and that of taking somebody off the flights of a kept plan."""
        rules, had = self._problem.rules, defaultdict(set)
        for party in kept.parties:
            had[party.request_id].add(frozenset(kept.flight[leg].rotation for leg in party.legs))
        upset = max((tasking.price.total() for tasking in self._taskings), default=0.0)
        for group, routings in zip(self._groups, self._seated, strict=True):
            told = {flights for name in group.requests for flights in had[name]}
            for routing, variable in routings:
                transfers = len(routing.stretches) - 1
                price = rules.transfer_price * transfers + rules.hour_price * routing.minutes / 60
                price *= self._problem.money_weight * (not group.trip.is_cargo)
                is_moved = bool(told) and self._flights_of(routing) not in told
                yield variable, price + _TIE_PRICE / 4 * transfers + upset * is_moved

    def _flights_of(self, routing: Routing) -> frozenset[str]:
        return frozenset(self._lines.lines[s.line].calls[s.first].flight for s in routing.stretches)
