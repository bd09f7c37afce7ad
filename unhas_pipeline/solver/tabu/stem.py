"""The stem: a population of walks that drives the spillage to its least and then the cost down.

Walks from the start found the population. Each later walk starts from one member, or from two
recombined. Members must differ from every better one, by a margin that shrinks to nothing.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from unhas_pipeline.solver.tabu.drafts import Draft, Layout, pareto_front
from unhas_pipeline.solver.tabu.effort import size_of
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.recombination import legs_flown, recombine
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks

_FOUNDING_SHARE = 0.2
"""On a standard day. Larger instances gain more from a few long walks, so theirs is larger."""
_FOUNDER_WORK = 1.5e6
_CHILD_WORK = 3.5e5
_LEAST_CHILDREN = 24
_BROOD = 4 * THREADS
_FOUNDER_TOLERANCE = (0.5, 0.03)
_CHILD_TOLERANCES = ((0.05, 0.025), (0.1, 0.025), (0.16, 0.03), (0.28, 0.03))
_PRICE_FACTORS = (0.6, 1.0, 1.0, 2.0)
_FIRST_MARGIN = 0.25
"""The share of its legs in which a member must at first differ from every better one."""


def grow_stem(
    walks: Walks, instance: Instance, starts: Sequence[Layout], work: float, demand: Any = None
) -> list[Draft]:
    """Return the front of all that the walks met. It is empty if no start can be timetabled."""
    size = max(size_of(instance), 1)
    child_work = min(
        _CHILD_WORK * max(size / len(instance.days), 1) * size**0.25, work / _LEAST_CHILDREN
    )
    founder_work = min(_FOUNDING_SHARE * size, 0.5) * work
    places = _places(founder_work / (_FOUNDER_WORK * size**2))
    quick = [Walk(instance, start, child_work, (0.1, 0.03), demand=demand) for start in starts]
    founders = [
        Walk(
            instance,
            starts[n % len(starts)],
            founder_work / places,
            _FOUNDER_TOLERANCE,
            demand=demand,
        )
        for n in range(places)
    ]
    results = walks.run(quick, brief=True) + walks.run(founders)
    front: list[Draft] = []
    members: list[Draft] = []
    broods = math.ceil((work - founder_work) / (_BROOD * child_work))
    for brood in range(broods + 1):
        front = pareto_front([*front, *(draft for drafts in results for draft in drafts)])
        margin = _FIRST_MARGIN * max(0.0, 1 - 1.1 * brood / broods)
        members += [drafts[0] for drafts in results if drafts]
        members = _survivors(instance, members, margin)[:places]
        if brood == broods or walks.out_of_time or not members:
            break
        children = [_child(walks, instance, members, child_work) for _ in range(_BROOD)]
        results = walks.run([replace(child, demand=demand) for child in children])
    return front


def _places(affordable: float) -> int:
    """The population's size: all the founders that a small budget affords, and then fewer."""
    places = min(affordable, 2.6 * math.sqrt(affordable))
    return THREADS * max(2, round(places / THREADS))


def _child(walks: Walks, instance: Instance, members: Sequence[Draft], work: float) -> Walk:
    random = walks.random
    base = members[int(len(members) * random.random() ** 1.5)]
    donor = members[int(random.integers(len(members)))]
    start: Layout = base
    days = _some_days(walks, len(instance.days))
    if donor is not base and random.random() < 0.55:
        start = recombine(instance, base, donor, random, days)
    start = Layout(start.routes, start.parties, base.prices * random.choice(_PRICE_FACTORS))
    tolerance = _CHILD_TOLERANCES[random.integers(len(_CHILD_TOLERANCES))]
    return Walk(instance, start, work, tolerance, days=days)


def _some_days(walks: Walks, count: int) -> tuple[int, int]:
    """One day or two in a row. Stirring all at once would hide a gain on one behind the others."""
    first = int(walks.random.integers(-1, count))
    return max(first, 0), min(first + 1, count - 1)


def _survivors(instance: Instance, drafts: Sequence[Draft], margin: float) -> list[Draft]:
    kept: dict[Draft, set[tuple[int, ...]]] = {}
    for draft in sorted(drafts, key=lambda draft: draft.order):
        legs = legs_flown(instance, draft)
        if all(len(legs ^ better) > 2 * margin * len(legs) for better in kept.values()):
            kept[draft] = legs
    return list(kept)
