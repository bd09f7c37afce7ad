"""Turning a schedule of groups into flights, and the parties and cargo of named requests."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.plan import Consignment, Flight, LegId, Party, Plan
from unhas_pipeline.domain.prices import priced
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.blackouts import last_clear
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.loads import Loads
from unhas_pipeline.solver.day.routes import Leg, lay_out_legs
from unhas_pipeline.solver.day.schedule import Journey, Schedule
from unhas_pipeline.solver.day.standing import Sizes, counterparts, sizes_of
from unhas_pipeline.solver.day.starts import fuel_lacking_nm, start_state


class Fuel(NamedTuple):
    """The minutes left on landing."""

    as_needed: float
    from_full_tanks: float


def name_plan(problem: Problem, groups: Sequence[Group], schedule: Schedule) -> Plan:
    """What a schedule flies. Requests that had a journey in a kept plan get it back first."""
    sizes: Sizes = Counter()
    for request_id, journey, count in hand_out_seats(problem, groups, schedule):
        sizes[request_id, journey.legs, groups[journey.group].trip.is_cargo] += count
    return Plan(
        flights=tuple(_flights(problem, groups, schedule)),
        parties=parties_of(+sizes),
        consignments=consignments_of(+sizes),
    )


def parties_of(sizes: Sizes) -> tuple[Party, ...]:
    """The passengers among them, in order of request and legs."""
    named = sorted(sizes.items())
    return tuple(Party(name, n, legs) for (name, legs, cargo), n in named if not cargo)


def consignments_of(sizes: Sizes) -> tuple[Consignment, ...]:
    """The cargo among them, likewise."""
    named = sorted(sizes.items())
    return tuple(Consignment(name, n, legs) for (name, legs, cargo), n in named if cargo)


def _flights(problem: Problem, groups: Sequence[Group], schedule: Schedule) -> Iterator[Flight]:
    legs = lay_out_legs(problem, schedule.routes)
    loads, fuel = Loads(problem, legs), landing_fuel(problem, legs)
    latest = latest_departures(problem, groups, schedule, legs)
    for journey, count in schedule.seated.items():
        loads.add(groups[journey.group].trip, journey.legs, count)
    for leg_id, leg in legs.items():
        aircraft, departure = problem.network.aircraft[leg_id[0]], schedule.departures[leg_id]
        reserve_kg = (aircraft.fuel_kg_per_hour or 0.0) * aircraft.reserve_minutes / 60
        flight = Flight(
            *leg_id,
            origin=leg.origin,
            destination=leg.destination,
            departure=departure,
            arrival=departure + leg.minutes,
            distance_nm=problem.distance_nm(leg.origin, leg.destination),
            cost=0.0,
            seats=aircraft.seats,
            passengers=loads.passengers[leg_id],
            cargo_kg=loads.cargo_kg[leg_id],
            load_kg=loads.weight_kg(leg_id),
            payload_kg=None if leg.payload_kg == math.inf else leg.payload_kg,
            landing_fuel_minutes=fuel[leg_id].as_needed,
            full_tank_minutes=fuel[leg_id].from_full_tanks,
            latest_departure=latest[leg_id],
            least_fuel_kg=leg.fuel_kg + reserve_kg if aircraft.fuel_kg_per_hour else None,
        )
        yield priced(problem, flight)


def hand_out_seats(
    problem: Problem, groups: Sequence[Group], schedule: Schedule
) -> Iterator[tuple[str, Journey, int]]:
    """How many of which request take each journey."""
    published: Counter[tuple[str, tuple[LegId | None, ...], bool]] = Counter()
    if kept := problem.keep:
        now = counterparts(kept, lay_out_legs(problem, schedule.routes), schedule.departures)
        for (request_id, legs, is_cargo), count in sizes_of(kept.travellers).items():
            published[request_id, tuple(map(now.get, legs)), is_cargo] += count
    unseated = []
    for group, waiting in zip(groups, schedule.waiting(groups), strict=True):
        unseated.append(group.requests - group.waiting_members(waiting))
    free = dict(sorted(schedule.seated.items()))
    for only_published in (True, False):
        for journey in free:
            for request_id, left in unseated[journey.group].items():
                had = published[request_id, journey.legs, groups[journey.group].trip.is_cargo]
                claim = min(left, had) if only_published else left
                seats = min(claim, free[journey])
                free[journey] -= seats
                unseated[journey.group][request_id] -= seats
                yield request_id, journey, seats


def landing_fuel(problem: Problem, legs: Mapping[LegId, Leg]) -> dict[LegId, Fuel]:
    """Give each leg's fuel on landing, if the aircraft took what it needs and if it filled up."""
    fuel: dict[LegId, Fuel] = {}
    for name, stretch, used in _stretches(problem, legs):
        aircraft = problem.network.aircraft[name]
        burns = [60 * legs[leg_id].block_nm / aircraft.speed_kt for leg_id in stretch]
        full = 60 * (aircraft.range_nm - used) / aircraft.speed_kt
        onward = 60 * legs[stretch[-1]].onward_nm / aircraft.speed_kt
        needed = min(sum(burns) + onward + aircraft.reserve_minutes, full)
        for leg_id, burn in zip(stretch, burns, strict=True):
            needed, full = needed - burn, full - burn
            fuel[leg_id] = Fuel(round(needed, 6), round(full, 6))
    return fuel


def _stretches(
    problem: Problem, legs: Mapping[LegId, Leg]
) -> Iterator[tuple[str, list[LegId], float]]:
    """Give each run of legs up to a refuelling, its aircraft, and the miles of fuel used before."""
    stretch: list[LegId] = []
    for (name, number), leg in legs.items():
        stretch.append((name, number))
        if leg.refuels or (name, number + 1) not in legs:
            lacking = fuel_lacking_nm(problem, problem.network.aircraft[name])
            yield name, stretch, lacking if stretch[0][1] == 1 else 0.0
            stretch = []


def latest_departures(
    problem: Problem, groups: Sequence[Group], schedule: Schedule, legs: Mapping[LegId, Leg]
) -> dict[LegId, int]:
    """How late each leg may leave if the later ones wait for it.

    That keeps daylight, opening hours, the duty from the planned first take-off, windows and
    connections, and the ground time from the planned landing. It takes no account of separation,
    nor of the length of journeys.
    """
    latest = {leg_id: leg.latest for leg_id, leg in legs.items()}
    lags = [(a, b, legs[b].offset - legs[a].offset) for a, b in pairwise(legs) if a[0] == b[0]]

    def land_by(leg_id: LegId, minute: int) -> None:
        latest[leg_id] = min(latest[leg_id], minute - legs[leg_id].minutes)

    for before, after, _ in lags:
        latest[after] = min(latest[after], schedule.departures[before] + legs[before].longest_gap)
    for name, route in schedule.routes.items():
        duty = start_state(problem, problem.network.aircraft[name]).longest_duty
        land_by((name, len(route) - 1), schedule.departures[name, 1] + duty)
    for group, rides in schedule.seated:
        trip, first = groups[group].trip, rides[0].boarding
        latest[first] = min(latest[first], trip.pickup.latest)
        land_by(rides[-1].alighting, trip.landing.latest)
        for a, b in pairwise(rides):
            lag = legs[a.alighting].minutes + problem.rules.transfer_minutes
            lags.append((a.alighting, b.boarding, lag))
    for before, after, lag in sorted(lags, key=lambda gap: -schedule.departures[gap[0]]):
        latest[before] = min(latest[before], last_clear(legs[after].barred, latest[after]) - lag)
    return {leg_id: last_clear(legs[leg_id].barred, minute) for leg_id, minute in latest.items()}
