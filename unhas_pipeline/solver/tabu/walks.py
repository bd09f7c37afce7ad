"""Running walks of the compiled search side by side, with results that ignore their timing."""

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from unhas_pipeline.solver.tabu.candidates import Candidate, Layout, candidate_of
from unhas_pipeline.solver.tabu.instance import Instance
from unhas_pipeline.solver.tabu.kernel.archive import SLOTS
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY, blank, zeros
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
from unhas_pipeline.solver.tabu.kernel.records.plan import (
    MAX_PARTIES,
    Archive,
    PartyRecord,
    Score,
    Tour,
)
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker
from unhas_pipeline.solver.tabu.kernel.tabu import walk

THREADS = 2
_NICENESS = 10
_CACHE_SECONDS = 2.0
_PACE_SECONDS = 1.0
"""How long a walk must have run for its pace to be known."""
_OPENING_FARES = 3
"""A group's first price, in fares."""


@dataclass(frozen=True)
class Walk:
    """The order for one walk of the search."""

    instance: Instance
    start: Layout
    work: float
    tolerance: tuple[float, float]
    """How much worse a step may typically be at the start and the end, in typical legs."""
    spill_target: int | None = None
    """The spillage around which a branch stays; None for a stem."""
    spill_price: float = 0.0
    """A branch's opening price per waiting passenger."""
    demand: Any = None
    """The passengers of each group to fly, if not all."""
    days: tuple[int, int] | None = None
    """The first and last day of a horizon whose routes are to change, if not all."""
    aircraft: Sequence[int] | None = None
    """The aircraft whose routes may change, or None for all."""


class Walks:
    """Makes a day's walks from one seed, until an optional time limit."""

    def __init__(
        self,
        seed: int,
        deadline: float = math.inf,
        report: Callable[[float], None] = lambda _: None,
        gives_way: bool = False,
    ) -> None:
        """`report` is told the work done so far, about ten times a second.

        Walks that give way leave the cores to any other work, such as an officer's at the desk.
        """
        self._prepare_thread = _lower_priority if gives_way else None
        self.random = np.random.default_rng([abs(seed), seed < 0])
        self.deadline = deadline
        self.plans_scored = 0
        self._report = report
        self._work_done = 0.0

    @property
    def out_of_time(self) -> bool:
        """Whether the deadline has passed."""
        return time.monotonic() > self.deadline

    def run(self, walks: Sequence[Walk], *, brief: bool = False) -> list[list[Candidate]]:
        """Return each walk's best candidates, one for each spillage, the best served first.

        `brief` walks are so short and so needed that they go on past the deadline.
        """
        stop = np.array([self.out_of_time and not brief])
        seeds = self.random.integers(1 << 63, size=len(walks))
        under_way: dict[int, tuple[Walker, float]] = {}
        finished: list[float] = []

        def make(number: int) -> tuple[list[Candidate], int]:
            walker = _walker(walks[number], int(seeds[number]))
            under_way[number] = walker, time.monotonic()
            candidates = _make(walks[number].instance, walker, stop)
            del under_way[number]
            finished.append(walks[number].work)
            return candidates, int(walker["neighbours"])

        with ThreadPoolExecutor(THREADS, initializer=self._prepare_thread) as pool:
            futures = [pool.submit(make, number) for number in range(len(walks))]
            try:
                while wait(futures, timeout=0.1).not_done:
                    stop[0] = self.out_of_time and not brief
                    walking = list(under_way.values())
                    for walker, started in () if brief else walking:
                        self._hurry(walker, started)
                    done = sum(finished) + sum(int(walker["work"]) for walker, _ in walking)
                    self._report(self._work_done + done)
            finally:
                stop[0] = True
        self._work_done += sum(task.work for task in walks)
        self._report(self._work_done)
        self.plans_scored += sum(future.result()[1] for future in futures)
        return [future.result()[0] for future in futures]

    def _hurry(self, walker: Walker, started: float) -> None:
        """Shrink the budget of a walk that would pass the deadline, so that it cools in time."""
        now = time.monotonic()
        if now - started > _PACE_SECONDS and self.deadline < math.inf:
            reachable = walker["work"] * (self.deadline - started) / (now - started)
            if reachable < walker["goal"]["budget"]:
                walker["goal"]["budget"] = max(int(reachable), 1)


def _lower_priority() -> None:
    if sys.platform == "linux":  # elsewhere a thread has no priority apart from its process
        os.nice(_NICENESS)


def load_search(on_wait: Callable[[], None]) -> None:
    """Load the compiled search from its cache, or compile it, calling `on_wait` if that is slow.

    A thread does the work, because the compiler would swallow Ctrl-C.
    """
    loader = threading.Thread(target=_walk_nowhere, daemon=True)
    loader.start()
    loader.join(_CACHE_SECONDS)
    while loader.is_alive():
        on_wait()
        loader.join(0.2)


def _walk_nowhere() -> None:
    walker = blank(Walker)
    walker["goal"]["first_tolerance"] = 1.0
    walk(blank(Given), walker, _archive(1, 1, 1), np.ones(1, np.bool_))


def _make(instance: Instance, walker: Walker, stop: Any) -> list[Candidate]:
    passengers = int(instance.group_records["passengers"].sum())
    archive = _archive(len(instance.days), len(instance.fleet), passengers)
    walk(instance.record, walker, archive, stop)
    prices = walker["prices"]["of_group"][: len(instance.groups)].copy()
    candidates = []
    for slot in np.flatnonzero(archive.scores["value"] < math.inf):
        counts, score = archive.party_counts[slot], archive.scores[slot]
        parties = tuple(archive.parties[slot, day, :n].copy() for day, n in enumerate(counts))
        layout = Layout(archive.routes[slot].copy(), parties, prices)
        candidates.append(
            candidate_of(instance, layout, (int(score["transfers"]), int(score["minutes"])))
        )
    return sorted(candidates, key=lambda candidate: candidate.order)


def _walker(task: Walk, seed: int) -> Walker:
    instance, start, walker = task.instance, task.start, blank(Walker)
    groups = instance.group_records
    walker["random_state"], walker["goal"]["budget"] = seed, int(task.work)
    walker["goal"]["first_tolerance"] = task.tolerance[0] * instance.leg_value
    walker["goal"]["last_tolerance"] = task.tolerance[1] * instance.leg_value
    walker["goal"]["spill_target"] = NOBODY if task.spill_target is None else task.spill_target
    every_day = 0, len(instance.days) - 1
    walker["goal"]["first_day"], walker["goal"]["last_day"] = task.days or every_day
    for day, movable in enumerate(walker["goal"]["movable"][: len(instance.days)]):
        numbers = [n for n in instance.movable[day] if task.aircraft is None or n in task.aircraft]
        movable["count"], movable["aircraft"][: len(numbers)] = len(numbers), numbers
        movable["has"][numbers] = True
    walker["prices"]["of_spill"] = task.spill_price
    walker["goal"]["demand"][: len(groups)] = (
        groups["passengers"] if task.demand is None else task.demand
    )
    prices = _OPENING_FARES * groups["fare"] if start.prices is None else start.prices
    walker["prices"]["of_group"][: len(groups)] = np.minimum(prices, groups["top_price"])
    days = walker["current"]["days"]
    for day, routes, parties in zip(days, start.routes, start.parties, strict=False):
        day["routes"][: len(routes)] = routes
        day["parties"][: len(parties)] = parties
        day["party_count"] = len(parties)
    return walker


def _archive(days: int, aircraft: int, passengers: int) -> Archive:
    scores = zeros(Score, SLOTS)
    scores["overdue"], scores["value"] = math.inf, math.inf
    return Archive(
        scores,
        zeros(Tour, SLOTS, days, aircraft),
        zeros(PartyRecord, SLOTS, days, min(passengers, MAX_PARTIES)),
        np.zeros((SLOTS, days), np.int64),
    )
