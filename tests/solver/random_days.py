"""Seeded days with every kind of restriction mixed in."""

import random
from dataclasses import replace
from datetime import timedelta

from tests.cases import DAY, aircraft, airport, problem, request
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.rules import Rules


def random_day(seed, airports, fleet, requests, max_legs=6):
    draw = random.Random(seed)
    places = [
        airport(
            f"P{n}",
            draw.uniform(-130, 130),
            draw.uniform(-130, 130),
            runway_m=2000 if n < 2 else draw.choice((500, 2000, 2000)),
            refuel=draw.random() < 0.3,
            turnaround_minutes=draw.choice((None, None, 20, 90)),
        )
        for n in range(airports)
    ]
    codes = [place.code for place in places]
    planes = [
        aircraft(
            f"A{n}",
            speed_kt=draw.uniform(110, 220),
            cost_per_nm=draw.uniform(8, 30),
            seats=draw.randint(5, 20),
            range_nm=draw.choice((300, 500, 1000)),
            runway_m=draw.choice((100, 1000)),
            hub=draw.choice(codes[:2]),
        )
        for n in range(fleet)
    ]
    rules = Rules(
        max_legs=max_legs,
        max_transfers=draw.choice((0, 1, 1, 2)),
        separation_minutes=draw.choice((6, 6, 30)),
        daily_budget=draw.choice((None, None, None, 5000.0 * fleet)),
    )
    return problem(
        *(_booking(draw, n, codes) for n in range(requests)),
        fleet=planes,
        airports=places,
        network={"closed_legs": frozenset([tuple(draw.sample(codes, 2))] * draw.randint(0, 1))},
        rules=rules,
        weights={plane.name: draw.uniform(0.3, 1.5) for plane in planes},
    )


def _booking(draw, number, codes):
    booking = request(*draw.sample(codes, 2), draw.randint(1, 14), request_id=f"R{number}")
    opens = draw.randrange(360, 800)
    changes = [
        {"pickup": Window(opens, opens + 120)},
        {"delivery": Window(opens, opens + 240)},
        {"priority": Priority.EVACUATION},
        {"requested_day": DAY - timedelta(1)},
        {"spill_penalty": 300.0},
        *[{}] * 5,
    ]
    return replace(booking, **draw.choice(changes))
