"""Running walks of the compiled search side by side, with results that ignore their timing."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np

from unhas_pipeline.solver.drafts import Draft, Layout, pareto_front
from unhas_pipeline.solver.instance import Instance
from unhas_pipeline.solver.search import records
from unhas_pipeline.solver.search.archive import SLOTS
from unhas_pipeline.solver.search.records import NOBODY, Archive, Record
from unhas_pipeline.solver.search.tabu import walk

THREADS = 2
TUNE = np.zeros(24)
TUNE[:15] = [24, 0.7, 3, 32, 0.6, 0.1, 0.3, 0.5, 0.7, 1.05, 0.995, 1.0, 5000, 8, 3]
STATS = np.zeros(64, int)


@dataclass(frozen=True)
class Walk:
    """One walk to be made."""

    instance: Instance
    start: Layout
    work: float
    tolerance: tuple[float, float]
    """How much worse a step may typically be at the start and the end, in typical legs."""
    spill_target: int | None = None
    """The spillage around which a branch stays; None for a stem."""
    spill_price: float = 0.0
    """A branch's opening price per waiting passenger."""


class Walks:
    """Makes a day's walks from one seed, until an optional time limit."""

    def __init__(self, seed: int, time_limit: float | None = None) -> None:
        self.random = np.random.default_rng(abs(seed))
        self.deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self.plans_scored = 0
        self.seatings = 0; self.steps = 0

    def run(self, walks: Sequence[Walk]) -> list[list[Draft]]:
        """Return the front that each walk found."""
        stop = np.zeros(1, np.bool_)
        seeds = self.random.integers(1 << 63, size=len(walks))
        with ThreadPoolExecutor(THREADS) as pool:
            futures = [pool.submit(_make, w, int(s), stop) for w, s in zip(walks, seeds, strict=True)]
            try:
                while wait(futures, timeout=0.1).not_done:
                    stop[0] = time.monotonic() > self.deadline
            finally:
                stop[0] = True
        results = [future.result() for future in futures]
        for _, (a, b, c) in results:
            self.plans_scored += a; self.seatings += b; self.steps += c
        return [front for front, _ in results]


def _make(task: Walk, seed: int, stop: Record):
    instance = task.instance
    walker, archive = _walker(task, seed), _archive(instance)
    walk(instance.record, walker, archive, stop)
    STATS[:] += walker["stats"]
    drafts = [
        Draft(
            archive.routes[slot].copy(),
            tuple(archive.parties[slot, day, :count].copy() for day, count in enumerate(archive.party_counts[slot])),
            *score.item(),
        )
        for slot, score in enumerate(archive.scores)
        if score["value"] < math.inf
    ]
    return pareto_front(drafts), (int(walker["neighbours"]), int(walker["seatings"]), int(walker["steps"]))


def _walker(task: Walk, seed: int) -> Record:
    instance, walker = task.instance, records.blank(records.WALKER)
    walker["random_state"], walker["budget"] = seed, int(task.work)
    walker["first_tolerance"], walker["last_tolerance"] = (t * instance.leg_value for t in task.tolerance)
    walker["spill_target"] = NOBODY if task.spill_target is None else task.spill_target
    walker["spill_price"] = task.spill_price
    walker["tune"] = TUNE
    walker["price"][: len(instance.groups)] = TUNE[14] * instance.record["groups"]["fare"][: len(instance.groups)]
    for day, routes, parties in zip(walker["current"]["days"], task.start.routes, task.start.parties, strict=False):
        day["routes"][: len(routes)] = routes
        day["parties"][: len(parties)] = parties
        day["party_count"] = len(parties)
    return walker


def _archive(instance: Instance) -> Archive:
    days, passengers = len(instance.days), sum(group.passengers for group in instance.groups)
    scores = np.zeros(SLOTS, records.SCORE)
    scores["overdue"], scores["value"] = np.iinfo(np.int64).max, math.inf
    return Archive(
        scores,
        np.zeros((SLOTS, days, len(instance.fleet)), records.ROUTE),
        np.zeros((SLOTS, days, min(passengers, records.MAX_PARTIES)), records.PARTY),
        np.zeros((SLOTS, days), np.int64),
    )
