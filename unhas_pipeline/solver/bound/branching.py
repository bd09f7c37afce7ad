"""Choosing what to branch on: how often some sizes of aircraft leave a set of airports."""

from typing import Any

import numpy as np

from unhas_pipeline.solver.bound.cuts import Cuts, leaving
from unhas_pipeline.solver.bound.master import Fleet, Master

_NEW_TRIALS, _OLD_TRIALS = 5, 5
_REMEMBERED = 150
_FRACTIONAL = 0.01


class Brancher:
    """Tries a few branches at each node: some that did well before, and some that are new."""

    def __init__(self, fleet: Fleet, cost: float) -> None:
        sizes = len(fleet.seats)
        self._kinds = np.vstack([np.eye(sizes), np.triu(np.ones((sizes, sizes)))[:-1]])
        self._distance, self._cost = fleet.distance, cost
        self._random = np.random.default_rng(0)
        self._merit: dict[tuple[bytes, int], float] = {}
        """By set and kind: the gain that branching promised, for each unit of fractionality."""

    def choose(self, master: Master, value: float, sets: Any, flows: Any) -> Cuts | None:
        """Two rows, one of which every plan keeps; or None if no count is fractional."""
        known = sorted(self._merit, key=self._merit.__getitem__, reverse=True)[:_REMEMBERED]
        sets = np.vstack([*(np.frombuffer(members) for members, _ in known), sets])
        counts = leaving(sets, flows) @ self._kinds.T
        apart = np.abs(counts - counts.round())
        old = [(row, kind) for row, (_, kind) in enumerate(known)]
        old.sort(key=lambda at: -self._merit[known[at[0]]] * np.sqrt(apart[at]))
        best, best_gain = None, 0.0
        for row, kind in [*old[:_OLD_TRIALS], *self._new(sets, apart, len(known))]:
            if apart[row, kind] > _FRACTIONAL:
                branch = self._branch(sets[row], kind, counts[row, kind])
                gains = [master.trial(branch.only([side])) - value for side in (0, 1)]
                gain = float(np.prod(np.clip(gains, 1e-6 * self._cost, 0.02 * self._cost)) ** 0.5)
                key, merit = (sets[row].tobytes(), int(kind)), gain / np.sqrt(apart[row, kind])
                self._merit[key] = (self._merit.get(key, merit) + merit) / 2
                if gain > best_gain:
                    best, best_gain = branch, gain
        return best

    def _new(self, sets: Any, apart: Any, first: int) -> list[tuple[int, int]]:
        """Fractional counts at random, favouring small and remote sets."""
        nearest = np.argsort(self._distance, axis=1)[:, 1 % len(self._distance)]
        gaps = self._distance[np.arange(len(nearest)), nearest]
        remote = np.where(sets > sets[:, nearest], gaps, 150).min(axis=1)
        weight = np.sqrt(remote + 20) * np.where(sets.sum(axis=1) <= 3, 1, 0.6)
        promise = apart * weight[:, None] * self._random.uniform(0.3, 1, apart.shape)
        promise[:first] = 0
        order = np.argsort(-promise, axis=None)[:_NEW_TRIALS]
        return list(zip(*np.unravel_index(order, apart.shape), strict=True))

    def _branch(self, members: Any, kind: int, count: float) -> Cuts:
        weights = np.array([self._kinds[kind], -self._kinds[kind]])
        least = np.array([np.ceil(count), -np.floor(count)])
        return Cuts(np.array([members, members]), weights, least, np.ones(2, bool))
