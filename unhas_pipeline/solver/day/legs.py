"""The leg table: for one kind of aircraft on one day, what each leg takes and when it may leave."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.domain.network import Aircraft, Airport, Network, great_circle_nm
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.solver.day.airports import hours_of
from unhas_pipeline.solver.day.blackouts import blackouts

_SLACK_NM = 1e-9
_LONGEST = 2000
"""More minutes than any day has, and few enough for 16 bits."""


class PayloadTerms(NamedTuple):
    """The terms of `capacity.payload_kg`. Fuel weighs the same under any rules."""

    most_kg: float
    lift_kg: float
    """The useful load less the reserve's fuel."""
    kg_per_nm: float
    kg_per_leg: float


@dataclass(frozen=True)
class LegTerms:
    """Everything that a leg table takes from an aircraft."""

    lands: tuple[bool, ...]
    leaves: tuple[bool, ...]
    speed_kt: float
    overhead_minutes: int
    reach_nm: float
    strip_kg: tuple[float, ...]
    """By airport: the most load for a landing or a take-off."""


@dataclass(frozen=True, eq=False)
class LegTable:
    """Arrays by origin and destination, in the order of the airports' codes."""

    terms: LegTerms
    lands: Any
    """By airport: whether the aircraft may land there."""
    allowed: Any
    minutes: Any
    block_nm: Any
    """The unrounded block time in miles at cruising speed. Cost and fuel are proportional to it."""
    earliest: Any
    latest: Any
    """The span of the take-off."""

    @property
    def reach_nm(self) -> float:
        """The most `block_nm` between two refuellings."""
        return self.terms.reach_nm

    @property
    def flyable(self) -> Any:
        """The legs that some route could have."""
        return self.allowed & (self.block_nm <= self.reach_nm) & (self.earliest <= self.latest)


class LegTables:
    """A day's airports as indices, and its tables, each made when it is first needed."""

    def __init__(self, network: Network, rules: Rules, day: date) -> None:
        self._network, self._rules = network, rules
        self.airports = tuple(sorted(network.airports, key=lambda airport: airport.code))
        self.index = {airport.code: number for number, airport in enumerate(self.airports)}
        self.distance = _distances(self.airports, rules.earth_radius_km)
        self._hours = tuple(hours_of(airport, rules, day) for airport in self.airports)
        in_use = [(opens, closes) for opens, closes in self._hours if opens <= closes]
        self.opens = min((opens for opens, _ in in_use), default=0)
        self.closes = max((closes for _, closes in in_use), default=0)
        """Nothing moves outside these two."""
        self._tables: dict[Aircraft, LegTable] = {}

    def of(self, aircraft: Aircraft) -> LegTable:
        """An aircraft's table, which it shares with all that fly alike."""
        if aircraft not in self._tables:
            lands = tuple(self._network.can_land(aircraft, code) for code in self.index)
            self._tables[aircraft] = _table(
                self.airports,
                self._rules.earth_radius_km,
                self._hours,
                frozenset((self.index[a], self.index[b]) for a, b in self._network.closed_legs),
                LegTerms(
                    lands,
                    tuple(self._network.can_leave(aircraft, code) for code in self.index),
                    aircraft.speed_kt,
                    overhead_minutes(self._rules, aircraft),
                    reach_nm(self._rules, aircraft),
                    self._strip_kg(aircraft),
                ),
            )
        return self._tables[aircraft]

    def _strip_kg(self, aircraft: Aircraft) -> tuple[float, ...]:
        most = dict.fromkeys(self.index, math.inf)
        for limit in self._network.strip_limits:
            if limit.types is None or aircraft.type in limit.types:
                most[limit.airport] = min(most[limit.airport], limit.max_payload_kg)
        return tuple(most.values())

    def refuels(self, aircraft: Aircraft) -> Any:
        """Tell for each airport whether the aircraft refuels there."""
        return np.array([a.refuel or a.code == aircraft.hub for a in self.airports])


_tables_of = lru_cache(maxsize=8)(LegTables)
_latest: list[tuple[Problem, LegTables]] = []
"""Spares the hashing of a whole network, when one day is asked about again and again."""


def leg_tables(problem: Problem) -> LegTables:
    """Give the leg tables of a day."""
    for known, tables in _latest:
        if known is problem:
            return tables
    tables = _tables_of(problem.network, problem.rules, problem.day)
    _latest[:] = [(problem, tables)]
    return tables


def kind_of(problem: Problem, aircraft: Aircraft) -> object:
    """Equal for aircraft that can fly each other's routes with as many seats."""
    terms = leg_tables(problem).of(aircraft).terms
    barred = tuple(aircraft.name in each.aircraft for each in blackouts(problem))
    minutes, _ = problem.allowances.get(aircraft.name, (0, None))
    return (
        terms,
        aircraft.hub,
        aircraft.seats,
        problem.start(aircraft),
        barred,
        minutes,
        problem.reserves.get(aircraft.name),
        problem.due.get(aircraft.name),
    )


@lru_cache(maxsize=2)
def within_borders(airports: tuple[Airport, ...]) -> Any:
    """Tell for each pair of airports whether they are in one country, or both have customs."""
    countries = np.array([airport.country for airport in airports])
    customs = np.array([airport.customs for airport in airports])
    return (countries[:, None] == countries) | np.outer(customs, customs)


@lru_cache(maxsize=2)
def _distances(airports: tuple[Airport, ...], earth_radius_km: float) -> Any:
    miles = [[great_circle_nm(a, b, earth_radius_km) for b in airports] for a in airports]
    return np.array(miles).reshape(len(airports), len(airports))


@lru_cache(maxsize=32)
def _table(
    airports: tuple[Airport, ...],
    earth_radius_km: float,
    hours: tuple[tuple[int, int], ...],
    closed_legs: frozenset[tuple[int, int]],
    terms: LegTerms,
) -> LegTable:
    distance, lands = _distances(airports, earth_radius_km), np.array(terms.lands)
    allowed = np.outer(terms.leaves, lands) & ~np.eye(len(airports), dtype=bool)
    allowed &= within_borders(airports)
    for leg in closed_legs:
        allowed[leg] = False
    overhead = terms.overhead_minutes * (1 - np.eye(len(airports)))
    cruise = np.ceil(60 * distance / terms.speed_kt)
    minutes = np.minimum(cruise + overhead, _LONGEST).astype(np.int16)
    opens, closes = np.array(hours, np.int16).T
    return LegTable(
        terms=terms,
        lands=lands,
        allowed=allowed,
        minutes=minutes,
        block_nm=distance + overhead * terms.speed_kt / 60,
        earliest=np.maximum(opens[:, None], opens - minutes),
        latest=np.minimum(closes[:, None], closes - minutes),
    )


def weights_of(aircraft: Aircraft) -> PayloadTerms:
    """Give an aircraft's weights. A limit that it lacks is infinite."""
    most, useful = (
        math.inf if kg is None else kg for kg in (aircraft.payload_kg, aircraft.useful_load_kg)
    )
    per_hour = aircraft.fuel_kg_per_hour or 0.0
    return PayloadTerms(
        most_kg=most,
        lift_kg=useful - per_hour * aircraft.reserve_minutes / 60,
        kg_per_nm=per_hour / aircraft.speed_kt,
        kg_per_leg=per_hour * aircraft.overhead_minutes / 60,
    )


def overhead_minutes(rules: Rules, aircraft: Aircraft) -> int:
    """What each leg takes beyond its cruise."""
    return aircraft.overhead_minutes if rules.in_the_field else 0


def reach_nm(rules: Rules, aircraft: Aircraft) -> float:
    """The block miles between refuellings that the tanks hold and the empty aircraft lifts."""
    if not rules.in_the_field:
        return aircraft.range_nm
    weights = weights_of(aircraft)
    lifted = weights.lift_kg / weights.kg_per_nm if weights.kg_per_nm else math.inf
    reserve = aircraft.reserve_minutes * aircraft.speed_kt / 60
    return min(aircraft.range_nm - reserve, lifted) + _SLACK_NM


def unliftable_nm(rules: Rules, aircraft: Aircraft) -> float:
    """The block miles of fuel that its tanks hold, but that it cannot lift even when empty."""
    in_tanks = reach_nm(rules, replace(aircraft, useful_load_kg=None))
    return in_tanks - reach_nm(rules, aircraft)
