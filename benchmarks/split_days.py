"""Seeded days of the split-delivery problem: one hub, one kind of aircraft, and one trip each."""

import math
import random

from benchmarks.networks import DAY, airport_at
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Network
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules

_SEATS, _STRIPS = 40, 30
LOADS = {"light loads": (4, 12), "mixed loads": (4, 36), "heavy loads": (28, 36)}
"""The fewest and the most passengers of a request."""
_RULES = Rules(
    max_legs=10,
    max_hub_passes=0,
    max_landings=1,
    turnaround_minutes=0,
    separation_minutes=0,
    max_transfers=0,
)


def split_day(loads: tuple[int, int]) -> Problem:
    """Draw a day on which only seats are scarce, with two aircraft to spare."""
    draw = random.Random(0)
    airports = [
        airport_at(f"S{n}", draw.uniform(-150, 150), draw.uniform(-150, 150))
        for n in range(_STRIPS)
    ]
    requests = tuple(
        Request(f"H-{strip.code}", DAY, "H", strip.code, draw.randint(*loads)) for strip in airports
    )
    needed = math.ceil(sum(request.passengers for request in requests) / _SEATS)
    fleet = (
        Aircraft(f"A{n}", "Regional", 300, 10, _SEATS, 4000, 0, "H") for n in range(needed + 2)
    )
    return Problem(DAY, Network((airport_at("H", 0, 0), *airports), tuple(fleet)), requests, _RULES)
