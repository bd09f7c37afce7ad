"""A day as a routing engine can take it: numbered airports, and requests split beforehand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.problem import Problem

TERMS = (
    "Neither peer has transfers or can split a request, so each gets the best of splitting them "
    "beforehand: into 10s, 5s or 3s, or where everyone leaves from the one hub into full loads or "
    "into 20, 10 and 5% of the seats. Both keep seats, runways, turnarounds and the day, but are "
    "not held to the limits on legs, landings, range or separation."
)


class Part(NamedTuple):
    """Passengers who stay together, between two numbered airports."""

    origin: int
    destination: int
    passengers: int


class Answer(NamedTuple):
    """What an engine made of a task."""

    flown: int
    visits: dict[Aircraft, list[int]]
    """From hub to hub, with an airport once for each part that gets on or off there."""


@dataclass(frozen=True)
class Task:
    """A day, and one way to split its requests."""

    problem: Problem
    sizes: Sequence[int]
    """A request is cut into as many of each as fit, in turn, and what is left."""

    @cached_property
    def codes(self) -> list[str]:
        """The airports, by number."""
        return list(self.problem.network.airport)

    @cached_property
    def parts(self) -> list[Part]:
        """All passengers."""
        return [
            Part(self.codes.index(request.origin), self.codes.index(request.destination), size)
            for request in self.problem.requests
            for size in _cut(request.passengers, self.sizes)
        ]

    @cached_property
    def _miles(self) -> NDArray[np.float64]:
        return np.array([[self.problem.distance_nm(a, b) for b in self.codes] for a in self.codes])

    @property
    def day_minutes(self) -> int:
        """The day, and one turnaround more, since `minutes` has one after the last leg too."""
        rules = self.problem.rules
        return rules.day_closes - rules.day_opens + rules.turnaround_minutes

    def minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """Each leg with the turnaround after it."""
        flying = np.ceil(60 * self._miles / aircraft.speed_kt).astype(np.int64)
        return flying + self.problem.rules.turnaround_minutes * (flying > 0)

    def costs(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """Of each leg, rounded, as both engines count in integers."""
        return (self._miles * aircraft.cost_per_nm).round().astype(np.int64)

    def usable(self, aircraft: Aircraft) -> set[int]:
        """Where an aircraft can land."""
        network = self.problem.network
        return {n for n, code in enumerate(self.codes) if network.can_land(aircraft, code)}


def is_expressible(problem: Problem) -> bool:
    """Whether a task leaves out no more of the day than `TERMS` says."""
    network = problem.network
    return (
        not (problem.rules.in_the_field or network.closed_legs)
        and not (network.outages or network.shutdowns)
        and problem.overrides == Overrides()
        and all(r.pickup == r.delivery == Window() for r in problem.requests)
        and not any(r.pieces or r.together for r in problem.requests)
        and all(
            Window(a.opens, a.closes) == Window() and a.turnaround_minutes is None
            for a in network.airports
        )
    )


def only_delivers(problem: Problem) -> bool:
    """Whether everyone leaves from the one hub, and no aircraft may come back for more."""
    places = {r.origin for r in problem.requests} | {a.hub for a in problem.network.available}
    return len(places) == 1 and not problem.rules.max_hub_passes


def tasks_of(problem: Problem) -> list[Task]:
    """Each way to split a day's requests that the engines try."""
    if not only_delivers(problem):
        return [Task(problem, [size]) for size in (10, 5, 3)]
    seats = min(aircraft.seats for aircraft in problem.network.available)
    return [Task(problem, [seats]), Task(problem, [max(seats // n, 1) for n in (5, 10, 20)])]


def _cut(passengers: int, sizes: Sequence[int]) -> Iterator[int]:
    for size in sizes:
        count, passengers = divmod(passengers, size)
        yield from [size] * count
    if passengers:
        yield passengers
