"""The legs of fixed routes, with the span in which each can leave."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from unhas_pipeline.domain.plan import LegId, Route
from unhas_pipeline.domain.problem import Problem


@dataclass(frozen=True)
class Leg:
    """A leg whose departure is still open."""

    origin: str
    destination: str
    seats: int
    minutes: int
    earliest: int
    latest: int


def lay_out_legs(problem: Problem, routes: Mapping[str, Route]) -> dict[LegId, Leg]:
    """Every leg, in order of aircraft and number."""
    legs = {}
    for name in sorted(routes):
        aircraft, pairs = problem.network.aircraft[name], list(pairwise(routes[name]))
        minutes = [aircraft.flight_minutes(problem.distance_nm(*pair)) for pair in pairs]
        on_ground = sum(problem.turnaround(stop) for stop in routes[name][1:-1])
        clock = problem.rules.day_opens
        slack = problem.rules.day_closes - clock - sum(minutes) - on_ground
        for number, ((origin, destination), airborne) in enumerate(
            zip(pairs, minutes, strict=True)
        ):
            leg = Leg(origin, destination, aircraft.seats, airborne, clock, clock + slack)
            legs[name, number + 1] = leg
            clock += airborne + problem.turnaround(destination)
    return legs
