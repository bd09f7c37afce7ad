"""Raising the bound by always splitting the nodes that hold it down, on two threads."""

import heapq
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from unhas_pipeline.domain.outcome import LowerBound
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.nodes import Node, NodeSolver
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.walks import THREADS

_STAGE = "Bounding the cost"
_TICK_SECONDS = 0.1
_WARM_NODES = 8_000
"""How many of the lowest nodes keep their cuts and routes, which take about 20 kB each."""


def lower_bound(problem: Problem, plan: Plan, seconds: float, progress: Progress) -> LowerBound:
    """A weighted cost below which no plan flies the passengers whom this plan flies."""
    cost = problem.weighted_cost(plan)
    in_loops = all(problem.start(plane).place == plane.hub for plane in problem.network.available)
    in_loops &= not problem.network.night_stops
    # The cuts rest on every route being a loop that was flown by the rules.
    if not plan.parties or cost <= 0 or not in_loops or problem.past:
        return LowerBound(0.0, 0.0 if cost <= 0 else None)
    instance = build_instance([replace(problem, overrides=Overrides(), keep=None)], [])
    demand = np.zeros((len(instance.codes),) * 2, int)
    for party in plan.parties:
        request = problem.request[party.request_id]
        demand[*instance.stops((request.origin, request.destination))] += party.passengers
    stop = np.ones(1, bool)
    solvers = [NodeSolver(Fleet(instance, stop), demand, cost, seed) for seed in range(THREADS)]
    # With `stop` set this only loads or compiles the code, which is not on the clock.
    _run([solvers[0].root], lambda: progress(_STAGE, 0.0))
    tree, deadline = _Tree(cost, stop), time.monotonic() + seconds

    def watch() -> None:
        left = deadline - time.monotonic()
        stop[0] |= left <= 0
        progress(_STAGE, 1 - left / seconds if left > 0 else 1.0)

    stop[0] = False
    try:
        _run([lambda: tree.plant(solvers[0])], watch)
        _run([partial(tree.grow, solver) for solver in solvers], watch)
    finally:
        stop[0] = True
    return LowerBound(tree.bound, cost / tree.bound - 1 if tree.bound > 0 else None)


class _Tree:
    """The nodes that together hold every plan."""

    def __init__(self, cost: float, stop: Any) -> None:
        self._stop, self._changed = stop, threading.Condition()
        self._open: list[Node] = []
        self._under_way: list[float] = []
        self._settled = cost
        """The least bound of the nodes that cannot be split."""
        self._splits = 0

    @property
    def bound(self) -> float:
        return min([self._settled, *(node.bound for node in self._open[:1])])

    def plant(self, solver: NodeSolver) -> None:
        self._open.append(solver.root())

    def grow(self, solver: NodeSolver) -> None:
        while node := self._take():
            children = solver.children(node)
            with self._changed:
                self._under_way.remove(node.bound)
                if not children:
                    self._settled = min(self._settled, node.bound)
                for child in children:
                    heapq.heappush(self._open, child)
                self._splits += 1
                if self._splits % (_WARM_NODES // 2) == 0:
                    self._open.sort()
                    self._open[_WARM_NODES:] = map(solver.cooled, self._open[_WARM_NODES:])
                self._changed.notify_all()

    def _take(self) -> Node | None:
        """The lowest node, or None once time is up or no node is left that could matter."""
        with self._changed:
            while not self._stop[0]:
                if self.bound < self._settled:
                    self._under_way.append(self._open[0].bound)
                    return heapq.heappop(self._open)
                if not self._under_way:
                    break
                self._changed.wait(_TICK_SECONDS)
        return None


def _run(tasks: list[Callable[[], object]], watch: Callable[[], None]) -> None:
    """Run tasks on threads that Ctrl-C need not wait for, even while they compile."""

    def run(task: Callable[[], object], future: Future[object]) -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    futures: list[Future[object]] = [Future() for _ in tasks]
    watch()
    for pair in zip(tasks, futures, strict=True):
        threading.Thread(target=run, args=pair, daemon=True).start()
    while True:
        done, running = wait(futures, _TICK_SECONDS)
        for future in done:
            future.result()
        if not running:
            return
        watch()
