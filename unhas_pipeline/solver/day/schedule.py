"""A day's routes, times and seats by group: what the search and the MILP hand each other."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import Leg, lay_out_legs
from unhas_pipeline.solver.day.trips import Trip


class Ride(NamedTuple):
    """A run of legs on one aircraft, both ends included. Legs count from 1."""

    aircraft: str
    first: int
    last: int

    @property
    def boarding(self) -> LegId:
        """The leg on which the passengers get on."""
        return self.aircraft, self.first

    @property
    def alighting(self) -> LegId:
        """The leg after which the passengers get off."""
        return self.aircraft, self.last


def rides_of(legs: Sequence[LegId]) -> tuple[Ride, ...]:
    """Legs joined into rides."""
    rides: list[Ride] = []
    for aircraft, leg in legs:
        stays = bool(rides) and rides[-1].alighting == (aircraft, leg - 1)
        rides.append(Ride(aircraft, rides.pop().first if stays else leg, leg))
    return tuple(rides)


def keeps_pin(trip: Trip, rides: Sequence[Ride]) -> bool:
    """Whether rides take the aircraft, or the leg, that an override asks for."""
    return trip.aircraft is None or any(
        name == trip.aircraft and (not trip.leg or first <= trip.leg <= last)
        for name, first, last in rides
    )


class Journey(NamedTuple):
    """One way for a group to make its trip."""

    group: int
    rides: tuple[Ride, ...]

    @property
    def legs(self) -> tuple[LegId, ...]:
        """Every leg on which it takes seats."""
        return tuple(
            (ride.aircraft, leg) for ride in self.rides for leg in range(ride.first, ride.last + 1)
        )


@dataclass(frozen=True)
class Schedule:
    """A plan that can be flown, before its passengers are named."""

    routes: Mapping[str, Route]
    departures: Mapping[LegId, int]
    seated: Mapping[Journey, int]

    @property
    def loaded_legs(self) -> set[LegId]:
        """The legs with a passenger or cargo aboard."""
        return {leg for journey in self.seated for leg in journey.legs}

    def timed_legs(self, problem: Problem) -> dict[LegId, Leg]:
        """The legs, each held to its departure."""
        return {
            leg_id: replace(leg, earliest=self.departures[leg_id], latest=self.departures[leg_id])
            for leg_id, leg in lay_out_legs(problem, self.routes).items()
        }

    def of_first(self, group_count: int) -> "Schedule":
        """The schedule without the later groups."""
        seated = {journey: n for journey, n in self.seated.items() if journey.group < group_count}
        return replace(self, seated=seated)

    def flown(self, group_count: int) -> Sequence[int]:
        """The passengers of each group who fly."""
        counts: Counter[int] = Counter()
        for journey, passengers in self.seated.items():
            counts[journey.group] += passengers
        return [counts[group] for group in range(group_count)]

    def waiting(self, groups: Sequence[Group]) -> list[int]:
        """The passengers of each group who do not fly."""
        return [g.passengers - n for g, n in zip(groups, self.flown(len(groups)), strict=True)]
