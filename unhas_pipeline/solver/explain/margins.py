"""What a captain checks on each leg: the fuel on landing, and the latest take-off."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.blackouts import last_clear
from unhas_pipeline.solver.day.groups import Group
from unhas_pipeline.solver.day.routes import Leg
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.starts import fuel_lacking_nm, start_state


class Fuel(NamedTuple):
    """The minutes left on landing."""

    as_needed: float
    from_full_tanks: float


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
