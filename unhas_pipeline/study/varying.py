"""Weeks like those that were studied, which differ from them as much as they do from each other.

A route is booked on a weekday about as often as it was, with about as many passengers. Now and
then a route of another weekday is booked too.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from statistics import fmean, variance

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.problem import Problem

Ends = tuple[str, str]
Seen = dict[Ends, list[list[Request]]]
"""By route: its requests, on each day on which it had any."""

_POWER = 1.5
"""A count's variance grows with this power of its mean: between single bookings and whole teams."""
_USUAL_PRESENCE, _USUAL_SPREAD = 0.9, 0.3
"""What is assumed where no weekday was seen twice."""
_PRIOR_WEEKS = 4
"""How many weeks of a route's own it takes to weigh as much as what all routes show."""


def scaled(requests: Sequence[Request], factor: float) -> Iterator[Request]:
    """More or fewer passengers and pieces. Roundings add up, so that small parties change too."""
    passengers = pieces = 0

    def share(before: int, count: int) -> int:
        return round(factor * (before + count)) - round(factor * before)

    for request in requests:
        people, parts = share(passengers, request.passengers), share(pieces, request.pieces)
        passengers, pieces = passengers + request.passengers, pieces + request.pieces
        if people or parts:
            yield request.reduced_to(people, parts)


def passengers_of(requests: Sequence[Request]) -> int:
    """Count the passengers of some requests."""
    return sum(request.passengers for request in requests)


class Demand:
    """What some days show of each weekday's bookings."""

    def __init__(self, days: Sequence[Problem]) -> None:
        self._days = days
        self._weeks = {n: sum(d.day.weekday() == n for d in days) for n in range(7)}
        self._seen: dict[int, Seen] = {n: defaultdict(list) for n in range(7)}
        for day in days:
            by_route = defaultdict(list)
            for request in day.requests:
                by_route[request.origin, request.destination].append(request)
            for ends, own in sorted(by_route.items()):
                self._seen[day.day.weekday()][ends].append(own)
        routes = [(self._weeks[n], own) for n, seen in self._seen.items() for own in seen.values()]
        chances = sum(len(own) * (weeks - 1) for weeks, own in routes)
        self.is_measured = chances > 0
        again = sum(len(own) * (len(own) - 1) for _, own in routes)
        self._presence = again / chances if chances else _USUAL_PRESENCE
        counts = [[*map(passengers_of, own)] for _, own in routes if own[1:]]
        size = sum(fmean(own) ** _POWER for own in counts)
        self._spread = (
            sum(variance(own) for own in counts) / size if size else _USUAL_SPREAD * (not chances)
        )

    @property
    def scatter(self) -> float:
        """The standard deviation of a typical route's count, as a share of it. 0 if unknown."""
        means = [_mean(own) for seen in self._seen.values() for own in seen.values()]
        deviations = sum(math.sqrt(self._spread * mean**_POWER) for mean in means)
        return round(deviations / sum(means), 3) if self.is_measured and any(means) else 0.0

    def varied(self, seed: int) -> list[Problem]:
        """The days with other bookings."""
        draw = random.Random(seed)
        return [replace(day, requests=tuple(self._drawn(draw, day))) for day in self._days]

    def typical(self, day: Problem, deviations: float) -> tuple[Request, ...]:
        """Every route of a weekday, with its mean count and so many standard deviations more."""
        found: list[Request] = []
        for own in self._seen[day.day.weekday()].values():
            count = _mean(own) + deviations * self._deviation(own)
            found += _with_count(max(own, key=passengers_of), count, day.day)
        return tuple(found)

    def unusual(self, day: Problem) -> list[list[Request]]:
        """The routes of other weekdays alone that could be flown on this one, at their means."""
        others: Seen = defaultdict(list)
        for seen in self._seen.values():
            for ends in seen.keys() - self._seen[day.day.weekday()].keys():
                others[ends] += seen[ends] if day.network.unserved.isdisjoint(ends) else []
        return [
            _with_count(own[0], _mean(own), day.day) for _, own in sorted(others.items()) if own
        ]

    def _deviation(self, own: Sequence[Sequence[Request]]) -> float:
        """Give the standard deviation of another week's count, which includes the error
        of the mean.
        """
        return math.sqrt(self._spread * _mean(own) ** _POWER * (1 + 1 / len(own)))

    def _drawn(self, draw: random.Random, day: Problem) -> Iterator[Request]:
        seen, weeks = self._seen[day.day.weekday()], self._weeks[day.day.weekday()]
        for own in seen.values():
            chance = (len(own) + _PRIOR_WEEKS * self._presence) / (weeks + _PRIOR_WEEKS)
            count, like = draw.gauss(_mean(own), self._deviation(own)), draw.choice(own)
            yield from _with_count(like, count, day.day) if draw.random() < chance else ()
        missed, others = (1 - self._presence) ** weeks, self.unusual(day)
        expected = len(seen) * self._presence * missed / (1 - missed) if missed < 1 else len(seen)
        for requests in others:
            yield from requests if draw.random() < expected / len(others) else ()


def _mean(own: Sequence[Sequence[Request]]) -> float:
    return fmean(map(passengers_of, own))


def _with_count(requests: Sequence[Request], count: float, day: date) -> list[Request]:
    """Copy one day's requests of a route to another day, with so many passengers, and one
    at least.
    """
    booked = passengers_of(requests)
    return [
        replace(r, request_id=f"{day}/{r.request_id.partition('/')[2]}", requested_day=day)
        for r in scaled(requests, max(round(count), 1) / booked if booked else 1.0)
    ]
