"""Solving the exact model for each step of the front."""

import time
from collections.abc import Sequence

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.solver.day.groups import people
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.exact.flying import Expression, Flying
from unhas_pipeline.solver.exact.travelling import Travelling
from unhas_pipeline.solver.milp.model import Limits, Model, each, total
from unhas_pipeline.solver.seating.solving import NoTimetableError, Seater

_NODES = 10**9


class _TooLooseError(Exception):
    """A solution breaks a rule that the quick model leaves out."""


def exact_routes(seater: Seater, only_least: bool) -> tuple[list[dict[str, Route]], str]:
    """The routes of each step of the front, and a sentence on whether they are proved optimal.

    Separation, round times and the journey limit seldom matter and are hard to solve, so they are
    added only if a solution needs them.
    """
    solve = _Solve(seater, thorough=False)
    try:
        steps = solve.front(only_least)
    except _TooLooseError:
        solve = _Solve(seater, thorough=True)
        steps = solve.front(only_least)
    if solve.proved and seater.problem.rules.hour_price:
        return steps, "The exact method proved these routes optimal, if no journey has to wait."
    if solve.proved:
        return steps, "The exact method proved this plan optimal."
    return steps, "The exact method ran out of time, so this plan is not proved optimal."


class _Solve:
    def __init__(self, seater: Seater, thorough: bool) -> None:
        self.seater, self.model = seater, Model()
        self.flying = Flying(self.model, seater.problem)
        travelling = Travelling(self.flying, seater.groups, limit_journeys=thorough)
        self.waiting, self.service = travelling.waiting, travelling.service
        self.proved, self.thorough = True, thorough
        if thorough:
            self.flying.separate()

    def front(self, only_least: bool) -> list[dict[str, Route]]:
        problem = self.seater.problem
        pairs = list(zip(self.waiting, self.seater.groups, strict=True))
        aims = {
            rank: each(variable for variable, group in pairs if group.trip.rank == rank)
            for rank in sorted({group.trip.rank for _, group in pairs}, reverse=True)
        }
        optional, values = aims.pop(Rank.FLEXIBLE, []), None
        for aim in filter(None, [*aims.values(), self.flying.staying_away(), optional]):
            values = self._minimise(aim) or values
            if values is None:
                break
            if aim is not optional:
                self.model.require(aim, upper=total(aim, values))
        if values is None:
            return [dict(problem.overrides.routes)]
        steps, spilled = [self.flying.routes(values)], each(self.waiting)
        least = round(total(spilled, values))
        flown = sum(people({g: g.passengers - round(values[v]) for v, g in pairs}).values())
        most = (
            least
            if only_least
            else least + max(problem.most_spilled - problem.passengers + flown, 0)
        )
        cost = [*self.flying.weighted_cost, *((v, group.trip.spill_penalty) for v, group in pairs)]
        cost += self.service
        while most >= least:
            self.model.require(spilled, upper=most)
            if (values := self._minimise(cost)) is None:
                break
            steps.append(self.flying.routes(values))
            most = round(total(spilled, values)) - 1
        return steps

    def _minimise(self, aim: Expression) -> Sequence[float] | None:
        seconds = min(max(self.seater.deadline - time.monotonic(), 0.1), 1e9)
        values, proved = self.seater.engine.minimise(self.model, aim, Limits(_NODES, seconds))
        self.proved &= proved
        if values is None or self.thorough or self._survives_seating(values):
            return values
        raise _TooLooseError

    def _survives_seating(self, values: Sequence[float]) -> bool:
        """Whether the routes still fly as many, as urgent and as dear, under every rule."""
        groups = self.seater.groups
        try:
            flown = self.seater.fill(self.flying.routes(values)).flown(len(groups))
        except NoTimetableError:
            return False
        surplus: dict[object, float] = {}
        for group, count, waiting in zip(groups, flown, self.waiting, strict=True):
            extra = count - (group.passengers - values[waiting])
            for key, weight in ((group.trip.rank, 1), ("penalty", group.trip.spill_penalty)):
                surplus[key] = surplus.get(key, 0) + weight * extra
        return min(surplus.values(), default=0) > -1e-6
