"""The linear programme over routes at one node of the tree."""

from typing import Any, NamedTuple

import highspy
import numpy as np

from unhas_pipeline.solver.bound.cuts import Cuts
from unhas_pipeline.solver.bound.pricing import FUEL_LEVELS, Rewards, Workspace, cheapest_route
from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.milp.highs import quiet_highs
from unhas_pipeline.solver.tabu.instance import Instance

_INFINITY = highspy.kHighsInf
_KEPT_ROUTES = 200


class Routes(NamedTuple):
    """Columns: each is one aircraft's route, with its stops padded by the hub."""

    aircraft: Any
    stops: Any

    def joined(self, other: "Routes") -> "Routes":
        """These routes and then the other's."""
        return Routes(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Fleet:
    """What all nodes share: the aircraft's sizes and the cost of the legs that each can fly."""

    def __init__(self, instance: Instance) -> None:
        self.record = record = instance.record
        self.airports = airports = len(instance.codes)
        planes = record["fleet"][: len(instance.fleet)]
        self.seats, self.size = np.unique(planes["seats"].astype(int), return_inverse=True)
        self.distance = record["distance"][:airports, :airports]
        self._per_nm = planes["weighted_per_nm"]
        self._tables = [leg_tables(instance.problem).of(aircraft) for aircraft in instance.fleet]
        self.stops = stops = int(record["rules"]["max_legs"]) + 1
        self._space = Workspace(
            to_go=np.zeros((stops, airports, FUEL_LEVELS + 1)),
            stops=np.zeros(stops + 1, int),
            spent=np.zeros(stops),
            since_fuel=np.zeros(stops),
            clock=np.zeros(stops, int),
            best_stops=np.zeros(stops, int),
        )

    def costs(self, routes: Routes) -> Any:
        """The weighted cost of each route."""
        miles = [
            self._tables[aircraft].block_nm[stops[:-1], stops[1:]].sum()
            for aircraft, stops in zip(*routes, strict=True)
        ]
        return np.array(miles) * self._per_nm[routes.aircraft]

    def cheapest(
        self, aircraft: int, paid: Any, rewards: Rewards, cutoff: float
    ) -> tuple[float, Any]:
        """A least price of a route with paid legs, and the stops of one below the cutoff."""
        table = self._tables[aircraft]
        prices = np.where(table.flyable, self._per_nm[aircraft] * table.block_nm - paid, np.inf)
        price, found = cheapest_route(self.record, aircraft, prices, rewards, cutoff, self._space)
        return price, self._space.best_stops.copy() if found else None


class Master:
    """At most one route an aircraft, subject to cuts, each of which a high price buys off."""

    def __init__(self, fleet: Fleet, cuts: Cuts, routes: Routes, ceiling: float) -> None:
        self._fleet, self._ceiling, self._lp = fleet, ceiling, quiet_highs()
        self._lp.setOptionValue("presolve", "off")
        self.cuts = cuts.only(slice(0))
        self.routes = Routes(routes.aircraft[:0], routes.stops[:0])
        self._columns = np.zeros(0, np.int32)
        count = len(fleet.size)
        self._lp.addRows(
            count, np.full(count, -_INFINITY), np.ones(count), *_sparse(np.zeros((count, 0)))
        )
        self.add_routes(routes)
        self.add_cuts(cuts)

    def solve(self) -> float:
        """Solve over the routes at hand, and return the cost."""
        self._lp.run()
        solution = self._lp.getSolution()
        self._usage = np.array(solution.col_value)[self._columns]
        self._reduced_cost = np.array(solution.col_dual)[self._columns]
        duals = np.array(solution.row_dual)
        self._aircraft_duals = np.minimum(duals[: len(self._fleet.size)], 0)
        self._duals = np.maximum(duals[len(self._fleet.size) :], 0)
        return float(self._lp.getObjectiveValue())

    def price(self) -> tuple[float, bool]:
        """Add each aircraft's best new route. Return the Lagrangian bound, and whether any was.

        The bound holds for any duals, so it does not rest on the solver's accuracy.
        """
        sets, paid = self.cuts.sets, self.cuts.weights * self._duals[:, None]
        by_leg = [(sets.T * of_size) @ (1 - sets) for of_size in paid.T]
        paying = (self._duals > 0) & ~self.cuts.is_branch
        members, weights = _bits(sets[paying].T), self.cuts.weights[paying].T.copy()
        bound, found = float(self._duals @ self.cuts.least), {}
        for aircraft, size in enumerate(self._fleet.size):
            cutoff = self._aircraft_duals[aircraft] - 1e-6 * self._ceiling
            rewards = Rewards(members, weights[size], self._duals[paying])
            price, stops = self._fleet.cheapest(aircraft, by_leg[size], rewards, cutoff)
            bound += price
            if stops is not None:
                found[aircraft] = stops
        if found:
            self.add_routes(Routes(np.array(list(found)), np.array(list(found.values()))))
        return bound, bool(found)

    def flows(self) -> Any:
        """The legs flown in the last solution, by size, origin and destination."""
        fleet, used = self._fleet, np.flatnonzero(self._usage > 1e-9)
        flows = np.zeros((len(fleet.seats), fleet.airports, fleet.airports))
        stops, sizes = self.routes.stops[used], fleet.size[self.routes.aircraft[used], None]
        amounts = self._usage[used, None] * (stops[:, :-1] != stops[:, 1:])
        np.add.at(flows, (sizes, stops[:, :-1], stops[:, 1:]), amounts)
        return flows

    def supplied(self, sets: Any, weights: Any) -> Any:
        """By set and rounding: how much of each such cut the last solution meets."""
        used = np.flatnonzero(self._usage > 1e-9)
        exits = _exits(sets, self.routes.stops[used])
        each = exits[:, None, :] * weights[:, :, self._fleet.size[self.routes.aircraft[used]]]
        return np.minimum(each, 1) @ self._usage[used]

    def essentials(self) -> tuple[Cuts, Routes]:
        """The rows that bind and the routes that are nearly worth flying, for the next node."""
        order = np.argsort(self._reduced_cost, kind="stable")
        useful = order[: _KEPT_ROUTES + len(self._fleet.size)]
        rows = self.cuts.only((self._duals > 1e-9) | self.cuts.is_branch)
        return rows, Routes(*(column[useful] for column in self.routes))

    def add_routes(self, routes: Routes) -> None:
        """Add columns."""
        fleet, count, first = self._fleet, len(routes.aircraft), self._lp.getNumCol()
        entries = np.hstack(
            [np.eye(len(fleet.size))[routes.aircraft], self._entries(self.cuts, routes).T]
        )
        costs = fleet.costs(routes)
        self._lp.addCols(
            count, costs, np.zeros(count), np.full(count, _INFINITY), *_sparse(entries)
        )
        self._columns = np.append(self._columns, np.arange(first, first + count, dtype=np.int32))
        self.routes = self.routes.joined(routes)

    def add_cuts(self, cuts: Cuts) -> None:
        """Add rows, each with the column that buys it off."""
        count, first = len(cuts.least), self._lp.getNumCol()
        price, unlimited = np.full(count, self._ceiling), np.full(count, _INFINITY)
        self._lp.addCols(count, price, np.zeros(count), unlimited, *_sparse(np.zeros((count, 0))))
        entries = np.zeros((count, first + count))
        entries[:, self._columns] = self._entries(cuts, self.routes)
        entries[:, first:] = np.eye(count)
        self._lp.addRows(count, cuts.least, unlimited, *_sparse(entries))
        self.cuts = self.cuts.joined(cuts)

    def trial(self, cut: Cuts) -> float:
        """The cost over the routes at hand with one more row, which is then taken out again."""
        entries = self._entries(cut, self.routes)[0]
        used = np.flatnonzero(entries)
        self._lp.addRow(cut.least[0], _INFINITY, len(used), self._columns[used], entries[used])
        self._lp.run()
        solved = self._lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        cost = self._lp.getObjectiveValue() if solved else np.inf
        self._lp.deleteRows(1, np.array([self._lp.getNumRow() - 1], np.int32))
        return float(cost)

    def _entries(self, cuts: Cuts, routes: Routes) -> Any:
        entries = (
            _exits(cuts.sets, routes.stops) * cuts.weights[:, self._fleet.size[routes.aircraft]]
        )
        return np.where(cuts.is_branch[:, None], entries, np.minimum(entries, 1))


def _exits(sets: Any, stops: Any) -> Any:
    """By set and route: how often the route leaves the set."""
    inside = (sets > 0)[:, stops]
    return (inside[:, :, :-1] > inside[:, :, 1:]).sum(axis=2)


def _bits(matrix: Any) -> Any:
    """Each row of zeros and ones packed into 64-bit words."""
    padded = np.zeros((len(matrix), 64 * (matrix.shape[1] // 64 + 1)), np.uint8)
    padded[:, : matrix.shape[1]] = matrix
    return np.packbits(padded, axis=1, bitorder="little").view(np.uint64)


def _sparse(matrix: Any) -> tuple[int, Any, Any, Any]:
    """A matrix's rows in the packed form that HiGHS takes."""
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix)))
    return len(rows), starts.astype(np.int32), columns.astype(np.int32), matrix[rows, columns]
