"""The linear programme over routes at one node of the tree."""

from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.rows import Routes, Rows
from unhas_pipeline.solver.bound.simplex import Basis, Programme, rise_with_row, solve

_KEPT_ROUTES = 400
_WORTH_ADDING = 1e-6
"""How far below zero a new route's reduced cost must lie, as a share of the ceiling."""


class WarmStart(NamedTuple):
    """A programme, and the basis to solve it from."""

    rows: Rows
    routes: Routes
    basic_rows: Any
    """For slacks and then for buying off: a flag by row, with the aircraft's rows first."""
    basic_routes: Any

    @classmethod
    def cold(cls, fleet: Fleet, rows: Rows) -> "WarmStart":
        """Rows without any route."""
        flags = _slack_flags(len(fleet.size) + len(rows.least))
        return cls(rows, fleet.no_routes(), flags, np.zeros(0, bool))


class Master:
    """The linear programme that gives each aircraft one route at most.

    Any row can be broken at the ceiling's price.
    """

    def __init__(self, fleet: Fleet, start: WarmStart, ceiling: float) -> None:
        self._fleet, self._ceiling = fleet, ceiling
        self.rows, self.routes, self._basic_rows, self._basic_routes = start
        self._entries = self._columns(self.routes)

    def solve(self) -> bool:
        """Solve over the routes at hand, and say whether that succeeded."""
        aircraft, count = len(self._fleet.size), len(self._entries) + 1
        # The last row is left empty for trials.
        matrix, diagonal = np.zeros((count, 2 * count + len(self.routes.costs))), np.arange(count)
        matrix[diagonal, diagonal], matrix[diagonal, count + diagonal] = -1, 1
        matrix[:-1, 2 * count :] = self._entries
        least = np.concatenate([np.full(aircraft, -1.0), self.rows.least, [-1.0]])
        least -= 1e-7 * (1 + diagonal * 0.618 % 1)  # breaks the ties that would make it cycle
        costs = np.concatenate([np.zeros(count), np.ones(count), self.routes.costs / self._ceiling])
        self._programme = Programme(matrix, least, costs)
        self._basis = basis = Basis.blank(self._programme)
        start = np.append(np.hstack([self._basic_rows, _slack_flags(1)]), self._basic_routes)
        solved = solve(self._programme, start, basis, self._fleet.stop)
        basic, values = np.zeros(len(costs), bool), np.zeros(len(costs))
        basic[basis.columns], values[basis.columns] = True, basis.values
        self._basic_rows = basic[: 2 * count].reshape(2, count)[:, :-1]
        self._basic_routes, self._usage = basic[2 * count :], values[2 * count :]
        self._reduced_costs = basis.reduced_costs[2 * count :]
        self.value = float(costs[basis.columns] @ basis.values) * self._ceiling
        return solved

    def price(self) -> tuple[float, Routes]:
        """The Lagrangian bound at the last duals, which holds for any, and routes worth adding."""
        aircraft, duals = len(self._fleet.size), self._basis.duals[:-1]
        duals = np.where(duals > 1e-10, np.minimum(duals, 1), 0) * self._ceiling
        cutoffs = -duals[:aircraft] - _WORTH_ADDING * self._ceiling
        prices, routes = self._fleet.cheapest(self.rows, duals[aircraft:], cutoffs)
        return float(duals[aircraft:] @ self.rows.least) + prices, routes

    def flown(self) -> tuple[Routes, Any]:
        """The routes of the last solution, and how much of each."""
        used = np.flatnonzero(self._usage > 1e-5)
        return self.routes.only(used), self._usage[used]

    def essentials(self) -> WarmStart:
        """The last solution with its branches, its binding cuts and the routes nearly worth it."""
        aircraft = len(self._fleet.size)
        rows = ~self._basic_rows[0, aircraft:] | self.rows.is_branch
        order = np.argsort(self._reduced_costs - self._basic_routes)
        routes = order[: _KEPT_ROUTES + self._basic_routes.sum()]
        flags = self._basic_rows[:, np.append(np.ones(aircraft, bool), rows)]
        return WarmStart(
            self.rows.only(rows), self.routes.only(routes), flags, self._basic_routes[routes]
        )

    def add_routes(self, routes: Routes) -> None:
        """Add columns."""
        self._entries = np.hstack([self._entries, self._columns(routes)])
        self._basic_routes = np.append(self._basic_routes, np.zeros(len(routes.costs), bool))
        self.routes = self.routes.joined(routes)

    def add_rows(self, rows: Rows) -> None:
        """Add cuts or a branch."""
        self._entries = np.vstack([self._entries, rows.entries(self.routes, self._fleet.size)])
        self._basic_rows = np.hstack([self._basic_rows, _slack_flags(len(rows.least))])
        self.rows = self.rows.joined(rows)

    def rises(self, rows: Rows, pivots: int, enough: float) -> Any:
        """Estimate how much dearer each row alone would make the last solution, with no
        new routes.
        """
        programme, trial = self._programme, Basis.blank(self._programme)
        first, rises = 2 * len(programme.least), np.zeros(len(rows.least))
        for row, entries in enumerate(rows.entries(self.routes, self._fleet.size)):
            programme.matrix[-1, first:], programme.least[-1] = entries, rows.least[row]
            rises[row] = rise_with_row(
                programme, self._basis, trial, pivots, enough / self._ceiling, self._fleet.stop
            )
        return rises * self._ceiling

    def _columns(self, routes: Routes) -> Any:
        own = np.arange(len(self._fleet.size))[:, None] == routes.aircraft
        return np.vstack([-1.0 * own, self.rows.entries(routes, self._fleet.size)])


def _slack_flags(rows: int) -> Any:
    flags = np.zeros((2, rows), bool)
    flags[0] = True
    return flags
