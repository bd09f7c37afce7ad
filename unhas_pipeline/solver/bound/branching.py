"""Choosing what to branch on: how often some sizes of aircraft leave a set of airports."""

from typing import Any

import numpy as np

from unhas_pipeline.solver.bound.fleet import Fleet
from unhas_pipeline.solver.bound.master import Master
from unhas_pipeline.solver.bound.rows import Routes, Rows, exits

_TRIALS, _TRIALS_AT_ROOT = 20, 200
"""How many old branches, and new ones, are tried. A choice near the root shapes the whole tree."""
_PAIR_APPEAL = 0.4
"""There are many sets of two airports, and few are worth a trial."""
_PIVOTS = 40
_REMEMBERED = 150
_FRACTIONAL = 0.01
_LEAST_RISE, _MOST_RISE = 1e-6, 0.02
"""What one side of a branch is credited with, as shares of the plan's cost."""


class Brancher:
    """Tries some branches at each node: those that did well before, and some that are new."""

    def __init__(self, fleet: Fleet, cost: float, seed: int) -> None:
        sizes = len(fleet.seats)
        self._groups = np.vstack([np.eye(sizes), np.triu(np.ones((sizes, sizes)))[:-1]])
        """By group and size: each size alone, and each with all that are larger."""
        self._fleet, self._cost = fleet, cost
        self._random = np.random.default_rng(seed)
        self._merit: dict[tuple[bytes, int], float] = {}
        """By set and group: the gain that branching promised, for each unit of fractionality."""

    def choose(self, master: Master) -> Rows | None:
        """Choose two rows to branch on, one of which every plan keeps.

        None if no count is fractional.
        """
        known = sorted(self._merit, key=self._merit.__getitem__, reverse=True)[:_REMEMBERED]
        self._merit = {key: self._merit[key] for key in known}
        routes, usage = master.flown()
        old_sets = (np.frombuffer(members, bool) for members, _ in known)
        sets = np.vstack([*old_sets, master.rows.sets, self._small_sets(routes)])
        shares = self._groups[:, self._fleet.size[routes.aircraft]] * usage
        counts = np.einsum("sr,gr->sg", exits(sets, routes), shares)
        apart = np.abs(counts - counts.round())
        tried = {
            (sets[row].tobytes(), group): (row, group)
            for row, group in self._candidates(sets, apart, int(master.rows.is_branch.sum()))
            if apart[row, group] > _FRACTIONAL
        }
        if not tried:
            return None
        rows, groups = np.array(list(tried.values())).T
        sides = _sides(sets[rows], self._groups[groups], counts[rows, groups])
        rises = master.rises(sides, _PIVOTS, _MOST_RISE * self._cost).reshape(2, -1)
        gains = np.sqrt(np.maximum(rises, _LEAST_RISE * self._cost).prod(axis=0))
        for key, merit in zip(tried, gains / np.sqrt(apart[rows, groups]), strict=True):
            self._merit[key] = (self._merit.get(key, merit) + merit) / 2
        return sides.only([gains.argmax(), len(gains) + gains.argmax()])

    def _small_sets(self, routes: Routes) -> Any:
        """Give a set for each airport that is called at, and for the two ends of each leg
        that is flown.
        """
        alone = np.eye(self._fleet.airports, dtype=bool)
        stops = routes.stops.astype(int)
        legs = np.unique(stops[:, :-1] * len(alone) + stops[:, 1:])
        return np.vstack(
            [alone[np.unique(stops)], alone[legs // len(alone)] | alone[legs % len(alone)]]
        )

    def _candidates(self, sets: Any, apart: Any, depth: int) -> list[tuple[int, int]]:
        """Sets and groups, given how fractional each count is. The remembered sets come first."""
        old = {
            (row, group): merit * apart[row, group] ** 0.5
            for row, ((_, group), merit) in enumerate(self._merit.items())
        }
        trials = max(_TRIALS, _TRIALS_AT_ROOT // (1 + depth))
        appeal = np.where(sets.sum(axis=1, keepdims=True) == 2, _PAIR_APPEAL, 1)
        promise = apart * appeal * self._random.uniform(0.1, 1, apart.shape)
        promise[: len(old)] = 0
        new = np.argsort(-promise, axis=None)[:trials]
        best = sorted(old, key=old.__getitem__, reverse=True)[:trials]
        return [*best, *(divmod(int(at), len(self._groups)) for at in new)]


def _sides(sets: Any, weights: Any, counts: Any) -> Rows:
    """Rows that round each count up, and then rows that round each down."""
    branch = np.ones(len(sets), bool)
    more = Rows(sets, weights, np.ceil(counts), branch)
    return more.joined(Rows(sets, -weights, -np.floor(counts), branch))
