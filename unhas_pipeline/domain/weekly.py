"""The weekly schedule: the rotations that passengers rely on, and the trips that they make."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import Literal, NamedTuple

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.network import Network, great_circle_nm
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.rules import DIRECT_KT, Rules, direct_minutes

ExtraFlights = Literal["offer", "free"]


class Call(NamedTuple):
    """A rotation's stop at an airport, and the take-off from there."""

    airport: str
    minute: int | None = None
    """The time of the take-off. Without one, the aircraft leaves as early as the rules allow."""
    flight: str = ""
    number: int = 0
    """Its place in the route as that is written, from 1. A stop that was added has 0."""


@dataclass(frozen=True)
class Rotation:
    """One row of the schedule."""

    flight: str
    """The operator's number."""
    aircraft: str
    calls: tuple[Call, ...]
    weekdays: tuple[int, ...] = ()
    first_day: date = date.min
    last_day: date = date.max
    always: bool = False
    """Whether it flies as written even if it is empty."""
    ends_away: bool = False
    """Whether it takes its aircraft to a night stop. `WeeklySchedule.on` sets it."""
    has_begun: bool = False
    """If so, `calls` are only those that are still to come."""
    row: int | None = field(default=None, compare=False)

    @classmethod
    def of(
        cls, flight: str, aircraft: str, route: Route, take_offs: Sequence[int | None]
    ) -> "Rotation":
        """Make a rotation that has no weekdays yet. `take_offs` has an entry for each leg."""
        times = zip(route, (*take_offs, None), strict=True)
        calls = (Call(code, at, flight, n) for n, (code, at) in enumerate(times, start=1))
        return cls(flight, aircraft, tuple(calls))

    @property
    def route(self) -> Route:
        """The rotation's airports, in order."""
        return tuple(call.airport for call in self.calls)

    @property
    def begins(self) -> int:
        """The minute of the first take-off.

        What is left of one that has begun comes before any other.
        """
        return 0 if self.has_begun else self.calls[0].minute or 0

    @property
    def written(self) -> str:
        """The route as the file has it, such as "NBO 07:00 MGQ NBO"."""
        return " ".join(
            call.airport + ("" if call.minute is None else f" {clock(call.minute)}")
            for call in self.calls
        )

    def holds_on(self, day: date) -> bool:
        """Whether a day lies in its period, whatever the weekday."""
        return self.first_day <= day <= self.last_day


@dataclass(frozen=True)
class WeeklySchedule:
    """The rotations, and what the planner may do beside flying them as they are written."""

    rotations: tuple[Rotation, ...]
    swap_aircraft: bool = False
    extra_flights: ExtraFlights = "offer"

    def covers(self, day: date) -> bool:
        """Whether a day has a schedule. It may have one and yet no flight."""
        return any(rotation.holds_on(day) for rotation in self.rotations)

    def on(self, day: date, network: Network) -> tuple[Rotation, ...]:
        """A day's rotations, in the order of their first take-offs."""
        own = (r for r in self.rotations if r.holds_on(day) and day.weekday() in r.weekdays)
        rotations = sorted(own, key=lambda rotation: (rotation.begins, rotation.flight))
        last, fleet = {r.aircraft: r for r in rotations if not r.has_begun}, network.aircraft
        return tuple(
            replace(r, ends_away=True)
            if last.get(r.aircraft) is r
            and r.aircraft in fleet
            and r.route[-1] != fleet[r.aircraft].hub
            and r.route[-1] in network.night_places
            else r
            for r in rotations
        )


class DueLeg(NamedTuple):
    """A leg that an aircraft has to fly, whatever else the search gives it."""

    origin: str
    destination: str
    minute: int
    is_firm: bool
    """If not, it may leave later once a stop has been added before it."""


class Connections:
    """The trips that a day's rotations make, if each flies as it is written."""

    def __init__(self, rotations: Sequence[Rotation], network: Network, rules: Rules) -> None:
        self._network, self._rules = network, rules
        self.times = {rotation: self._times_of(rotation) for rotation in rotations}
        """By rotation: each leg's take-off and landing."""
        self._changes_at = network.transfer_places(rules.in_the_field)

    def way(self, origin: str, destination: str) -> tuple[Rotation, ...]:
        """The rotations of a way with the fewest transfers. It is empty if there is none."""
        longest = direct_minutes(self._miles(origin, destination)) + self._rules.max_detour_minutes
        for rides in range(1, self._rules.max_transfers + 2):
            for way, leaves, lands in self._ways(origin, destination, 0, rides):
                if rides == 1 or lands - leaves <= longest or not self._rules.in_the_field:
                    return way
        return ()

    def _ways(
        self, origin: str, destination: str, ready: int, rides: int
    ) -> Iterator[tuple[tuple[Rotation, ...], int, int]]:
        for rotation, times in self.times.items():
            route = rotation.route
            for first in (n for n, code in enumerate(route[:-1]) if code == origin):
                leaves = times[first][0]
                for place, (_, lands) in zip(route[first + 1 :], times[first:], strict=True):
                    if leaves < ready or place == origin:
                        break
                    if place == destination:
                        yield (rotation,), leaves, lands
                    elif rides > 1 and place in self._changes_at:
                        onward = lands + self._rules.transfer_minutes
                        for rest, _, end in self._ways(place, destination, onward, rides - 1):
                            yield (rotation, *rest), leaves, end

    def _times_of(self, rotation: Rotation) -> list[tuple[int, int]]:
        aircraft, rules = self._network.aircraft.get(rotation.aircraft), self._rules
        speed = aircraft.speed_kt if aircraft else DIRECT_KT
        overhead = aircraft.overhead_minutes if aircraft and rules.in_the_field else 0
        times, ready = [], 0
        for here, there in pairwise(rotation.calls):
            leaves = max(ready + -ready % rules.time_step_minutes, here.minute or 0)
            lands = leaves + math.ceil(60 * self._miles(here.airport, there.airport) / speed)
            times.append((leaves, lands + overhead))
            own = self._network.airport[there.airport].turnaround_minutes
            ready = lands + overhead + (rules.turnaround_minutes if own is None else own)
        return times

    def _miles(self, origin: str, destination: str) -> float:
        airport = self._network.airport
        return great_circle_nm(airport[origin], airport[destination], self._rules.earth_radius_km)
