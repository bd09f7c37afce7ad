"""Taskings: the ways in which one aircraft could fly some of a day's rotations."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, Plan, Route
from unhas_pipeline.domain.prices import Charges, route_price
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Call, DueLeg, Rotation
from unhas_pipeline.solver.day.blackouts import Span, first_clear
from unhas_pipeline.solver.day.legs import leg_tables
from unhas_pipeline.solver.day.routes import Leg, lay_out_route
from unhas_pipeline.solver.day.starts import start_state
from unhas_pipeline.solver.day.time_steps import round_up
from unhas_pipeline.solver.day.timetable import way_stops

Pattern = tuple[tuple[int, int], ...]
"""The legs that are flown of a rotation, each from one of its calls to a later one."""


class Run(NamedTuple):
    """A rotation, flown with some of its stops."""

    rotation: Rotation
    pattern: Pattern

    @classmethod
    def whole(cls, rotation: Rotation) -> "Run":
        """Make a run that calls at all of a rotation's stops."""
        return cls(rotation, tuple(pairwise(range(len(rotation.calls)))))


class Sector(NamedTuple):
    """The rotation that a leg is flown for. One that only moves the aircraft has none."""

    rotation: Rotation | None = None
    first: int = 0
    last: int = 0

    @property
    def call(self) -> Call:
        """The one that it leaves from."""
        return self.rotation.calls[self.first] if self.rotation else Call("")


@dataclass(frozen=True, eq=False)
class Tasking:
    """Everything that one aircraft flies in a day."""

    aircraft: Aircraft
    runs: tuple[Run, ...]
    route: Route
    sectors: tuple[Sector, ...]
    legs: Sequence[Leg]
    times: tuple[int, ...]
    price: Charges

    @property
    def rotations(self) -> list[Rotation]:
        """The aircraft's rotations, in the order in which it flies them."""
        return [run.rotation for run in self.runs]

    @cached_property
    def late(self) -> dict[Call, int]:
        """The take-offs that miss their times, with their new ones."""
        take_offs = zip((sector.call for sector in self.sectors), self.times, strict=True)
        return {call: at for call, at in take_offs if call.minute is not None and at > call.minute}

    @cached_property
    def ends(self) -> int:
        """When its last rotation lands."""
        return self.landing(max(n for n, sector in enumerate(self.sectors) if sector.rotation))

    @property
    def ferries(self) -> int:
        """The legs that only move the aircraft."""
        return sum(sector.rotation is None for sector in self.sectors)

    @property
    def minutes(self) -> int:
        """The tasking's block time."""
        return sum(leg.minutes for leg in self.legs)

    @property
    def due(self) -> tuple[DueLeg, ...]:
        """The tasking's legs, for a search that may add others."""
        return tuple(
            DueLeg(leg.origin, leg.destination, at, sector.call.minute is not None)
            for leg, at, sector in zip(self.legs, self.times, self.sectors, strict=True)
        )

    def is_on_time(self, rotation: Rotation) -> bool:
        """Whether it keeps the times of one of its rotations."""
        return self.late.keys().isdisjoint(rotation.calls)

    def landing(self, leg: int) -> int:
        """When a leg from 0 lands."""
        return self.times[leg] + self.legs[leg].minutes


class Movements:
    """Take-offs and landings from which other rotations keep their distance."""

    def __init__(self, taskings: Iterable[Tasking] = ()) -> None:
        self._at: dict[tuple[str, bool], list[tuple[int, Rotation, bool]]] = defaultdict(list)
        for tasking in taskings:
            self.add(tasking)

    def add(self, tasking: Tasking, *, is_placed: bool = True) -> None:
        """Note a tasking's movements.

        Before it is placed, only its timed legs count, against untimed ones.
        """
        for number, (leg, sector) in enumerate(zip(tasking.legs, tasking.sectors, strict=True)):
            if is_placed or sector.call.minute is not None:
                owner = sector.rotation or tasking.runs[0].rotation
                self._at[leg.origin, False].append((tasking.times[number], owner, is_placed))
                self._at[leg.destination, True].append((tasking.landing(number), owner, is_placed))

    def near(
        self, leg: Leg, own: Sequence[Rotation], has_time: bool, apart: int
    ) -> Iterator[tuple[Span, Rotation]]:
        """When a leg may not leave, and for whose sake."""
        for place, lag in (((leg.origin, False), 0), ((leg.destination, True), leg.minutes)):
            for minute, owner, is_placed in self._at[place] if apart else ():
                if (is_placed or not has_time) and not any(owner is each for each in own):
                    yield (minute - lag - apart + 1, minute - lag + apart - 1), owner


@cache
def patterns_of(route: Route) -> list[Pattern]:
    """Every way to fly from a route's first airport to its last, the fullest first."""

    def onward(stop: int) -> Iterator[Pattern]:
        for first in (n for n in range(stop, len(route)) if route[n] == route[stop]):
            for last in (n for n in range(first + 1, len(route)) if route[n] != route[first]):
                if route[last] == route[-1]:
                    yield ((first, last),)
                yield from (((first, last), *rest) for rest in onward(last))

    return sorted(onward(0), key=lambda pattern: (-len(pattern), pattern))


class Tasker:
    """Works out a day's taskings. `kept` is a plan whose take-offs should not become earlier."""

    def __init__(self, problem: Problem, kept: Plan) -> None:
        self.problem = problem
        self.kept: dict[tuple[str, int], Flight] = {
            (flight.rotation, flight.call): flight for flight in kept.flights if flight.call
        }
        self._laid: dict[tuple[str, Route], tuple[list[Leg], Charges] | None] = {}

    def tasking(
        self,
        aircraft: Aircraft,
        runs: Sequence[Run],
        others: Movements | None = None,
        held: Mapping[Call, int] | None = None,
    ) -> Tasking | None:
        """Make a tasking with each take-off at its time, or as soon after as it can be.

        None if it breaks a rule. An aircraft that is not where a rotation begins flies there, and
        it ends at its hub. `held` has the minutes for which some take-offs wait.
        """
        route, sectors = self.route_of(aircraft, runs)
        if (laid := self._lay_out(aircraft, route)) is None:
            return None
        legs, price = laid
        own, apart = [run.rotation for run in runs], self.problem.rules.separation_minutes
        barred = [[*leg.barred] for leg in legs]
        for leg, sector, spans in zip(legs, sectors, barred, strict=True) if others else ():
            has_time = sector.call.minute is not None
            spans += (span for span, _ in (others or Movements()).near(leg, own, has_time, apart))
        duty, found = start_state(self.problem, aircraft).longest_duty, []
        for floors in self._floors(legs, sectors, held or {}):
            times = _timed(legs, floors, barred, self.problem.rules.time_step_minutes)
            if times and times[-1] + legs[-1].minutes - times[0] <= duty:
                found.append(Tasking(aircraft, tuple(runs), route, sectors, legs, times, price))
        return min(found, key=lambda each: sum(each.late.values()), default=None)

    def route_of(self, aircraft: Aircraft, runs: Sequence[Run]) -> tuple[Route, tuple[Sector, ...]]:
        """The route that such a tasking has, legal or not."""
        route, sectors = [self.problem.start(aircraft).place], list[Sector]()

        def ferry(to: str) -> None:
            way = self._way(aircraft, route[-1], to)
            route.extend(way)
            sectors.extend(Sector() for _ in way)

        for rotation, pattern in runs:
            ferry(rotation.calls[0].airport)
            route += (rotation.calls[last].airport for _, last in pattern)
            sectors += (Sector(rotation, *leg) for leg in pattern)
        if not runs[-1].rotation.ends_away:
            ferry(aircraft.hub)
        return tuple(route), tuple(sectors)

    def _way(self, aircraft: Aircraft, origin: str, destination: str) -> Route:
        """Straight there, or else by the shortest way with one stop for fuel or customs."""
        if origin == destination:
            return ()
        tables = leg_tables(self.problem)
        flyable, here, there = (
            tables.of(aircraft).flyable,
            *map(tables.index.get, (origin, destination)),
        )
        stops = [
            (tables.distance[here, stop] + tables.distance[stop, there], code)
            for code in way_stops(self.problem.network)
            if flyable[here, (stop := tables.index[code])] and flyable[stop, there]
        ]
        return (destination,) if flyable[here, there] or not stops else (min(stops)[1], destination)

    def _lay_out(self, aircraft: Aircraft, route: Route) -> tuple[list[Leg], Charges] | None:
        problem, key = self.problem, (aircraft.name, route)
        if key not in self._laid:
            is_legal = (
                len(route) - 1 <= problem.rules.max_legs
                and all(problem.network.can_land(aircraft, code) for code in route[1:-1])
                and not route_faults(problem, {aircraft.name: route})
            )
            self._laid[key] = (
                (lay_out_route(problem, aircraft, route), route_price(problem, aircraft, route))
                if is_legal
                else None
            )
        return self._laid[key]

    def _floors(
        self, legs: Sequence[Leg], sectors: Sequence[Sector], held: Mapping[Call, int]
    ) -> list[list[int]]:
        """The soonest take-offs to try, the better first.

        The better keeps a published take-off, and does not move an aircraft sooner than needed.
        """
        plain, better = [], []
        for sector in sectors:
            calls = sector.rotation.calls[: sector.first + 1] if sector.rotation else ()
            plain.append(max((held.get(call, call.minute or 0) for call in calls), default=0))
            kept = self.kept.get((sector.call.flight, sector.call.number))
            is_told = kept and sector.call.minute is None
            better.append(max(plain[-1], kept.departure if kept and is_told else 0))
        first = next(number for number, sector in enumerate(sectors) if sector.rotation)
        for number in range(first):
            better[number] = plain[first] - legs[first].offset + legs[number].offset
        return [plain] if better == plain else [better, plain]


def _timed(
    legs: Sequence[Leg], floors: list[int], barred: Sequence[Sequence[Span]], step: int
) -> tuple[int, ...] | None:
    """Give the earliest take-offs. Where the aircraft would stand too long, it arrives later."""
    times: list[int] = []
    floors = floors.copy()
    while (number := len(times)) < len(legs):
        leg, before = legs[number], legs[number - 1]
        minute = max(
            floors[number], leg.earliest, times[-1] + leg.offset - before.offset if times else 0
        )
        while minute != (clear := first_clear(barred[number], round_up(minute, step))):
            minute = clear
        if minute > leg.latest:
            return None
        if times and minute - times[-1] > before.longest_gap:
            floors[number - 1] = minute - before.longest_gap
            times.pop()
        else:
            times.append(minute)
    return tuple(times)
