"""The stem: a population of walks that drives the spillage to its least and then the cost down.

Walks from the start found the population. Each later walk starts from one member, or from two
recombined. Members must differ from every better one, by a margin that shrinks to nothing.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, pareto_front
from unhas_pipeline.solver.tabu.effort import day_size_of, size_of, work_for
from unhas_pipeline.solver.tabu.focus import some_aircraft
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.recombination import legs_flown, recombine
from unhas_pipeline.solver.tabu.tuning import DAY, FOCUS, STEM
from unhas_pipeline.solver.tabu.walks import THREADS, Walk, Walks


def grow_stems(
    walks: Walks, instance: Instance, starts: Sequence[Layout], work: float, demand: Any = None
) -> list[Candidate]:
    """Spend a great effort on several populations, as one would settle long before its end.

    The last starts from the best plans of the others. Larger instances take longer to settle.
    """
    enough = DAY.stem_share * work_for(instance, 1) * max(size_of(instance), 1) ** 2
    count = max(int(work / enough), 1)
    fronts: list[list[Candidate]] = []
    while len(fronts) < count - 1 and not walks.out_of_time:
        fronts.append(grow_stem(walks, instance, starts, work / count, demand))
    bests = [front[0] for front in fronts if front]
    fronts.append(grow_stem(walks, instance, bests or starts, work / count, demand))
    return pareto_front(candidate for front in fronts for candidate in front)


def grow_stem(
    walks: Walks, instance: Instance, starts: Sequence[Layout], work: float, demand: Any = None
) -> list[Candidate]:
    """Return the front of all that the walks met. It is empty if no start can be timetabled."""
    size = max(size_of(instance), 1)
    child_work = min(
        STEM.child_work * max(day_size_of(instance), 1) * size**STEM.child_growth,
        work / STEM.least_children,
    )
    founder_work = min(STEM.founding_share * size, STEM.most_founding_share) * work
    places = _places(founder_work / (STEM.founder_work * size**2))
    quick = [
        Walk(instance, start, child_work, STEM.start_tolerance, demand=demand) for start in starts
    ]
    founders = [
        Walk(
            instance,
            starts[n % len(starts)],
            founder_work / places,
            STEM.founder_tolerance,
            demand=demand,
        )
        for n in range(places)
    ]
    results = walks.run(quick, brief=True) + walks.run(founders)
    front: list[Candidate] = []
    members: list[Candidate] = []
    broods = math.ceil((work - founder_work) / (STEM.brood * child_work))
    for brood in range(broods + 1):
        front = pareto_front(
            [*front, *(candidate for candidates in results for candidate in candidates)]
        )
        margin = STEM.first_margin * max(0.0, 1 - STEM.margin_decay * brood / broods)
        members += [candidates[0] for candidates in results if candidates]
        members = _survivors(instance, members, margin)[:places]
        if brood == broods or walks.out_of_time or not members:
            break
        children = [_child(walks, instance, members, child_work) for _ in range(STEM.brood)]
        results = walks.run([replace(child, demand=demand) for child in children])
    return front


def _places(affordable: float) -> int:
    """The population's size: all the founders that a small budget affords, and then fewer."""
    places = min(affordable, STEM.places_per_root * math.sqrt(affordable))
    return THREADS * max(2, round(places / THREADS))


def _child(walks: Walks, instance: Instance, members: Sequence[Candidate], work: float) -> Walk:
    random = walks.random
    base = members[int(len(members) * random.random() ** STEM.parent_bias)]
    donor = members[int(random.integers(len(members)))]
    prices = base.prices * random.choice(STEM.price_factors)
    days = _some_days(walks, len(instance.days))
    start: Layout = base
    aircraft, tolerances = None, STEM.child_tolerances
    if days[0] == days[1] and random.random() < FOCUS.chance:
        aircraft, tolerances = some_aircraft(instance, base, days[0], random), FOCUS.tolerances
    elif donor is not base and random.random() < STEM.recombining_chance:
        start = recombine(instance, base, donor, random, days)
    tolerance = tolerances[random.integers(len(tolerances))]
    start = Layout(start.routes, start.parties, prices)
    return Walk(instance, start, work, tolerance, days=days, aircraft=aircraft)


def _some_days(walks: Walks, count: int) -> tuple[int, int]:
    """Pick one day, or two in a row.

    Stirring all at once would hide a gain on one behind the others.
    """
    first = int(walks.random.integers(-1, count))
    return max(first, 0), min(first + 1, count - 1)


def _survivors(
    instance: Instance, candidates: Sequence[Candidate], margin: float
) -> list[Candidate]:
    kept: dict[Candidate, set[tuple[int, ...]]] = {}
    for candidate in sorted(candidates, key=lambda candidate: candidate.order):
        legs = legs_flown(instance, candidate)
        if all(len(legs ^ better) > 2 * margin * len(legs) for better in kept.values()):
            kept[candidate] = legs
    return list(kept)
