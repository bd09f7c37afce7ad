"""Writing a day, or a horizon of days, into the record that the compiled search reads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.logbook import LimitKind
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.prices import price_of
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_PASSENGERS
from unhas_pipeline.solver.day.airports import transfer_airports
from unhas_pipeline.solver.day.caps import shared_caps
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.legs import LegTable, kind_of, leg_tables, weights_of
from unhas_pipeline.solver.day.starts import start_state
from unhas_pipeline.solver.day.trips import Rank, Trip
from unhas_pipeline.solver.tabu.conditions import write_conditions
from unhas_pipeline.solver.tabu.kernel.records.base import NOBODY, blank_with_tail
from unhas_pipeline.solver.tabu.kernel.records.instance import NEIGHBOURS, Given

_CHANGE_PRICE_LEGS = 2.0
"""Dropping or adding a leg of a published plan is priced like flying this many typical legs."""
_STAY_PRICE_DAYS = 10
"""Leaving an aircraft away from its hub is priced like this many days of the dearest's flying."""
_TOP_PRICE_DAYS = 3
"""A waiting passenger of the lowest rank may come to cost the walk this many such days."""
_RANK_STEP = 50
"""A waiting passenger may come to cost the walk this much more than one of the rank below."""
_USUAL_DETOUR_MINUTES = 60
_SERVICE_HOPE = 0.5
"""A neighbour may typically save this much of one aircraft's share in the price of service."""
_LEAST_PRICE_DAYS = 1e-6
"""Keeps fares and tolerances above zero where flying costs nothing."""


def _urgencies(groups: Sequence[Group]) -> dict[Rank, float]:
    """A weight per waiting passenger, so that one of a rank outweighs all of the ranks below."""
    urgencies, weight = {Rank.FLEXIBLE: 0.0}, 1.0
    for rank in sorted({group.trip.rank for group in groups} - {Rank.FLEXIBLE}):
        urgencies[rank] = weight
        weight *= 1 + sum(group.passengers for group in groups if group.trip.rank == rank)
    return urgencies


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
        """The `TripRecord` records in use."""
        return self.record["groups"][: len(self.groups)]

    @property
    def has_flying(self) -> bool:
        """Whether there is anyone to fly, or an aircraft to bring home."""
        away = any(self.problem.start(plane).place != plane.hub for plane in self.fleet)
        return away or bool(self.groups)

    @cached_property
    def kinds(self) -> list[list[int]]:
        """Number each day's aircraft, so that those which can swap routes have the same number."""
        numbers: dict[object, int] = {}
        return [
            [numbers.setdefault(kind_of(day, aircraft), len(numbers)) for aircraft in self.fleet]
            for day in self.days
        ]

    @cached_property
    def movable(self) -> list[list[int]]:
        """List each day's aircraft that are in service and not pinned."""
        conditions = self.record["conditions"][: len(self.days)]
        return [np.flatnonzero(day["is_movable"]).tolist() for day in conditions]

    def stops(self, route: Route) -> list[int]:
        """A route's airports as indices."""
        return [self.codes.index(code) for code in route]


def build_instance(
    days: Sequence[Problem],
    groups: Sequence[Group],
    delay_price: float = 0.0,
    reserve: Sequence[Aircraft] = (),
    patient: Rank | None = None,
) -> Instance:
    """Encode days that share their airports and rules, with the groups that are to fly on them.

    Aircraft in `reserve` get an index even if they cannot fly, so that two instances can agree.
    Groups of the rank `patient` may fly on any later day, however few that leaves on their own.
    """
    today = days[0]
    available = [plane for day in reversed(days) for plane in day.network.available]
    aircraft = {plane.name: plane for plane in (*reserve, *available)}
    fleet = tuple(aircraft[name] for name in sorted(aircraft))
    tables = leg_tables(today)
    by_day = [[leg_tables(day).of(aircraft) for aircraft in fleet] for day in days]
    record, offsets = _blank_with_tables([table for of_day in by_day for table in of_day])
    record["day_count"], record["longest_wait"] = len(days), len(days) if patient else 1
    for number, day in enumerate(days):
        days_waited = (day.day - today.day).days
        record["conditions"][number]["delay_price"] = days_waited * delay_price * today.money_weight
    record["prices_service"] = today.rules.prices_service
    record["minute_price"] = today.rules.hour_price / 60 * today.money_weight
    record["transfer_price"] = today.rules.transfer_price * today.money_weight
    record["service_hope"] = _SERVICE_HOPE / max(len(fleet) * len(days), 1)
    _write_rules(record["rules"], days)
    _write_airports(record, today)
    _write_fleet(record, today, fleet)
    _write_caps(record, days, fleet)
    leg_value = _write_groups(record, today, groups, fleet)
    record["change_price"] = _CHANGE_PRICE_LEGS * leg_value if today.keep else 0.0
    for target, group in zip(record["groups"], groups if patient else (), strict=False):
        target["last_day"] = len(days) - 1 if group.trip.rank == patient else group.day
    for number, day in enumerate(days):
        write_conditions(record, number, day, fleet, [offsets[table] for table in by_day[number]])
    if patient:
        record["conditions"][: len(days)]["most_delayed"] = len(days) * MAX_PASSENGERS
    return Instance(tuple(days), tuple(groups), fleet, tuple(tables.index), leg_value, record)


def _blank_with_tables(tables: Sequence[LegTable]) -> tuple[Given, dict[LegTable, int]]:
    """A record with each of the tables once, and where they start."""
    size = tables[0].allowed.size if tables else 0
    offsets = {table: number * size for number, table in enumerate(dict.fromkeys(tables))}
    record, legs = blank_with_tail(Given, len(offsets) * size)
    for table, offset in offsets.items():
        for name in legs.dtype.names:
            legs[name][offset : offset + size] = getattr(table, name).ravel()
    return record, offsets


def _write_rules(target: Any, days: Sequence[Problem]) -> None:
    rules = days[0].rules
    derived = {
        "budget": math.inf if rules.daily_budget is None else rules.daily_budget,
        "day_opens": min(leg_tables(day).opens for day in days),
        "day_closes": max(leg_tables(day).closes for day in days),
    }
    for name in target.dtype.names:
        target[name] = derived[name] if name in derived else getattr(rules, name)


def _write_airports(record: Given, problem: Problem) -> None:
    airports, distance = leg_tables(problem).airports, leg_tables(problem).distance
    count, allowed = len(airports), transfer_airports(problem)
    record["airport_count"] = count
    record["distance"][:count, :count] = distance
    target = record["airports"][:count]
    target["turnaround"] = [problem.turnaround(airport.code) for airport in airports]
    record["landing_fees"][:count] = [airport.landing_fee for airport in airports]
    stays = (airport.max_ground_minutes for airport in airports)
    target["max_ground"] = [NOBODY if stay is None else stay for stay in stays]
    target["is_border"] = [airport.customs and bool(airport.country) for airport in airports]
    target["refuel"] = [airport.refuel for airport in airports]
    target["transfers"] = [airport.code in allowed for airport in airports]
    ranks = np.arange(1, NEIGHBOURS + 1) % count
    target["nearest"] = np.argsort(distance, axis=1, kind="stable")[:, ranks]
    may_transfer = target["transfers"] * (problem.rules.max_transfers > 0)
    for name, flags in (("fuel_stop", target["refuel"]), ("transfer_stop", may_transfer)):
        stops = np.flatnonzero(flags)
        record[f"{name}_count"] = len(stops)
        record[f"{name}s"][: len(stops)] = stops


def _write_fleet(record: Given, problem: Problem, fleet: Sequence[Aircraft]) -> None:
    tables, index = leg_tables(problem), leg_tables(problem).index
    record["aircraft_count"] = len(fleet)
    kept = problem.keep.routes if problem.keep else {}
    for target, aircraft in zip(record["fleet"], fleet, strict=False):
        target["hub"] = index[aircraft.hub]
        target["seats"] = min(aircraft.seats, MAX_PASSENGERS)
        target["longest_duty"] = start_state(problem, aircraft).longest_duty
        for name, value in weights_of(aircraft)._asdict().items():
            target[name] = value
        target["reach_nm"] = tables.of(aircraft).reach_nm
        target["cost_per_nm"] = price_of(aircraft, 1).total()
        target["weighted_per_nm"] = price_of(aircraft, 1).total(problem.weight(aircraft.name))
        stops = [index.get(code, NOBODY) for code in kept.get(aircraft.name, ())]
        target["kept_legs"] = max(len(stops) - 1, 0)
        target["kept_stops"][: len(stops)] = stops


def _write_caps(record: Given, days: Sequence[Problem], fleet: Sequence[Aircraft]) -> None:
    for target, aircraft in zip(record["caps"], fleet if days[1:] else (), strict=False):
        caps = [
            (cap.first, cap.last, cap.limit is LimitKind.DAY_OFF, cap.most)
            for cap in shared_caps(days, aircraft)
        ]
        target["count"], target["each"][: len(caps)] = len(caps), caps
        record["has_caps"] |= bool(caps)


def _write_groups(
    record: Given, problem: Problem, groups: Sequence[Group], fleet: Sequence[Aircraft]
) -> float:
    """Write the groups, and return the weighted cost of a typical leg."""
    record["group_count"] = len(groups)
    record["has_cargo"] = any(group.trip.is_cargo for group in groups)
    planes = record["fleet"][: len(fleet)]
    numbers = {aircraft.name: number for number, aircraft in enumerate(fleet)}
    tables, index = leg_tables(problem), leg_tables(problem).index
    of_fleet = [tables.of(aircraft) for aircraft in fleet]
    speeds = np.array([aircraft.speed_kt for aircraft in fleet])
    day_nm = speeds * (record["rules"]["day_closes"] - record["rules"]["day_opens"]) / 60
    dearest_day = float(np.max(day_nm * planes["weighted_per_nm"], initial=1.0))
    dearest_day += problem.rules.max_legs * float(record["landing_fees"].max())
    dearest_day += float(np.max(planes["seats"], initial=0)) * (
        MINUTES_PER_DAY * record["minute_price"] + record["transfer_price"]
    )
    record["stay_price"] = _STAY_PRICE_DAYS * dearest_day
    least_price = _LEAST_PRICE_DAYS * dearest_day
    leg_values, urgencies = [], _urgencies(groups)
    for target, group in zip(record["groups"], groups, strict=False):
        trip = group.trip
        ends = target["origin"], target["destination"] = index[trip.origin], index[trip.destination]
        target["passengers"], target["first_day"] = group.passengers, group.day
        may_wait = trip.rank == Rank.FLEXIBLE and group.day + 1 < record["day_count"]
        target["last_day"] = group.day + may_wait
        target["aircraft"] = NOBODY if trip.aircraft is None else numbers[trip.aircraft]
        target["leg"] = trip.leg - 1
        target["direct_minutes"] = min((table.minutes[ends] for table in of_fleet), default=0)
        write_windows(target, trip)
        _write_company(target, trip, numbers)
        target["longest_minutes"] = trip.longest_minutes(problem)
        target["is_cargo"], target["each_kg"] = trip.is_cargo, trip.each_kg(problem)
        target["urgency"], target["spill_penalty"] = urgencies[trip.rank], trip.spill_penalty
        target["late_penalty"] = trip.spill_penalty
        able = [
            n for n, table in enumerate(of_fleet) if table.lands[ends[0]] & table.lands[ends[1]]
        ]
        able = able or list(range(len(fleet)))
        legs = planes["weighted_per_nm"][able] * [of_fleet[n].block_nm[ends] for n in able]
        legs += record["landing_fees"][ends[1]]
        leg_values.append(float(np.median(legs)))
        target["fare"] = max(float(np.median(legs / planes["seats"][able])), least_price)
        if not trip.is_cargo:
            target["fare"] += _USUAL_DETOUR_MINUTES * record["minute_price"]
        top_price = _TOP_PRICE_DAYS * dearest_day + trip.spill_penalty
        target["top_price"] = top_price * _RANK_STEP ** list(urgencies).index(trip.rank)
    return max(float(np.mean(leg_values or [0.0])), least_price)


def _write_company(target: Any, trip: Trip, numbers: Mapping[str, int]) -> None:
    target["together"], target["aboard"] = bool(trip.together), NOBODY
    if joining := trip.joining:
        target["is_joining"], target["transfers_left"] = True, joining.transfers_left
        target["aboard"] = numbers.get(joining.aboard or "", NOBODY)
        target["change_from"] = NOBODY if joining.change_from is None else joining.change_from


def write_windows(target: Any, trip: Trip) -> None:
    """Write when a group may leave and land."""
    target["has_windows"] = trip.has_windows
    target["pickup_from"], target["pickup_until"] = trip.take_off
    target["delivery_from"], target["delivery_until"] = trip.landing
