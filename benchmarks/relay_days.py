"""Seeded days on which it may pay to pass passengers from one aircraft to another.

Their shape is that of Lyu and Yu's instances of pickup and delivery with transshipments: four
aircraft at their own hubs on a square, a transfer airport on each side, and a few long trips that
cannot all be flown one after another.
"""

import math
import random
from dataclasses import replace

from benchmarks.networks import DAY, airport_at
from unhas_pipeline.domain.demand import Request, Window
from unhas_pipeline.domain.network import Aircraft, Airport, Network
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules

_KNOTS = 120
_REACH_NM = 240
"""Trips begin and end within this of the centre, each way. Hubs lie at half of it."""
_LONGEST_NM = 360
_OPENS = 6 * 60
_DUE = 12 * 60
_RULES = Rules(
    day_opens=_OPENS,
    max_legs=10,
    max_hub_passes=0,
    max_landings=1,
    turnaround_minutes=0,
    separation_minutes=0,
    transfer_minutes=0,
    max_transfers=2,
)


def relay_day(seed: int) -> Problem:
    """Draw a day. It may have no plan that flies everyone."""
    draw, half = random.Random(seed), _REACH_NM / 2
    corners = ((-half, -half), (half, -half), (half, half), (-half, half))
    sides = ((0, half), (half, 0), (0, -half), (-half, 0))
    hubs = [airport_at(f"H{n}", *place) for n, place in enumerate(corners)]
    meeting_points = [airport_at(f"T{n}", *place) for n, place in enumerate(sides)]
    fleet = tuple(
        Aircraft(f"A{n}", "Utility", _KNOTS, 10, 9, 2000, 0, hub.code) for n, hub in enumerate(hubs)
    )
    shortest_nm = draw.choice((120, 240))
    trips = [_trip(draw, n, shortest_nm) for n in range(draw.choice((3, 4, 5, 5)))]
    ends = [airport for _, airports in trips for airport in airports]
    return Problem(
        DAY,
        Network((*hubs, *meeting_points, *ends), fleet),
        tuple(request for request, _ in trips),
        replace(_RULES, day_closes=_DUE + draw.choice((0, 120, 240))),
        overrides=Overrides(transfer_airports=frozenset(a.code for a in meeting_points)),
    )


def _trip(draw: random.Random, number: int, shortest_nm: int) -> tuple[Request, list[Airport]]:
    while True:
        places = [[draw.uniform(-_REACH_NM, _REACH_NM) for _ in range(2)] for _ in range(2)]
        if shortest_nm <= (miles := math.dist(*places)) <= _LONGEST_NM:
            break
    ends = [airport_at(f"{end}{number}", *place) for end, place in zip("PD", places, strict=True)]
    origin, destination = (airport.code for airport in ends)
    pickup = Window(_OPENS + draw.choice((0, 0, 60, 120)), _DUE - round(60 * miles / _KNOTS))
    request = Request(f"{origin}-{destination}", DAY, origin, destination, 1)
    return replace(request, pickup=pickup, delivery=Window(latest=_DUE)), ends
