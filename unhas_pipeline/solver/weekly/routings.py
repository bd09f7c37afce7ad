"""The routings that a day's rotations offer a group, and the taskings that each of them needs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Rotation
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.schedule import Ride, keeps_pin
from unhas_pipeline.solver.day.trips import Trip
from unhas_pipeline.solver.weekly.taskings import Tasking

_MOST_ROUTINGS = 12
"""The most routings that are kept for one group."""


class Stretch(NamedTuple):
    """A ride on a rotation, from one of its calls to a later one."""

    line: int
    """The rotation's index in `Routings.lines`."""
    first: int
    last: int


class Passage(NamedTuple):
    """A ride between two stops, as one tasking flies it."""

    tasking: int
    ride: Ride
    leaves: int
    lands: int
    passes: tuple[str, ...]


class Routing(NamedTuple):
    """The rides with which a group can make its trip."""

    stretches: tuple[Stretch, ...]
    needs: list[list[int]]
    """For each stretch: the taskings of which one must be flown."""
    clashes: list[tuple[list[int], list[int]]]
    """Pairs of sets of taskings. It is ruled out if one of each set is flown."""
    minutes: int
    """The least that it takes."""


class Routings:
    """Finds the routings among some taskings."""

    def __init__(self, problem: Problem, taskings: Sequence[Tasking]) -> None:
        self._problem, self._changes_at = problem, transfer_airports(problem)
        self.lines: list[Rotation] = [*{id(r): r for t in taskings for r in t.rotations}.values()]
        self.line_of = {id(rotation): number for number, rotation in enumerate(self.lines)}
        self._passages: dict[Stretch, list[Passage]] = defaultdict(list)
        for number, tasking in enumerate(taskings):
            self._add(number, tasking)
        self._from: dict[str, list[tuple[Stretch, str]]] = defaultdict(list)
        for stretch in sorted(self._passages):
            route = self.lines[stretch.line].route
            self._from[route[stretch.first]].append((stretch, route[stretch.last]))

    def of(self, trip: Trip) -> list[Routing]:
        """List a trip's options, those with the fewest transfers first and then the shortest."""
        found: list[Routing] = []
        most = max(self._problem.rules.max_transfers + 1, 2)  # one may stay on board for a second
        for rides in range(1, most + 1) if trip.is_served(self._problem) else ():
            if len(found) < _MOST_ROUTINGS:
                routings = (
                    self._routing(trip, stretches, pinned)
                    for stretches in self._chains(trip, trip.origin, (), rides)
                    for pinned in range(rides if trip.aircraft else 1)
                )
                found += sorted(filter(None, routings), key=lambda routing: routing.minutes)
        return found[:_MOST_ROUTINGS]

    def _add(self, number: int, tasking: Tasking) -> None:
        sectors, name = tasking.sectors, tasking.aircraft.name
        for first, boarding in enumerate(sectors):
            for last in range(first, len(sectors)) if boarding.rotation else ():
                if sectors[last].rotation is not boarding.rotation:
                    break
                line = self.line_of[id(boarding.rotation)]
                self._passages[Stretch(line, boarding.first, sectors[last].last)].append(
                    Passage(
                        number,
                        Ride(name, first + 1, last + 1),
                        tasking.times[first],
                        tasking.landing(last),
                        tasking.route[first + 1 : last + 1],
                    )
                )

    def _chains(
        self, trip: Trip, place: str, so_far: tuple[Stretch, ...], rides: int
    ) -> Iterator[tuple[Stretch, ...]]:
        for stretch, end in self._from[place]:
            if any(each.line == stretch.line for each in so_far) or end in (place, trip.origin):
                continue
            if rides == 1 and end == trip.destination:
                yield (*so_far, stretch)
            elif rides > 1 and end != trip.destination:
                is_end = stretch.last == len(self.lines[stretch.line].calls) - 1
                if is_end or end in self._changes_at:
                    yield from self._chains(trip, end, (*so_far, stretch), rides - 1)

    def _routing(self, trip: Trip, stretches: tuple[Stretch, ...], pinned: int) -> Routing | None:
        """`pinned` is the stretch that is to be on the aircraft that an override asks for."""
        count, longest = len(stretches), trip.longest_minutes(self._problem)
        usable = [
            [p for p in self._passages[stretch] if _suits(trip, p, position, count, pinned)]
            for position, stretch in enumerate(stretches)
        ]
        usable[0] = [p for p in usable[0] if count > 1 or p.lands - p.leaves <= longest]
        clashes = []
        for one, other in {*((n, n + 1) for n in range(count - 1)), (0, count - 1)} - {(0, 0)}:
            limit = longest if other - one == count - 1 else None
            place = self.lines[stretches[other].line].calls[stretches[other].first].airport
            may_change = (
                place in self._changes_at and count <= self._problem.rules.max_transfers + 1
            )
            by_rivals = defaultdict(list)
            for a in usable[one]:
                rivals = tuple(
                    b.tasking
                    for b in usable[other]
                    if (limit is not None and b.lands - a.leaves > limit)
                    or (other == one + 1 and not self._connects(a, b, may_change))
                )
                by_rivals[rivals].append(a)
            possible = {r: own for r, own in by_rivals.items() if len(r) < len(usable[other])}
            usable[one] = [passage for own in possible.values() for passage in own]
            clashes += [([a.tasking for a in own], [*r]) for r, own in possible.items() if r]
        if not all(usable):
            return None
        ends = product({p.leaves for p in usable[0]}, {p.lands for p in usable[-1]})
        minutes = max(min(lands - leaves for leaves, lands in ends), 0)
        return Routing(stretches, [[p.tasking for p in own] for own in usable], clashes, minutes)

    def _connects(self, feeder: Passage, onward: Passage, may_change: bool) -> bool:
        if feeder.tasking == onward.tasking and feeder.ride.last + 1 == onward.ride.first:
            return True
        return may_change and feeder.lands + self._problem.rules.transfer_minutes <= onward.leaves


def _suits(trip: Trip, passage: Passage, position: int, count: int, pinned: int) -> bool:
    boarding = passage.ride.boarding
    may_return = position == 0 and trip.stays_aboard(boarding)
    if trip.destination in passage.passes or (trip.origin in passage.passes and not may_return):
        return False
    if position == pinned and not keeps_pin(trip, [passage.ride]):
        return False
    leaving, landing = trip.leaving(boarding), trip.landing
    is_ready = leaving.earliest <= passage.leaves <= leaving.latest and trip.may_take(
        boarding, count
    )
    is_timely = landing.earliest <= passage.lands <= landing.latest
    return (position > 0 or is_ready) and (position < count - 1 or is_timely)
