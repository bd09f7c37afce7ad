"""Solving the exact model for each step of the front."""

import time
from collections.abc import Sequence

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.solver.day.groups import Rank
from unhas_pipeline.solver.exact.flying import Expression, Flying
from unhas_pipeline.solver.exact.travelling import Travelling
from unhas_pipeline.solver.milp.model import Limits, Model, each, total
from unhas_pipeline.solver.seating.solving import NoTimetableError, Seater

MOST_AIRCRAFT, MOST_AIRPORTS, MOST_GROUPS = 4, 6, 8
_NODES = 10**9


def exact_routes(seater: Seater, only_least: bool) -> tuple[list[dict[str, Route]], str]:
    """The routes of each step of the front, and a sentence on whether they are proved optimal.

    Separation seldom matters and is hard to solve, so it is added only if a solution needs it.
    """
    network = seater.problem.network
    sizes = (len(network.available), len(network.airports), len(seater.groups))
    if any(
        n > most for n, most in zip(sizes, (MOST_AIRCRAFT, MOST_AIRPORTS, MOST_GROUPS), strict=True)
    ):
        raise UnhasError(
            f"The exact method takes at most {MOST_AIRCRAFT} aircraft, {MOST_AIRPORTS} airports "
            f"and {MOST_GROUPS} requests; {seater.problem.day} has "
            f"{sizes[0]}, {sizes[1]} and {sizes[2]}"
        )
    solve = _Solve(seater)
    steps = solve.front(only_least) if seater.groups else [dict(seater.problem.overrides.routes)]
    if solve.proved:
        return steps, "The exact method proved this plan optimal."
    return steps, "The exact method ran out of time, so this plan is not proved optimal."


class _Solve:
    def __init__(self, seater: Seater) -> None:
        self.seater, self.model = seater, Model()
        self.flying = Flying(self.model, seater.problem)
        self.waiting = Travelling(self.flying, seater.groups).waiting
        self.proved, self.separated = True, False

    def front(self, only_least: bool) -> list[dict[str, Route]]:
        problem, pairs = (
            self.seater.problem,
            list(zip(self.waiting, self.seater.groups, strict=True)),
        )
        values = None
        for rank in sorted({group.trip.rank for _, group in pairs}, reverse=True):
            aim = each(variable for variable, group in pairs if group.trip.rank == rank)
            values = self._minimise(aim) or values
            if values is None:
                return [dict(problem.overrides.routes)]
            if rank > Rank.FLEXIBLE:
                self.model.require(aim, upper=total(aim, values))
        assert values is not None
        steps, spilled = [self.flying.routes(values)], each(self.waiting)
        least = round(total(spilled, values))
        stranded = problem.passengers - sum(group.passengers for _, group in pairs)
        most = least if only_least else max(problem.most_spilled - stranded, least)
        cost = [*self.flying.weighted_cost, *((v, group.trip.spill_penalty) for v, group in pairs)]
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
        if values is None or self.separated or self._survives_separation(values):
            return values
        self.flying.separate()
        self.separated = True
        return self._minimise(aim)

    def _survives_separation(self, values: Sequence[float]) -> bool:
        """Whether the routes still fly as many, as urgent and as dear, with movements apart."""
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
        return min(surplus.values()) > -1e-6
