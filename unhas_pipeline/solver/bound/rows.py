"""The rows and columns of the relaxation: routes, and how often they leave sets of airports."""

from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.solver.tabu.kernel.jit import entry_point


class Routes(NamedTuple):
    """Columns: each is one aircraft's route, with its stops padded by the hub."""

    aircraft: Any
    stops: Any
    costs: Any

    def joined(self, other: "Routes") -> "Routes":
        """Give these routes and then the other's."""
        return Routes(*map(np.concatenate, zip(self, other, strict=True)))

    def only(self, columns: Any) -> "Routes":
        """Give only the routes with these numbers."""
        return Routes(*(field[columns] for field in self))


class Rows(NamedTuple):
    """Cuts and branches: the sum over routes of weight x legs out of a set is at least `least`.

    One route counts for no more than a positive `least`. Otherwise a third of a route that goes
    three times would do for a whole one.
    """

    sets: Any
    """By row and airport: whether it is inside."""
    weights: Any
    """By row and size of aircraft. They are negative in a row that sets a ceiling."""
    least: Any
    is_branch: Any

    def joined(self, other: "Rows") -> "Rows":
        """Give these rows and then the other's."""
        return Rows(*map(np.concatenate, zip(self, other, strict=True)))

    def only(self, rows: Any) -> "Rows":
        """Give only the rows with these numbers."""
        return Rows(*(field[rows] for field in self))

    def entries(self, routes: Routes, size: Any) -> Any:
        """Give the matrix of what each route counts for in each row. `size` is by aircraft."""
        return self.counted(exits(self.sets, routes), self.weights[:, size[routes.aircraft]])

    def counted(self, exits: Any, weights: Any) -> Any:
        """What so many exits count for at such weights. The rows are the last axis but one."""
        return np.minimum(exits * weights, np.maximum(self.least, 0)[:, None])


def exits(sets: Any, routes: Routes) -> Any:
    """Count how often each route leaves each set."""
    counts = np.zeros((len(routes.stops), len(sets)), np.uint8)
    _count_exits(np.ascontiguousarray(sets.T).view(np.uint8), routes.stops, counts)
    return counts.T


@entry_point
def _count_exits(inside: Any, stops: Any, counts: Any) -> None:
    for route in range(len(stops)):
        for leg in range(stops.shape[1] - 1):
            here, there = inside[stops[route, leg]], inside[stops[route, leg + 1]]
            for row in range(len(here)):
                counts[route, row] += here[row] > there[row]
