"""Constraints on how often each size of aircraft leaves a set of airports."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

_CUTS_PER_ROUND = 30
_LEAST_VIOLATION = 0.02


class Cuts(NamedTuple):
    """Rows of the form: the sum over routes of weight x legs out of the set is at least `least`.

    Except in a branch, `least` is 1 and a route counts for at most 1. Otherwise a third of a route
    that goes three times would do.
    """

    sets: Any
    """By row and airport: 1 inside the set."""
    weights: Any
    """By row and size of aircraft."""
    least: Any
    is_branch: Any

    def joined(self, other: "Cuts") -> "Cuts":
        """These rows and then the other's."""
        return Cuts(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))

    def only(self, rows: Any) -> "Cuts":
        """Some of the rows."""
        return Cuts(*(column[rows] for column in self))


def leaving(sets: Any, flows: Any) -> Any:
    """By set and kind of flow: how much goes from inside the set to outside."""
    return ((sets @ flows) * (1 - sets)).sum(axis=2).T


class Separator:
    """Finds seat counts that a fractional solution gets wrong once they are rounded."""

    def __init__(self, seats: Any, demand: Any) -> None:
        """`seats` is by size of aircraft; `demand` is passengers by origin and destination."""
        self._seats, self._demand = seats, np.stack([demand, demand.T])
        self._random = np.random.default_rng(0)
        self._roundings = _roundings(seats, int(demand.sum()))

    def candidate_sets(self, flows: Any) -> Any:
        """Sets grown from every airport in use, each time by the airport most bound to the set."""
        mix = self._random.random(len(self._seats)) ** 2 * self._seats ** self._random.random()
        traffic = np.tensordot(mix, flows, 1)
        traffic = traffic + traffic.T
        needed = self._demand.sum(axis=(0, 1))
        used = np.flatnonzero(traffic.sum(axis=0) + needed > 1e-6)
        growth = traffic.sum(axis=0) * self._random.uniform(0.1, 0.5)
        growth[np.setdiff1d(np.arange(len(traffic)), used)] = np.inf
        sets = np.eye(len(traffic))[used]
        found = [sets.copy()]
        for _ in range(min(len(used) - 2, 40)):
            change = growth - sets @ traffic + 1e9 * sets + 1e-3 * self._random.random(sets.shape)
            sets[np.arange(len(sets)), change.argmin(axis=1)] = 1
            found.append(sets.copy())
        every = np.concatenate(found)
        _, first = np.unique(every @ self._random.random(len(traffic)), return_index=True)
        return every[first]

    def broken(self, sets: Any, supply: Callable[[Any, Any], Any]) -> Cuts:
        """The most violated rounding on each set, for the sets where it is violated most."""
        passengers = leaving(sets, self._demand).max(axis=1).round().astype(int)
        weights = self._roundings[passengers]
        supplied = supply(sets, weights)
        violation = (1 - supplied) / np.linalg.norm(weights, axis=2) * (passengers > 0)[:, None]
        rounding, worst = violation.argmax(axis=1), violation.max(axis=1)
        rows = np.argsort(-worst, kind="stable")[:_CUTS_PER_ROUND]
        rows = rows[worst[rows] > _LEAST_VIOLATION]
        count = len(rows)
        return Cuts(
            sets[rows], weights[rows, rounding[rows]], np.ones(count), np.zeros(count, bool)
        )


def _roundings(seats: Any, most_passengers: int) -> Any:
    """By passengers, rounding and size: weights on the legs that must add up to at least 1.

    They are the mixed-integer roundings of "seats >= passengers" for a range of divisors.
    """
    passengers = np.maximum(np.arange(most_passengers + 1), 1)[:, None, None]
    divisors = np.unique([1, *seats, *np.geomspace(4, max(seats.max(), 4), 12).round()])[:, None]
    useful = np.minimum(seats, passengers)
    remainder = (passengers - 1) % divisors + 1
    weights = useful // divisors + np.minimum(useful % divisors, remainder) / remainder
    return weights / np.ceil(passengers / divisors)
