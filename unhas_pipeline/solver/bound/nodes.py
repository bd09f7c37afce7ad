"""Solving one node of the tree, and splitting it in two."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from unhas_pipeline.solver.bound.branching import Brancher
from unhas_pipeline.solver.bound.cuts import Separator
from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.master import Master, WarmStart
from unhas_pipeline.solver.bound.rows import Rows

_ROOT_PATIENCE, _NODE_PATIENCE = 12, 1
"""Rounds of cuts that may bring next to nothing before a node is left."""
_STALL = 2e-3
_CLOSE = 1e-4
_LAST_ROUNDS, _RANDOM_SETS = 20, 200


@dataclass(order=True)
class Node:
    """The plans that keep some branches, and a weighted cost that none of them undercuts."""

    bound: float
    start: WarmStart = field(compare=False)


class NodeSolver:
    """Solves nodes of the tree. Each thread has its own."""

    def __init__(self, fleet: Fleet, demand: Any, cost: float, seed: int) -> None:
        self._fleet, self._cost = fleet, cost
        self._separator = Separator(fleet, demand)
        self._brancher = Brancher(fleet, cost, seed)
        self._random = np.random.default_rng(seed)

    def root(self) -> Node:
        """The node of all plans."""
        fleet = self._fleet
        no_sets = np.zeros((0, fleet.airports), bool)
        cuts = self._separator.broken(fleet.no_routes(), np.zeros(0), no_sets)
        return self._tighten(
            Master(fleet, WarmStart.cold(fleet, cuts), self._cost), 0.0, _ROOT_PATIENCE
        )

    def children(self, node: Node) -> list[Node]:
        """Nodes that share out a node's plans; or none, if it can be neither split nor cut."""
        master = Master(self._fleet, node.start, self._cost)
        master.solve()
        branch = self._brancher.choose(master)
        if branch is None:
            cuts = self._any_broken(master)
            sides = [cuts] if len(cuts.least) else []
        else:
            sides = [branch.only([0]), branch.only([1])]
        children = []
        for rows in sides:
            master = Master(self._fleet, node.start, self._cost)
            master.add_rows(rows)
            children.append(self._tighten(master, node.bound, _NODE_PATIENCE))
        return children

    def cooled(self, node: Node) -> Node:
        """Give a node in little memory.

        Only its branches are kept, as the rest can be found again.
        """
        rows = node.start.rows
        return Node(node.bound, WarmStart.cold(self._fleet, rows.only(rows.is_branch)))

    def _any_broken(self, master: Master) -> Rows:
        """Search hard, from random sets, as a node without a cut would end the whole proof."""
        starts = master.rows.sets
        for _ in range(_LAST_ROUNDS):
            cuts = self._separator.broken(*master.flown(), starts)
            if len(cuts.least):
                break
            sizes = self._random.uniform(0, 0.5, (_RANDOM_SETS, 1))
            starts = self._random.random((_RANDOM_SETS, self._fleet.airports)) < sizes
        return cuts

    def _tighten(self, master: Master, bound: float, patience: int) -> Node:
        before = -np.inf
        while True:
            bound = self._add_routes(master, bound)
            patience -= master.value - before < _STALL * self._cost
            if patience <= 0 or bound >= self._cost or self._fleet.stop[0]:
                break
            before = master.value
            cuts = self._separator.broken(*master.flown(), master.rows.sets)
            if not len(cuts.least):
                break
            master.add_rows(cuts)
        return Node(bound, master.essentials())

    def _add_routes(self, master: Master, bound: float) -> float:
        while True:
            solved = master.solve()
            proved, routes = master.price()
            bound = max(bound, proved)
            settled = bound >= min(master.value - _CLOSE * self._cost, self._cost)
            if settled or not solved or not len(routes.costs) or self._fleet.stop[0]:
                return bound
            master.add_routes(routes)
