"""Each aircraft's start state as numbers, and its way home if it starts elsewhere."""

from typing import NamedTuple

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.solver.day.legs import leg_tables


class StartState(NamedTuple):
    """Where and when an aircraft starts, and what it has left."""

    place: int
    ready: int
    fuel_used_nm: float


def start_state(problem: Problem, aircraft: Aircraft) -> StartState:
    """An aircraft's start state."""
    start = problem.start(aircraft)
    return StartState(
        place=leg_tables(problem).index[start.place],
        ready=start.ready,
        fuel_used_nm=start.fuel_used_minutes * aircraft.speed_kt / 60,
    )
