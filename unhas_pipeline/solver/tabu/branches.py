"""The branches: walks from the front's points that look for cheaper plans at other spillages."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from unhas_pipeline.solver.tabu.drafts import Draft, Layout, pareto_front
from unhas_pipeline.solver.tabu.effort import size_of
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.recombination import recombine
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks

_BRANCH_WORK = 4e5
_LEAST_WAVES = 2
_TARGET_GROWTH = 1.5
"""Targets lie ever further apart, which puts most of the effort near the least spillage."""
_RETURN_SHARE = 0.4
"""The share of walks that come back from a greater spillage instead of following a price."""
_TOLERANCES = ((0.08, 0.025), (0.15, 0.03), (0.3, 0.03))


def spread_targets(least: int, most: int) -> list[int]:
    """The spillages at which branches grow."""
    targets, extra = [], 1.0
    while least + round(extra) < most:
        targets.append(least + round(extra))
        extra = max(extra + 1, extra * _TARGET_GROWTH)
    return [*targets, most] if most > least else []


def grow_branches(
    walks: Walks, instance: Instance, front: list[Draft], targets: Sequence[int], work: float
) -> list[Draft]:
    """Return the front after waves of walks, each from the best plan so far within its target."""
    targets = list(targets) * (THREADS if len(targets) < THREADS else 1)
    per_wave = _BRANCH_WORK * max(size_of(instance), 1) * len(targets)
    waves = max(round(work / per_wave), _LEAST_WAVES) if targets else 0
    for _ in range(waves):
        if walks.out_of_time:
            break
        each = work / (waves * len(targets))
        aims = targets if len(set(targets)) == 1 else _jittered(walks, targets)
        results = walks.run([_branch(walks, instance, front, aim, each) for aim in aims])
        front = pareto_front([*front, *(draft for drafts in results for draft in drafts)])
    return front


def _jittered(walks: Walks, targets: Sequence[int]) -> list[int]:
    """Each target moved at random towards the one before, so that the waves cover the gaps."""
    return [
        int(walks.random.integers(before + 1, target + 1))
        for before, target in pairwise([targets[0] - 1, *targets])
    ]


def _branch(
    walks: Walks, instance: Instance, front: Sequence[Draft], target: int, work: float
) -> Walk:
    within = max((n for n, draft in enumerate(front) if draft.spilled <= target), default=0)
    if within + 1 < len(front) and walks.random.random() < _RETURN_SHARE:
        beyond = _step_among(walks, front, within + 1, within + 4)
        return _take_back(walks, instance, beyond, target, work)
    start: Layout = _step_among(walks, front, within - 1, within + 2)
    if walks.random.random() < 0.5:
        donor = _step_among(walks, front, 0, within + 3)
        start = recombine(instance, start, donor, walks.random)
    dear, cheap = front[max(within - 2, 0)], front[min(within + 2, len(front) - 1)]
    if dear is cheap:
        price = 3 * float(np.mean(instance.group_records["fare"]))
    else:
        price = (dear.value - cheap.value) / (cheap.spilled - dear.spilled)
    tolerance = _TOLERANCES[walks.random.integers(len(_TOLERANCES))]
    return Walk(instance, start, work, tolerance, spill_target=target, spill_price=price)


def _step_among(walks: Walks, front: Sequence[Draft], first: int, last: int) -> Draft:
    return front[int(walks.random.integers(max(first, 0), min(last + 1, len(front))))]


def _take_back(walks: Walks, instance: Instance, draft: Draft, target: int, work: float) -> Walk:
    """A walk that flies some of a draft's waiting groups too. It finds steps that no price does."""
    waiting = draft.waiting.copy()
    for group in walks.random.permutation(np.flatnonzero(waiting)):
        if waiting.sum() > target:
            waiting[group] = 0
    records = instance.group_records
    start = Layout(draft.routes, draft.parties, 10 * records["fare"])
    tolerance = _TOLERANCES[walks.random.integers(len(_TOLERANCES))]
    return Walk(instance, start, work, tolerance, demand=records["passengers"] - waiting)
