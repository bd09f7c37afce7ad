"""The table of what each peer makes of some days."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from benchmarks.measuring import print_table
from benchmarks.peers import pyvrp_baseline, tasks, vroom_baseline
from unhas_pipeline.checker.legs import legs_of
from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.problem import Problem

PEERS = {"VROOM": vroom_baseline.solve, "PyVRP": pyvrp_baseline.solve}
_COLUMNS = ("Day", "Peer", "Spilled", "Cost", "Routes that break our rules", "Seconds")

Total = Callable[[Iterable[float]], float]
"""From the costs of the legs to that of the plan."""


def print_peers(days: Iterable[tuple[str, Problem, Total]]) -> None:
    """Say what the peers are allowed, and print the best split of each on each day."""
    print(f"\n{tasks.TERMS} {vroom_baseline.TERMS} {pyvrp_baseline.TERMS}")
    print_table(_COLUMNS, (row for day in days for row in _rows(*day)))


def _rows(name: str, problem: Problem, total: Total) -> Iterator[Sequence[object]]:
    if not tasks.is_expressible(problem):
        yield name, "neither is given this day's other rules", *[""] * 4
        return
    for peer, solve in PEERS.items():
        started = time.perf_counter()
        best = min(scored(task, solve(task), total) for task in tasks.tasks_of(problem))
        yield name, peer, *best, time.perf_counter() - started


def scored(task: tasks.Task, answer: tasks.Answer, total: Total) -> tuple[int, float, str]:
    """The passengers whom an answer leaves, its cost, and how many routes break our rules."""
    problem = task.problem
    routes = {
        aircraft: tuple(task.codes[number] for number, _ in groupby(visits))
        for aircraft, visits in answer.visits.items()
    }
    cost = total(leg.cost for each in routes.items() for leg in legs_of(problem, *each))
    illegal = sum(bool(route_faults(problem, {a.name: route})) for a, route in routes.items())
    return problem.passengers - answer.flown, cost, f"{illegal} of {len(routes)}"
