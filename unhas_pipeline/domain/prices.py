"""What a leg costs, and how much of that reaches the month's bill."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.leases import HoursAhead
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Flight, Route
from unhas_pipeline.domain.problem import Problem


class Charges(NamedTuple):
    """What some flying costs, by kind of charge."""

    lease: float
    fuel: float
    fees: float

    def total(self, weight: float = 1.0) -> float:
        """Add up the charges.

        With an MGH weight, the lease is weighted; without one, it is the real cost.
        """
        return weight * self.lease + self.fuel + self.fees


def price_of(aircraft: Aircraft, block_nm: float, fees: float = 0.0) -> Charges:
    """`block_nm` is the block time in miles at cruising speed."""
    fuel = block_nm * aircraft.fuel_cost_per_hour / aircraft.speed_kt
    return Charges(block_nm * aircraft.cost_per_nm, fuel, fees)


def block_nm(problem: Problem, aircraft: Aircraft, origin: str, destination: str) -> float:
    """A leg's unrounded block time, in those miles."""
    overhead = aircraft.overhead_minutes * problem.rules.in_the_field
    return problem.distance_nm(origin, destination) + overhead * aircraft.speed_kt / 60


def leg_price(problem: Problem, aircraft: Aircraft, origin: str, destination: str) -> Charges:
    """Give the charges of a leg as it is planned."""
    miles = block_nm(problem, aircraft, origin, destination)
    return price_of(aircraft, miles, problem.network.airport[destination].landing_fee)


def route_price(problem: Problem, aircraft: Aircraft, route: Route) -> Charges:
    """Give the charges of all the legs of a route."""
    fees = sum(problem.network.airport[code].landing_fee for code in route[1:])
    return price_of(aircraft, _route_nm(problem, aircraft, route), fees)


def priced(problem: Problem, flight: Flight, *, as_timed: bool = False) -> Flight:
    """A flight with its price: as planned, or for the time between its take-off and landing."""
    aircraft = problem.network.aircraft[flight.aircraft]
    price = leg_price(problem, aircraft, flight.origin, flight.destination)
    if as_timed:
        miles = aircraft.speed_kt * (flight.arrival - flight.departure) / 60
        price = price_of(aircraft, miles, price.fees)
    return replace(flight, cost=price.total(), fuel_cost=price.fuel, fees=price.fees)


class BillForecast:
    """What a day's flying is expected to add to the month's bill."""

    def __init__(self, problem: Problem, usual: Mapping[str, Route]) -> None:
        """The rest of the month is expected to be like its days so far, and these routes."""
        self._problem, self._usual = problem, dict(self._hours(problem, usual))
        self._ahead = {
            name: HoursAhead.of(problem.month, name, self._usual)
            for name in self._usual
            if problem.month
        }

    @staticmethod
    def _hours(problem: Problem, routes: Mapping[str, Route]) -> Iterator[tuple[str, float]]:
        for plane in problem.network.fleet:
            yield plane.name, _route_nm(problem, plane, routes.get(plane.name, ())) / plane.speed_kt

    def share(self, aircraft: Aircraft) -> float:
        """The part of one more hour's lease that would reach the bill."""
        if aircraft.name not in self._ahead or not aircraft.hourly_rate:
            return 1.0
        chance = self._ahead[aircraft.name].chance_of_excess(aircraft, self._usual[aircraft.name])
        return chance * aircraft.extra_rate / aircraft.hourly_rate

    def added_by(self, routes: Mapping[str, Route]) -> float:
        """Against a day on which nothing flies."""
        added = 0.0
        for name, hours in self._hours(self._problem, routes):
            aircraft = self._problem.network.aircraft[name]
            price = route_price(self._problem, aircraft, routes.get(name, ()))
            if ahead := self._ahead.get(name):
                extra = ahead.excess(aircraft, hours) - ahead.excess(aircraft, 0.0)
                price = price._replace(lease=extra * aircraft.extra_rate)
            added += price.total()
        return added


def _route_nm(problem: Problem, aircraft: Aircraft, route: Route) -> float:
    return sum(block_nm(problem, aircraft, *ends) for ends in pairwise(route))
