"""Solving the subproblem for one aim after another: who flies, how they travel, and when."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.milp.model import Limits, LinearTerms, each, total
from unhas_pipeline.solver.seating.aims import (
    comfort,
    first_come,
    is_spare,
    journey_times,
    service_at,
    spare_cargo,
    timeliness,
    who_flies,
)
from unhas_pipeline.solver.seating.formulation import Formulation
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.seating.journeys import MOST_JOURNEYS
from unhas_pipeline.solver.seating.keeping import Keeping

_SEATING_NODES = 300
_TIMETABLE_NODES = 30
_FIRST_SOLUTION_NODES = 20_000
_LICENSED_SIZE = 1750
"""The most that is used of the licence's 2,000 variables and constraints. Later aims add more."""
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
    held: bool = False
    """Whether exactly those wait, as in a plan that was promised."""
    loose: frozenset[LegId] = frozenset()
    """The legs that need not keep the times of a kept plan."""

    def fill(self, routes: Mapping[str, Route], witness: Schedule | None = None) -> Schedule:
        """Fly as many as the routes can, the urgent first, at any times that work."""
        return self._solve(routes, witness, refine=False)

    def refill(self, earlier: Schedule) -> Schedule:
        """Fill the routes of a schedule that may no longer work as it is."""
        if not earlier.routes:
            return earlier
        filled = self._optimise(earlier.routes, earlier, refine=False)
        return with_free_seats_taken(self.problem, self.groups, filled)

    def finish(self, routes: Mapping[str, Route], witness: Schedule | None = None) -> Schedule:
        """Fill the routes; then seek few transfers, normal cargo, and short and early journeys."""
        return self._solve(routes, witness, refine=True)

    def _solve(
        self, routes: Mapping[str, Route], witness: Schedule | None, refine: bool
    ) -> Schedule:
        if not routes:
            return Schedule({}, {}, {})
        schedules = [self._optimise(routes, witness, refine), *filter(None, [witness])]
        held = len(self.most_waiting) * self.held
        return with_free_seats_taken(
            self.problem, self.groups, min(schedules, key=self._left), held
        )

    def _left(self, schedule: Schedule) -> list[int]:
        """Who waits, by rank. Whatever the solver does, the witness's passengers are not lost."""
        left = [0] * (max(Rank) + 1)
        for group, waiting in zip(self.groups, schedule.waiting(self.groups), strict=True):
            left[max(group.trip.rank, 0)] += waiting * (group.trip.rank > Rank.SPARE_CARGO)
        return left[::-1]

    def _optimise(
        self, routes: Mapping[str, Route], witness: Schedule | None, refine: bool
    ) -> Schedule:
        form = self._formulate(routes, witness)
        for variable, most in zip(form.waiting, self.most_waiting, strict=False):
            form.model.lower[variable], form.model.upper[variable] = most * self.held, most
        values = form.values_of(witness) if witness else None
        if values is None or not form.model.allows(values):
            values = self._minimise(form, [], _FIRST_SOLUTION_NODES, None)
        for aim in who_flies(form):
            if total(aim, values) > 0:
                values = self._minimise(form, aim, _SEATING_NODES, values)
            form.model.keep(aim, values)
        aim = []
        if refine:
            if aim := first_come(form, values):
                values = self._minimise(form, aim, _SEATING_NODES, values)
                form.model.require(aim, upper=round(total(aim, values)) + 0.5)
            keeping = self.problem.keep and Keeping(form, self.problem.keep, values)
            if keeping:
                values = self._stay_close(form, keeping, values)
            values = self._seat_well(form, values)
            for journey, variable in form.seated.items():
                if not is_spare(form, journey.group):
                    form.model.fix(variable, values[variable])
            if aim := spare_cargo(form):
                values = self._minimise(form, aim, _SEATING_NODES, values)
                if keeping and (moved := keeping.cargo_moved(values)):
                    left = [term for term in aim if term[0] in form.waiting]
                    form.model.keep(left, values)
                    values = self._minimise(form, [*aim, *moved], _SEATING_NODES, values)
                for variable in form.seated.values():
                    form.model.fix(variable, values[variable])
            aim = timeliness(form, values)
            values = self._minimise(form, aim, _TIMETABLE_NODES, values)
        return form.schedule_of(self._whole_minutes(form, aim, values))

    def _stay_close(self, form: Formulation, keeping: Keeping, values: list[float]) -> list[float]:
        model, aim = form.model, keeping.closeness(values, self.loose)
        values = self._minimise(form, aim, _SEATING_NODES, values)
        rows, nudged = len(model.rows), keeping.has_nudges(values)
        keeping.forbid_nudges()
        if nudged:
            with model.holding(form.seated.values(), values):
                found = self.engine.minimise(
                    model, aim, Limits(_FIRST_SOLUTION_NODES, _MOST_SECONDS)
                )
            values = list(found.values or values)
        if len(values) < len(model.lower):
            if nudged:  # nothing else fits into the day
                del model.rows[rows:]
            values = keeping.with_moves(values)
        model.require(aim, upper=round(total(aim, values)) + 0.5)
        return values

    def _seat_well(self, form: Formulation, values: list[float]) -> list[float]:
        """Where time has a price, the waits count too: seats and times are improved in turn.

        That starts both from the journeys that could be shortest, and from the search's own.
        """
        shortest = self._minimise(form, comfort(form), _SEATING_NODES, values)
        if not self.problem.rules.prices_service:
            return shortest
        tries = []
        for start in (shortest, values):
            with form.model.holding(form.seated.values(), start):
                timed = self._minimise(form, journey_times(form, start), _TIMETABLE_NODES, start)
            with form.model.holding(form.departure.values(), timed):
                tries.append(self._minimise(form, service_at(form, timed), _SEATING_NODES, timed))
        return min(tries, key=lambda tried: total(service_at(form, tried), tried))

    def _formulate(self, routes: Mapping[str, Route], witness: Schedule | None) -> Formulation:
        """The model with the most journeys that Gurobi's free licence takes, if any does."""
        forms = (
            Formulation(self.problem, self.groups, routes, witness, MOST_JOURNEYS // share)
            for share in (1, 2, 4)
        )
        fullest = next(forms)
        if fullest.model.size > 2 * _LICENSED_SIZE:
            return fullest
        return next((f for f in chain([fullest], forms) if f.model.size <= _LICENSED_SIZE), fullest)

    def _whole_minutes(
        self, form: Formulation, aim: LinearTerms, values: list[float]
    ) -> list[float]:
        """With every choice fixed, move each departure to the earliest allowed minute
        that suits.
        """
        for variable, is_choice in enumerate(form.model.integer):
            if is_choice:
                form.model.fix(variable, values[variable])
        for variable in form.departure.values():
            form.model.integer[variable] = True
            if (step := self.problem.rules.time_step_minutes) > 1:
                steps = form.model.variable(0, MINUTES_PER_DAY // step)
                form.model.require([(variable, 1), (steps, -step)], 0, 0)
        aim = [*aim, *each(form.departure.values(), 1 / (len(form.legs) + 1))]
        solution = self.engine.minimise(form.model, aim, Limits(_SEATING_NODES, _MOST_SECONDS))
        return list(solution.values or values)

    def _minimise(
        self, form: Formulation, aim: LinearTerms, nodes: int, start: list[float] | None
    ) -> list[float]:
        seconds = min(max(self.deadline - time.monotonic(), _OVERTIME_SECONDS), _MOST_SECONDS)
        limits = Limits(nodes, _MOST_SECONDS if start is None else seconds)
        values = self.engine.minimise(form.model, aim, limits, start).values
        if values is None:
            raise NoTimetableError
        return list(values)
