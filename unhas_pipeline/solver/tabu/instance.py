"""Writing a day, or a horizon of days, into the record that the compiled search reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from unhas_pipeline.domain.network import Aircraft, Airport, great_circle_nm
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_PASSENGERS
from unhas_pipeline.solver.day.groups import Group, Rank
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY, blank
from unhas_pipeline.solver.tabu.kernel.records.instance import NEIGHBOURS, Given

_CHANGE_PRICE_LEGS = 2.0
"""Dropping or adding a leg of a published plan is priced like flying this many typical legs."""
_RANK_STEP = 50
"""A waiting passenger may come to cost the walk this much more than one of the rank below."""


def urgency(rank: Rank) -> int:
    """A weight per waiting passenger, so that one of a rank outweighs all of the ranks below."""
    return 0 if rank == Rank.FLEXIBLE else int((MAX_PASSENGERS + 1) ** (rank - 1))


@dataclass(frozen=True)
class Instance:
    """The search's view of one or more days. The first is the day to be published."""

    days: tuple[Problem, ...]
    groups: tuple[Group, ...]
    fleet: tuple[Aircraft, ...]
    codes: tuple[str, ...]
    leg_value: float
    """The weighted cost of a typical leg, which scales the search's tolerances."""
    record: Given

    @property
    def problem(self) -> Problem:
        """The day to be published."""
        return self.days[0]

    @property
    def group_records(self) -> Any:
        """The `Wish` records in use."""
        return self.record["groups"][: len(self.groups)]

    def stops(self, route: Route) -> list[int]:
        """A route's airports as indices."""
        return [self.codes.index(code) for code in route]


def build_instance(
    days: Sequence[Problem],
    groups: Sequence[Group],
    delay_price: float = 0.0,
    reserve: Sequence[Aircraft] = (),
) -> Instance:
    """Encode days that share their airports and rules, with the groups that are to fly on them.

    Aircraft in `reserve` get an index even if they cannot fly, so that two instances can agree.
    """
    today = days[0]
    available = [plane for day in reversed(days) for plane in day.network.available]
    aircraft = {plane.name: plane for plane in (*reserve, *available)}
    fleet = tuple(aircraft[name] for name in sorted(aircraft))
    airports = tuple(sorted(today.network.airports, key=lambda airport: airport.code))
    index = {airport.code: number for number, airport in enumerate(airports)}
    record = blank(Given)
    record["day_count"], record["delay_price"] = len(days), delay_price * today.money_weight
    _write_rules(record["rules"], today)
    _write_airports(record, today, airports)
    _write_fleet(record, today, fleet, index)
    leg_value = _write_groups(record, groups, fleet, airports, index)
    record["change_price"] = _CHANGE_PRICE_LEGS * leg_value if today.keep else 0.0
    for number, day in enumerate(days):
        _write_conditions(record, number, day, fleet, index)
    return Instance(tuple(days), tuple(groups), fleet, tuple(index), leg_value, record)


def _write_rules(target: Any, problem: Problem) -> None:
    for name in set(target.dtype.names) - {"budget"}:
        target[name] = getattr(problem.rules, name)
    budget = problem.rules.daily_budget
    target["budget"] = math.inf if budget is None else budget


@lru_cache(maxsize=2)
def _distances(airports: tuple[Airport, ...], earth_radius_km: float) -> Any:
    return np.array([[great_circle_nm(a, b, earth_radius_km) for b in airports] for a in airports])


def _write_airports(record: Given, problem: Problem, airports: tuple[Airport, ...]) -> None:
    count, allowed = len(airports), problem.overrides.transfer_airports
    distance = _distances(airports, problem.rules.earth_radius_km)
    record["airport_count"] = count
    record["distance"][:count, :count] = distance
    target = record["airports"][:count]
    target["turnaround"] = [problem.turnaround(airport.code) for airport in airports]
    target["refuel"] = [airport.refuel for airport in airports]
    target["transfers"] = [allowed is None or airport.code in allowed for airport in airports]
    ranks = np.arange(1, NEIGHBOURS + 1) % count
    target["nearest"] = np.argsort(distance, axis=1, kind="stable")[:, ranks]
    stops = [number for number, airport in enumerate(airports) if airport.refuel]
    record["fuel_stop_count"] = len(stops)
    record["fuel_stops"][: len(stops)] = stops


def _write_fleet(
    record: Given, problem: Problem, fleet: Sequence[Aircraft], index: dict[str, int]
) -> None:
    record["aircraft_count"] = len(fleet)
    kept = problem.keep.routes if problem.keep else {}
    for target, aircraft in zip(record["fleet"], fleet, strict=False):
        target["hub"] = index[aircraft.hub]
        target["seats"] = min(aircraft.seats, MAX_PASSENGERS)
        for name in ("speed_kt", "range_nm", "cost_per_nm"):
            target[name] = getattr(aircraft, name)
        target["weighted_per_nm"] = aircraft.cost_per_nm * problem.weight(aircraft.name)
        stops = [index.get(code, NOBODY) for code in kept.get(aircraft.name, ())]
        target["kept_legs"] = max(len(stops) - 1, 0)
        target["kept_stops"][: len(stops)] = stops


def _write_groups(
    record: Given,
    groups: Sequence[Group],
    fleet: Sequence[Aircraft],
    airports: Sequence[Airport],
    index: dict[str, int],
) -> float:
    """Write the groups, and return the weighted cost of a typical leg."""
    record["group_count"] = len(groups)
    planes = record["fleet"][: len(fleet)]
    numbers = {aircraft.name: number for number, aircraft in enumerate(fleet)}
    runway_needed = np.array([aircraft.runway_m for aircraft in fleet])
    day_nm = (
        planes["speed_kt"] * (record["rules"]["day_closes"] - record["rules"]["day_opens"]) / 60
    )
    dearest_day = float(np.max(day_nm * planes["weighted_per_nm"], initial=1.0))
    leg_values = []
    for target, group in zip(record["groups"], groups, strict=False):
        trip = group.trip
        ends = target["origin"], target["destination"] = index[trip.origin], index[trip.destination]
        target["passengers"], target["first_day"] = group.passengers, group.day
        may_wait = trip.rank == Rank.FLEXIBLE and group.day + 1 < record["day_count"]
        target["last_day"] = group.day + may_wait
        target["aircraft"] = NOBODY if trip.aircraft is None else numbers[trip.aircraft]
        target["has_windows"] = trip.has_windows
        target["pickup_from"], target["pickup_until"] = trip.pickup
        target["delivery_from"], target["delivery_until"] = trip.delivery
        target["urgency"], target["spill_penalty"] = urgency(trip.rank), trip.spill_penalty
        able = planes[runway_needed <= min(airports[end].runway_m for end in ends)]
        able = able if len(able) else planes
        legs = able["weighted_per_nm"] * record["distance"][ends]
        leg_values.append(float(np.median(legs)))
        target["fare"] = max(float(np.median(legs / able["seats"])), 1e-6 * dearest_day)
        target["top_price"] = (3 * dearest_day + trip.spill_penalty) * _RANK_STEP**trip.rank
    return max(float(np.mean(leg_values or [0.0])), 1e-6 * dearest_day)


def _write_conditions(
    record: Given, number: int, day: Problem, fleet: Sequence[Aircraft], index: dict[str, int]
) -> None:
    target, network = record["conditions"][number], day.network
    free = {aircraft.name for aircraft in network.available} - set(day.overrides.routes)
    movable = [position for position, aircraft in enumerate(fleet) if aircraft.name in free]
    target["movable_count"] = len(movable)
    target["movable"][: len(movable)] = movable
    target["is_movable"][movable] = True
    for position in movable:
        can_land = [network.can_land(fleet[position], code) for code in index]
        target["can_land"][position, : len(index)] = can_land
    for origin, destination in network.closed_legs:
        target["closed_leg"][index[origin], index[destination]] = True
        record["has_closed_legs"] = True
    groups = record["groups"][: record["group_count"]]
    groups = groups[(groups["first_day"] <= number) & (number <= groups["last_day"])]
    hubs = [index[aircraft.hub] for aircraft in fleet]
    fuel_stops = record["fuel_stops"][: record["fuel_stop_count"]]
    wanted = np.unique(np.concatenate([groups["origin"], groups["destination"], hubs, fuel_stops]))
    target["wanted_count"] = len(wanted)
    target["wanted"][: len(wanted)] = wanted
    stranded = day.passengers - int(groups["passengers"][groups["first_day"] == number].sum())
    target["most_delayed"] = max(day.most_spilled - stranded, 0)
