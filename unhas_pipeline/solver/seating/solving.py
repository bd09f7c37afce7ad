"""Solving the subproblem for one aim after another: who flies, how they travel, and when."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group, Rank
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.milp.model import Limits, Terms, each, total
from unhas_pipeline.solver.seating.formulation import Formulation
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.seating.keeping import closeness

_SEATING_NODES = 300
_TIMETABLE_NODES = 30
_FIRST_SOLUTION_NODES = 20_000
_MOST_SECONDS = 120.0
_OVERTIME_SECONDS = 0.5
"""What each aim is given once the time limit has passed."""


class NoTimetableError(Exception):
    """The routes cannot all be flown within the day with their movements kept apart."""


@dataclass(frozen=True)
class Seater:
    """Seats a day's groups on any routes."""

    problem: Problem
    groups: Sequence[Group]
    engine: Engine
    deadline: float
    most_waiting: Sequence[int] = ()
    """A limit for each group, where it matters who waits and not only how many."""

    def fill(self, routes: Mapping[str, Route], witness: Schedule | None = None) -> Schedule:
        """Fly as many as the routes can, the urgent first, at any times that work."""
        return self._solve(routes, witness, refine=False)

    def finish(self, routes: Mapping[str, Route], witness: Schedule | None = None) -> Schedule:
        """Fill the routes, then seek few transfers, little passenger time and an early finish."""
        return self._solve(routes, witness, refine=True)

    def _solve(
        self, routes: Mapping[str, Route], witness: Schedule | None, refine: bool
    ) -> Schedule:
        if not routes:
            return Schedule({}, {}, {})
        schedules = [self._optimise(routes, witness, refine), *filter(None, [witness])]
        return with_free_seats_taken(self.problem, self.groups, min(schedules, key=self._left))

    def _left(self, schedule: Schedule) -> list[int]:
        """Who waits, by rank. Whatever the solver does, the witness's passengers are not lost."""
        left = [0] * len(Rank)
        for group, waiting in zip(self.groups, schedule.waiting(self.groups), strict=True):
            left[group.trip.rank] += waiting
        return left[::-1]

    def _optimise(
        self, routes: Mapping[str, Route], witness: Schedule | None, refine: bool
    ) -> Schedule:
        form = Formulation(self.problem, self.groups, routes, witness)
        for variable, most in zip(form.waiting, self.most_waiting, strict=False):
            form.model.upper[variable] = most
        values = form.values_of(witness) if witness else None
        if values is None or not form.model.allows(values):
            values = self._minimise(form, [], _FIRST_SOLUTION_NODES, None)
        for aim in _who_flies(form):
            if total(aim, values) > 0:
                values = self._minimise(form, aim, _SEATING_NODES, values)
            form.model.require(aim, upper=total(aim, values) + 1e-6)
        aim = []
        if refine:
            if self.problem.keep:
                aim = closeness(form, self.problem.keep, values)
                values = self._minimise(form, aim, _SEATING_NODES, values)
                form.model.require(aim, upper=round(total(aim, values)) + 0.5)
            values = self._minimise(form, _comfort(form), _SEATING_NODES, values)
            for variable in form.seated.values():
                form.model.fix(variable, values[variable])
            aim = _timeliness(form, values)
            values = self._minimise(form, aim, _TIMETABLE_NODES, values)
        return form.schedule_of(self._whole_minutes(form, aim, values))

    def _whole_minutes(self, form: Formulation, aim: Terms, values: list[float]) -> list[float]:
        """With every choice fixed, move each departure to the earliest whole minute that suits."""
        for variable, is_choice in enumerate(form.model.integer):
            if is_choice:
                form.model.fix(variable, values[variable])
        for variable in form.departure.values():
            form.model.integer[variable] = True
        aim = [*aim, *each(form.departure.values(), 1 / (len(form.legs) + 1))]
        solution = self.engine.minimise(form.model, aim, Limits(_SEATING_NODES, _MOST_SECONDS))
        return list(solution.values or values)

    def _minimise(
        self, form: Formulation, aim: Terms, nodes: int, start: list[float] | None
    ) -> list[float]:
        seconds = min(max(self.deadline - time.monotonic(), _OVERTIME_SECONDS), _MOST_SECONDS)
        limits = Limits(nodes, _MOST_SECONDS if start is None else seconds)
        values = self.engine.minimise(form.model, aim, limits, start).values
        if values is None:
            raise NoTimetableError
        return list(values)


def _who_flies(form: Formulation) -> Iterator[list[tuple[int, float]]]:
    """The waiting passengers of each rank, the most urgent first, and then their penalties."""
    waiting = list(zip(form.waiting, form.groups, strict=True))
    for rank in sorted({group.trip.rank for group in form.groups}, reverse=True):
        yield each(variable for variable, group in waiting if group.trip.rank == rank)
    if penalties := [
        (v, group.trip.spill_penalty) for v, group in waiting if group.trip.spill_penalty
    ]:
        yield penalties


def _comfort(form: Formulation) -> list[tuple[int, float]]:
    """Transfers, then the least minutes of the passengers' journeys."""
    rules = form.problem.rules
    per_transfer = 10 * (rules.day_closes - rules.day_opens)
    return [
        (variable, per_transfer * (len(journey.rides) - 1) + form.journeys.least_minutes(journey))
        for journey, variable in form.seated.items()
    ]


def _timeliness(form: Formulation, values: list[float]) -> list[tuple[int, float]]:
    """Passenger minutes, then the last landing. Extends `values` for the variable that it adds."""
    model, rules = form.model, form.problem.rules
    per_minute = rules.day_closes - rules.day_opens + 1
    finish = model.variable(rules.day_opens, rules.day_closes, integer=False)
    values.append(rules.day_closes)
    aim: list[tuple[int, float]] = [(finish, 1)]
    for name, route in form.routes.items():
        last = (name, len(route) - 1)
        model.require([(finish, 1), (form.departure[last], -1)], lower=form.legs[last].minutes)
    for journey, variable in form.seated.items():
        weight = per_minute * values[variable]
        aim.append((form.departure[journey.rides[-1].alighting], weight))
        aim.append((form.departure[journey.rides[0].boarding], -weight))
    return aim
