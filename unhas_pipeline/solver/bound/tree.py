"""Raising the bound by always branching on the node that holds it down."""

import heapq
import time
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from unhas_pipeline.domain.outcome import LowerBound
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.solver.bound.cuts import Cuts, Separator, leaving
from unhas_pipeline.solver.bound.master import Fleet, Master, Routes
from unhas_pipeline.solver.instance import build_instance

_ROOT_PATIENCE, _NODE_PATIENCE = 12, 1
"""Rounds of cuts that may bring next to nothing before a node is left."""
_TRIAL_BRANCHES = 12
_KEPT_ROUTES = 150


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
    if not plan.parties or cost <= 0:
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
        self.fleet.cheapest(0, demand, -np.inf)  # compiles before the clock starts
        self.deadline = time.monotonic() + seconds

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline

    def root(self) -> _Node:
        fleet = self.fleet
        nothing_flies = np.zeros((len(fleet.seats), fleet.airports, fleet.airports))
        cuts = self.separator.broken(np.eye(fleet.airports), nothing_flies)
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
            cuts = self.separator.broken(sets, flows)
            patience -= value - before < 1e-3 * self.cost
            if (patience <= 0 and (branches := self._fractional(sets, flows))) or (
                not len(cuts.least) and patience <= 0
            ):
                break
            before = value
            master.add_cuts(cuts)
        useful = np.argsort(master.reduced_cost, kind="stable")[
            : _KEPT_ROUTES + len(self.fleet.size)
        ]
        routes = Routes(*(column[useful] for column in master.routes))
        rows = master.cuts.only((master.duals > 1e-9) | master.cuts.is_branch)
        return _Node(bound, rows, routes, self._best_branch(rows, routes, branches, value))

    def _fractional(self, sets: Any, flows: Any) -> list[Cuts]:
        """Ways to branch on how often some sizes of aircraft leave a set, the likeliest first."""
        sizes = len(self.fleet.seats)
        kinds = np.vstack([np.eye(sizes), np.triu(np.ones((sizes, sizes)))[:-1]])
        counts = leaving(sets, flows) @ kinds.T
        apart = np.abs(counts - counts.round())
        distance = self.fleet.distance
        isolation = np.array([distance[s > 0][:, s == 0].min(initial=1e4) for s in sets])
        promise = (
            apart
            * np.sqrt(isolation + 20)[:, None]
            * np.random.default_rng(len(sets)).uniform(0.3, 1, apart.shape)
        )
        promise *= np.where(sets.sum(axis=1) <= 3, 1, 0.6)[:, None]
        best = np.argsort(-promise, axis=None)[:_TRIAL_BRANCHES]
        return [
            Cuts(
                sets[[row, row]],
                np.array([kinds[kind], -kinds[kind]]),
                np.array([np.ceil(counts[row, kind]), -np.floor(counts[row, kind])]),
                np.ones(2, bool),
            )
            for row, kind in zip(*np.unravel_index(best, apart.shape), strict=True)
            if apart[row, kind] > 0.01
        ]

    def _best_branch(
        self, cuts: Cuts, routes: Routes, branches: list[Cuts], value: float
    ) -> Cuts | None:
        """The branch whose two sides both promise the most, judged on the routes at hand."""
        master = Master(self.fleet, cuts, routes, self.cost)
        master.solve()

        def promise(branch: Cuts) -> float:
            gains = [master.trial(branch.only([side])) - value for side in (0, 1)]
            return float(np.prod(np.clip(gains, 1e-6 * self.cost, 0.03 * self.cost)))

        return max(branches, key=promise, default=None)
