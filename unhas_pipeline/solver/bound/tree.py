"""Raising the bound by always branching on the node that holds it down."""

import heapq
import time
from dataclasses import dataclass, field, replace

import numpy as np

from unhas_pipeline.domain.outcome import LowerBound
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.solver.bound.branching import Brancher
from unhas_pipeline.solver.bound.cuts import Cuts, Separator
from unhas_pipeline.solver.bound.master import Fleet, Master, Routes
from unhas_pipeline.solver.tabu.instance import build_instance

_ROOT_PATIENCE, _NODE_PATIENCE = 12, 1
"""Rounds of cuts that may bring next to nothing before a node is left."""
_STALL = 2e-3


@dataclass(order=True)
class _Node:
    bound: float
    cuts: Cuts = field(compare=False)
    routes: Routes = field(compare=False)
    branch: Cuts | None = field(compare=False, default=None)
    """Two rows, one of which every plan keeps."""


def lower_bound(problem: Problem, plan: Plan, seconds: float, progress: Progress) -> LowerBound:
    """A weighted cost below which no plan flies the passengers whom this plan flies."""
    cost = problem.weighted_cost(plan)
    in_loops = all(problem.start(plane).place == plane.hub for plane in problem.network.available)
    # The cuts rest on every route being a loop that was flown by the rules.
    if not plan.parties or cost <= 0 or not in_loops or problem.past:
        return LowerBound(0.0, 0.0 if cost <= 0 else None)
    progress("Bounding the cost", 0.0)
    tree = _Tree(problem, plan, cost, seconds)
    nodes = [tree.root()]
    while nodes[0].branch and nodes[0].bound < cost and not tree.out_of_time:
        progress("Bounding the cost", 1 - (tree.deadline - time.monotonic()) / seconds)
        for child in tree.children(heapq.heappop(nodes)):
            heapq.heappush(nodes, child)
    bound = min(nodes[0].bound, cost)
    return LowerBound(bound, cost / bound - 1 if bound > 0 else None)


class _Tree:
    def __init__(self, problem: Problem, plan: Plan, cost: float, seconds: float) -> None:
        instance = build_instance([replace(problem, overrides=Overrides(), keep=None)], [])
        self.fleet, self.cost = Fleet(instance), cost
        demand = np.zeros((self.fleet.airports, self.fleet.airports))
        for party in plan.parties:
            request = problem.request[party.request_id]
            demand[*instance.stops((request.origin, request.destination))] += party.passengers
        self.separator = Separator(self.fleet.seats, demand)
        self.brancher = Brancher(self.fleet, cost)
        self.deadline = time.monotonic() + seconds

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    def root(self) -> _Node:
        fleet = self.fleet
        cuts = self.separator.broken(np.eye(fleet.airports), lambda sets, weights: 0.0)
        routes = Routes(np.zeros(0, int), np.zeros((0, fleet.stops), int))
        return self._solve(_Node(0.0, cuts, routes), _ROOT_PATIENCE)

    def children(self, node: _Node) -> list[_Node]:
        assert node.branch is not None
        sides = (node.cuts.joined(node.branch.only([side])) for side in (0, 1))
        return [self._solve(_Node(node.bound, c, node.routes), _NODE_PATIENCE) for c in sides]

    def _solve(self, node: _Node, patience: int) -> _Node:
        master, bound = Master(self.fleet, node.cuts, node.routes, self.cost), node.bound
        before = -np.inf
        while True:
            more_routes = True
            while more_routes:
                value = master.solve()
                proved, more_routes = master.price()
                bound = max(bound, proved)
                if bound >= self.cost or self.out_of_time:
                    return replace(node, bound=bound)
            flows = master.flows()
            sets = np.vstack([self.separator.candidate_sets(flows) for _ in range(2)])
            cuts = self.separator.broken(sets, master.supplied)
            patience -= value - before < _STALL * self.cost
            if patience <= 0:
                rows, routes = master.essentials()
                branch = self.brancher.choose(master, value, sets, flows)
                if branch or not len(cuts.least):
                    return _Node(bound, rows, routes, branch)
            before = value
            master.add_cuts(cuts)
