"""Tiny seeded days on coarse grids, so that windows, ranges and seats are often met exactly.

Airports stand 60 nm apart and aircraft fly 120 or 240 kt, so legs take whole quarters of an hour.
Every restriction is drawn by itself, so several come at once.
"""

import random
from datetime import timedelta

from tests.cases import DAY, aircraft, airport, problem, request
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.rules import Rules

STEP_NM = 60 * (1 - 1e-9)
"""A hair short, so that rounding never decides whether a limit is met."""
SPOTS = [(-1, 0), (0, 0), (1, 0), (2, 0), (3, 0), (0, 1)]


def grid_day(seed):
    draw = random.Random(seed)
    places = [
        airport(
            f"P{n}",
            east * STEP_NM,
            north * STEP_NM,
            runway_m=1000 if n < 2 else draw.choice((999, 1000, 1000)),
            refuel=draw.random() < 0.3,
            turnaround_minutes=draw.choice((None, None, 0, 30)),
        )
        for n, (east, north) in enumerate(draw.sample(SPOTS, draw.choice((2, 3, 3, 4))))
    ]
    codes = [place.code for place in places]
    planes = [
        aircraft(
            f"A{n}",
            speed_kt=draw.choice((120, 120, 240)),
            cost_per_nm=draw.choice((10, 10, 15)),
            seats=draw.randint(1, 3),
            range_nm=draw.choice((120, 240, 360, 1000)),
            runway_m=draw.choice((0, 1000)),
            hub=draw.choice(codes[:2]),
        )
        for n in range(draw.choice((1, 2, 2)))
    ]
    rules = Rules(
        day_closes=draw.choice((600, 720, 1080)),
        max_legs=draw.choice((2, 3, 4, 4)),
        max_hub_passes=draw.choice((0, 1, 1)),
        max_landings=draw.choice((1, 2, 2)),
        turnaround_minutes=draw.choice((30, 60)),
        transfer_minutes=draw.choice((0, 30, 60)),
        max_transfers=draw.choice((0, 1, 1, 2)),
        separation_minutes=draw.choice((0, 15, 30)),
        daily_budget=draw.choice((None, None, None, 2400.0, 4800.0)),
    )
    return problem(
        *(_booking(draw, n, codes) for n in range(draw.randint(1, 3))),
        fleet=planes,
        airports=places,
        network={"closed_legs": frozenset([tuple(draw.sample(codes, 2))] * (draw.random() < 0.2))},
        rules=rules,
        weights={plane.name: draw.choice((0.5, 1, 1)) for plane in planes},
        overrides=Overrides(
            transfer_airports=draw.choice((None, None, None, frozenset(codes[:1])))
        ),
    )


def _booking(draw, number, codes):
    leaves = draw.randrange(360, 540, 30)
    lands, width = leaves + draw.choice((15, 30, 30, 60, 120)), draw.choice((0, 30, 60, 60))
    return request(
        *draw.sample(codes, 2),
        draw.randint(1, 3),
        request_id=f"R{number}",
        pickup=_window(draw, leaves, width),
        delivery=_window(draw, lands, width),
        priority=draw.choice((*Priority, Priority.NORMAL, Priority.NORMAL)),
        requested_day=DAY - timedelta(draw.random() < 0.2),
        spill_penalty=draw.choice((0.0, 0.0, 0.0, 300.0)),
    )


def _window(draw, opens, width):
    ends = (Window(opens, opens + width), Window(0, opens + width), Window(opens))
    return draw.choice((*ends, ends[0], Window(), Window(), Window()))
