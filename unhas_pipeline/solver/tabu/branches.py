"""The branches: walks from the front's points that look for cheaper plans at other spillages."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, pareto_front
from unhas_pipeline.solver.tabu.effort import size_of
from unhas_pipeline.solver.tabu.focus import some_aircraft
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.recombination import recombine
from unhas_pipeline.solver.tabu.tuning import BRANCHES, FOCUS
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks


def spread_targets(least: int, most: int) -> list[int]:
    """The spillages at which branches grow."""
    targets, extra = [], 1.0
    while least + round(extra) < most:
        targets.append(least + round(extra))
        extra = max(extra + 1, extra * BRANCHES.target_growth)
    return [*targets, most] if most > least else []


def grow_branches(
    walks: Walks, instance: Instance, front: list[Candidate], targets: Sequence[int], work: float
) -> list[Candidate]:
    """Return the front after waves of walks, each from the best plan so far within its target."""
    targets = list(targets) * (THREADS if len(targets) < THREADS else 1)
    near, far = targets[: BRANCHES.near_targets], targets[BRANCHES.near_targets :]
    walks_a_wave = len(near) + len(far) / BRANCHES.far_every
    per_wave = BRANCHES.work * max(size_of(instance), 1) * walks_a_wave
    waves = max(round(work / per_wave), BRANCHES.least_waves) if targets else 0
    for wave in range(waves):
        if walks.out_of_time:
            break
        aims = targets if len(set(targets)) == 1 else _jittered(walks, targets)
        aims = aims[: len(near)] + aims[len(near) + wave % BRANCHES.far_every :: BRANCHES.far_every]
        each = work / (waves * walks_a_wave)
        tasks = [_focused(walks, _branch(walks, instance, front, aim, each)) for aim in aims]
        front = pareto_front(
            [*front, *(candidate for candidates in walks.run(tasks) for candidate in candidates)]
        )
    return front


def _focused(walks: Walks, walk: Walk) -> Walk:
    if walk.demand is not None or walks.random.random() > FOCUS.chance:
        return walk
    return replace(walk, aircraft=some_aircraft(walk.instance, walk.start, 0, walks.random))


def _jittered(walks: Walks, targets: Sequence[int]) -> list[int]:
    """Move each target at random towards the one before, so that the waves cover the gaps."""
    return [
        int(walks.random.integers(before + 1, target + 1))
        for before, target in pairwise([targets[0] - 1, *targets])
    ]


def _branch(
    walks: Walks, instance: Instance, front: Sequence[Candidate], target: int, work: float
) -> Walk:
    within = max((n for n, candidate in enumerate(front) if candidate.spilled <= target), default=0)
    if within + 1 < len(front) and walks.random.random() < BRANCHES.return_chance:
        beyond = _step_among(walks, front, within + 1, within + 4)
        return _take_back(walks, instance, beyond, target, work)
    start: Layout = _step_among(walks, front, within - 1, within + 2)
    if walks.random.random() < BRANCHES.recombining_chance:
        donor = _step_among(walks, front, 0, within + 3)
        start = recombine(instance, start, donor, walks.random)
    dear, cheap = front[max(within - 2, 0)], front[min(within + 2, len(front) - 1)]
    if dear is cheap:
        price = BRANCHES.opening_fares * float(np.mean(instance.group_records["fare"]))
    else:
        price = (dear.value - cheap.value) / (cheap.spilled - dear.spilled)
    tolerance = BRANCHES.tolerances[walks.random.integers(len(BRANCHES.tolerances))]
    return Walk(instance, start, work, tolerance, spill_target=target, spill_price=price)


def _step_among(walks: Walks, front: Sequence[Candidate], first: int, last: int) -> Candidate:
    return front[int(walks.random.integers(max(first, 0), min(last + 1, len(front))))]


def _take_back(
    walks: Walks, instance: Instance, candidate: Candidate, target: int, work: float
) -> Walk:
    """A walk that flies some of a candidate's waiting groups too, for steps that no price finds."""
    waiting = candidate.waiting.copy()
    for group in walks.random.permutation(np.flatnonzero(waiting)):
        if waiting.sum() > target:
            waiting[group] = 0
    records = instance.group_records
    start = Layout(candidate.routes, candidate.parties, BRANCHES.return_fares * records["fare"])
    tolerance = BRANCHES.tolerances[walks.random.integers(len(BRANCHES.tolerances))]
    return Walk(instance, start, work, tolerance, demand=records["passengers"] - waiting)
