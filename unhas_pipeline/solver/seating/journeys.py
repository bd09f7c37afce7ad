"""The journeys that fixed routes offer, each of which becomes a variable."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import nsmallest

from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import Leg
from unhas_pipeline.solver.day.schedule import Journey, Ride, keeps_pin
from unhas_pipeline.solver.day.trips import Trip

MOST_JOURNEYS = 900
"""Shared out between the groups, so that a day of the sample's size fits Gurobi's free licence."""
_LEAST_PER_GROUP = 4


class Journeys:
    """Lists the journeys on a set of legs."""

    def __init__(self, problem: Problem, legs: Mapping[LegId, Leg]) -> None:
        self._problem, self._legs = problem, legs
        self._transfer_airports = transfer_airports(problem)
        self._leaving: dict[str, list[LegId]] = defaultdict(list)
        for leg_id, leg in legs.items():
            self._leaving[leg.origin].append(leg_id)

    def best(self, groups: Sequence[Group], most: int = MOST_JOURNEYS) -> list[Journey]:
        """List each group's journeys.

        Of many, those with the fewest transfers and minutes are kept.
        """
        quota = max(most // max(len(groups), 1), _LEAST_PER_GROUP)
        found: list[Journey] = []
        for number, group in enumerate(groups):
            trip, journeys = group.trip, list[Journey]()
            for rides in range(1, self._problem.rules.max_transfers + 2):
                if rides <= 2 or len(journeys) < quota:
                    ways = self._extend(trip, (), trip.origin, trip.take_off.earliest, rides)
                    journeys += (Journey(number, way) for way in ways)
            found += nsmallest(quota, journeys, key=lambda j: (len(j.rides), self.least_minutes(j)))
        return found

    def every(self, group: int, trip: Trip) -> Iterator[Journey]:
        """Give all of a group's journeys, those with the fewest transfers first."""
        for rides in range(1, self._problem.rules.max_transfers + 2):
            for way in self._extend(trip, (), trip.origin, trip.take_off.earliest, rides):
                yield Journey(group, way)

    def least_minutes(self, journey: Journey) -> int:
        """How long a journey takes if nothing keeps it waiting."""
        minutes = self._problem.rules.transfer_minutes * (len(journey.rides) - 1)
        for ride in journey.rides:
            first, last = self._legs[ride.boarding], self._legs[ride.alighting]
            minutes += last.offset + last.minutes - first.offset
        return minutes

    def _extend(
        self, trip: Trip, so_far: tuple[Ride, ...], airport: str, ready: int, rides: int
    ) -> Iterator[tuple[Ride, ...]]:
        """Finish a journey with exactly `rides` rides in all, from an airport and a time."""
        if not (so_far or trip.is_served(self._problem)):
            return
        for ride, landing in self._rides(trip, so_far, airport, ready):
            way, last = (*so_far, ride), self._legs[ride.alighting]
            if not trip.may_take(way[0].boarding, rides):
                continue
            if last.destination == trip.destination:
                in_time = last.latest + last.minutes >= trip.delivery.earliest
                pinned = keeps_pin(trip, way)
                if len(way) == rides and in_time and pinned and self._is_short(trip, way, landing):
                    yield way
            elif len(way) < rides and last.destination in self._transfer_airports:
                onward = landing + self._problem.rules.transfer_minutes
                yield from self._extend(trip, way, last.destination, onward, rides)

    def _is_short(self, trip: Trip, way: tuple[Ride, ...], soonest_landing: int) -> bool:
        """Whether a journey could keep the limit on its length."""
        drawn_out = soonest_landing - self._legs[way[0].boarding].latest
        least = max(self.least_minutes(Journey(0, way)), drawn_out)
        return least <= trip.longest_minutes(self._problem)

    def _rides(
        self, trip: Trip, so_far: tuple[Ride, ...], airport: str, ready: int
    ) -> Iterator[tuple[Ride, int]]:
        """Rides with their soonest landing. None returns to the origin or passes the goal."""
        for aircraft, first in self._leaving[airport]:
            boarding = self._legs[aircraft, first]
            soonest = ready if so_far else trip.leaving((aircraft, first)).earliest
            zero = max(soonest, boarding.earliest) - boarding.offset
            may_return = not so_far and trip.stays_aboard((aircraft, first))
            if (
                soonest > boarding.latest
                or (not so_far and boarding.earliest > trip.pickup.latest)
                or any(ride.aircraft == aircraft and first <= ride.last + 1 for ride in so_far)
            ):
                continue
            last = first
            while (leg := self._legs.get((aircraft, last))) and leg.origin != trip.destination:
                landing = max(leg.earliest, zero + leg.offset) + leg.minutes
                returns = leg.destination == trip.origin and not may_return
                if returns or landing > trip.landing.latest:
                    break
                yield Ride(aircraft, first, last), landing
                last += 1
