"""The proved optimum of a relay day, by branch and bound. It uses nothing of the solver.

Each passenger gets a journey: a chain of rides on different aircraft. An aircraft's rides fix its
stops but not their order. On a relay day a further stop saves neither time nor money, and leaving
early never harms, so the cheapest orders for some journeys bound the cost of all that include them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem

_TIE = 1e-6


class Optimum(NamedTuple):
    """The cheapest routes that fly everyone. The cost is infinite if none do."""

    cost: float = math.inf
    routes: Mapping[str, Route] = {}


class _Ride(NamedTuple):
    """A passenger's stay on one aircraft, with the times that hold whatever the others do."""

    aircraft: int
    boards: str
    alights: str
    ready: int
    board_by: int
    """The latest landing at `boards`, as `due` is at `alights`."""
    due: int


_Journey = tuple[_Ride, ...]
_Rides = tuple[_Ride, ...]
"""Those of one aircraft."""
_Stops = tuple[str, ...]
"""A route without the hub at its ends."""


def optima(day: Problem) -> list[Optimum]:
    """The optimum with no transfer, with one a passenger, and so on up to the day's limit."""
    enumeration = _Enumeration(day)
    if unmet := [name for name, holds in enumeration.assumptions().items() if not holds]:
        raise ValueError(f"A relay day has {'; '.join(unmet)}")
    return [enumeration.improve(transfers) for transfers in range(day.rules.max_transfers + 1)]


class _Enumeration:
    def __init__(self, day: Problem) -> None:
        self.day, self.rules, self.fleet = day, day.rules, day.network.fleet
        self.meeting_points = sorted(day.overrides.transfer_airports or ())
        codes = day.network.airport
        self.miles = {(a, b): day.distance_nm(a, b) for a in codes for b in codes}
        self.minutes = [
            {leg: math.ceil(60 * miles / plane.speed_kt) for leg, miles in self.miles.items()}
            for plane in self.fleet
        ]
        self.known_orders: dict[_Rides, list[tuple[float, _Stops]]] = {(): [(0.0, ())]}
        self.best = Optimum()

    def assumptions(self) -> dict[str, bool]:
        """What the proof rests on, given a day without closures, cargo or other overrides."""
        day, rules = self.day, self.rules
        roles = [code for r in day.requests for code in (r.origin, r.destination)]
        roles += [*self.meeting_points, *{plane.hub for plane in self.fleet}]
        return {
            "the thesis rules, no separation, no hub passes and one landing an airport": (
                (rules.rules, rules.separation_minutes, rules.max_hub_passes, rules.max_landings)
                == ("thesis", 0, 0, 1)
            ),
            "a list of transfer airports": day.overrides.transfer_airports is not None,
            "airports that are each a hub, a transfer airport or an end of one request": (
                len(roles) == len(set(roles))
            ),
            "no transfer that is quicker than a turnaround": (
                rules.transfer_minutes >= rules.turnaround_minutes
            ),
            "seats, range and runways to spare": all(map(self._is_unhindered, self.fleet)),
            "no delivery window that opens after a direct flight could land": all(
                r.delivery.earliest <= self._ready(r, plane) + minutes[r.origin, r.destination]
                for r in day.requests
                for plane, minutes in enumerate(self.minutes)
            ),
        }

    def _is_unhindered(self, plane: Aircraft) -> bool:
        hours = (self.rules.day_closes - self.rules.day_opens) / 60
        return (
            plane.seats >= self.day.passengers
            and plane.range_nm >= hours * plane.speed_kt
            and all(self.day.network.can_land(plane, code) for code in self.day.network.airport)
        )

    def improve(self, most_transfers: int) -> Optimum:
        """Search to the end for anything cheaper than the best so far."""
        choices = [
            [j for count in range(most_transfers + 1) for j in self._journeys(request, count)]
            for request in self.day.requests
        ]
        self._branch((), ((),) * len(self.fleet), choices)
        return self.best

    def _ready(self, request: Request, plane: int) -> int:
        lands = self.rules.day_opens + self.minutes[plane][self.fleet[plane].hub, request.origin]
        return max(request.pickup.earliest, lands + self.rules.turnaround_minutes)

    def _journeys(self, request: Request, transfers: int) -> Iterator[_Journey]:
        """None returns to an aircraft, since staying on it would do as well."""
        change = self.rules.transfer_minutes
        for planes in permutations(range(len(self.fleet)), transfers + 1):
            for changes_at in permutations(self.meeting_points, transfers):
                legs = list(pairwise((request.origin, *changes_at, request.destination)))
                minutes = [self.minutes[p][leg] for p, leg in zip(planes, legs, strict=True)]
                ready = self._ready(request, planes[0])
                slack = request.delivery.latest - ready - sum(minutes) - transfers * change
                if slack < 0 or ready > request.pickup.latest:
                    continue
                rides, board_by = [], request.pickup.latest - self.rules.turnaround_minutes
                for plane, leg, flying in zip(planes, legs, minutes, strict=True):
                    rides.append(_Ride(plane, *leg, ready, board_by, ready + flying + slack))
                    ready, board_by = ready + flying + change, self.rules.day_closes
                yield tuple(rides)

    def _branch(
        self, chosen: Sequence[_Journey], rides: Sequence[_Rides], choices: list[list[_Journey]]
    ) -> None:
        """Give a journey to the passenger who has the fewest left that could beat the best."""
        found = self._cheapest_that_connect(chosen, rides)
        if found is None:
            return
        if not choices:
            self.best = found
            return
        left = []
        for journeys in choices:
            bounds = ((sum(map(self._least, _with(rides, j))), j) for j in journeys)
            left.append(sorted(pair for pair in bounds if pair[0] < self.best.cost - _TIE))
            if not left[-1]:
                return
        first, *others = sorted(left, key=len)
        remaining = [[journey for _, journey in pairs] for pairs in others]
        for bound, journey in first:
            if bound < self.best.cost - _TIE:
                self._branch((*chosen, journey), _with(rides, journey), remaining)

    def _least(self, rides: _Rides) -> float:
        orders = self._orders(rides)
        return orders[0][0] if orders else math.inf

    def _orders(self, rides: _Rides) -> list[tuple[float, _Stops]]:
        """Every order of stops in which one aircraft can give these rides, cheapest first."""
        if rides not in self.known_orders:
            last, plane = rides[-1], self.fleet[rides[-1].aircraft]
            self.known_orders[rides] = sorted(
                (plane.cost_per_nm * sum(self.miles[leg] for leg in _legs(plane, stops)), stops)
                for _, before in self._orders(rides[:-1])
                for boarding in _including(before, last.boards)
                for stops in _including(boarding, last.alights)
                if stops.index(last.boards) < stops.index(last.alights)
                and len(stops) < self.rules.max_legs
                and self._landings(stops, rides, {})
            )
        return self.known_orders[rides]

    def _landings(
        self, stops: _Stops, rides: _Rides, held: Mapping[str, int]
    ) -> dict[str, int] | None:
        """An aircraft's earliest landings if it is held for connections, or None if too late."""
        plane = rides[0].aircraft
        minutes, here = self.minutes[plane], self.fleet[plane].hub
        landings, leaves = {}, self.rules.day_opens
        for stop in (*stops, here):
            landings[stop] = lands = leaves + minutes[here, stop]
            here, leaves = stop, max(lands + self.rules.turnaround_minutes, held.get(stop, 0))
            for ride in rides:
                if ride.boards == stop:
                    if lands > ride.board_by:
                        return None
                    leaves = max(leaves, ride.ready)
                elif ride.alights == stop and lands > ride.due:
                    return None
        return landings if lands <= self.rules.day_closes else None

    def _cheapest_that_connect(
        self, journeys: Sequence[_Journey], rides: Sequence[_Rides]
    ) -> Optimum | None:
        """Of the orders that are cheaper than the best, if any make every connection."""
        sets: list[tuple[float, tuple[_Stops, ...]]] = [(sum(map(self._least, rides)), ())]
        for own in rides:
            least = self._least(own)
            sets = [
                (bound, (*others, stops))
                for before, others in sets
                for cost, stops in self._orders(own)
                if (bound := before + cost - least) < self.best.cost - _TIE
            ]
        for cost, orders in sorted(sets):
            if self._connect(journeys, rides, orders):
                flying = ((p, stops) for p, stops in zip(self.fleet, orders, strict=True) if stops)
                return Optimum(cost, {p.name: (p.hub, *stops, p.hub) for p, stops in flying})
        return None

    def _connect(
        self, journeys: Sequence[_Journey], rides: Sequence[_Rides], orders: Sequence[_Stops]
    ) -> bool:
        """Hold aircraft for each other until all connections are made or one is too late."""
        changes = [change for journey in journeys for change in pairwise(journey)]
        held: dict[int, dict[str, int]] = defaultdict(dict)
        delayed = {before.aircraft for before, _ in changes}
        while delayed:
            plane = delayed.pop()
            if not (landings := self._landings(orders[plane], rides[plane], held[plane])):
                return False
            for before, after in changes:
                if before.aircraft == plane:
                    ready = landings[before.alights] + self.rules.transfer_minutes
                    if ready > held[after.aircraft].get(after.boards, 0):
                        held[after.aircraft][after.boards] = ready
                        delayed.add(after.aircraft)
        return True


def _with(rides: Sequence[_Rides], journey: _Journey) -> list[_Rides]:
    more = list(rides)
    for ride in journey:
        more[ride.aircraft] += (ride,)
    return more


def _including(stops: _Stops, code: str) -> list[_Stops]:
    if code in stops:
        return [stops]
    return [(*stops[:place], code, *stops[place:]) for place in range(len(stops) + 1)]


def _legs(plane: Aircraft, stops: _Stops) -> Iterator[tuple[str, str]]:
    return pairwise((plane.hub, *stops, plane.hub))
