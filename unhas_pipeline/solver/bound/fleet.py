"""The aircraft as the relaxation sees them, and their cheapest routes at given duals."""

from typing import Any

import numpy as np

from unhas_pipeline.solver.bound.pricing import Found, Rewards, Workspace, cheapest_routes
from unhas_pipeline.solver.bound.rows import Routes, Rows
from unhas_pipeline.solver.tabu.instance import Instance


class Fleet:
    """Serves one thread, because it holds the arrays that pricing works in."""

    def __init__(self, instance: Instance, stop: Any) -> None:
        """Prepare the pricing. All compiled work ends early once `stop[0]` is set."""
        self._record, self.stop = instance.record, stop
        self.airports = len(instance.codes)
        planes = instance.record["fleet"][: len(instance.fleet)]
        self.seats, self.size = np.unique(planes["seats"].astype(int), return_inverse=True)
        self.distance = instance.record["distance"][: self.airports, : self.airports]
        self._kinds = np.array(instance.kinds[0])
        self._order = np.lexsort((planes["weighted_per_nm"], self._kinds, self.size))
        self._legs = int(instance.record["rules"]["max_legs"])
        self._space = Workspace.blank(self._legs, self.airports)

    def no_routes(self) -> Routes:
        """An empty list of columns."""
        return Routes(np.zeros(0, np.int16), np.zeros((0, self._legs + 1), np.int16), np.zeros(0))

    def cheapest(self, rows: Rows, duals: Any, cutoffs: Any) -> tuple[float, Routes]:
        """The sum of the aircraft's least prices, and some routes priced below their cutoffs.

        A route's price is its cost less what the rows pay for it at these duals.
        """
        paying = duals > 0
        rewards = Rewards.of(rows.only(paying), duals[paying])
        found = Found.blank(cutoffs, self._legs)
        cheapest_routes(
            self._record,
            self._order,
            self._kinds,
            self.size,
            rewards,
            found,
            self._space,
            self.stop,
        )
        at = np.nonzero(found.costs >= 0)
        routes = Routes(at[0].astype(np.int16), found.stops[at], found.costs[at])
        return float(found.prices.sum()), routes
