"""Seeded days with every kind of restriction mixed in."""

import random
from dataclasses import replace
from datetime import timedelta

from tests.cases import DAY, aircraft, airport, problem, request
from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start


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
    day = problem(
        *(_booking(draw, n, codes) for n in range(requests)),
        fleet=planes,
        airports=places,
        network={"closed_legs": frozenset([tuple(draw.sample(codes, 2))] * draw.randint(0, 1))},
        rules=rules,
        weights={plane.name: draw.uniform(0.3, 1.5) for plane in planes},
    )
    return unhurried_if_several(day)


def random_field_day(seed, airports, fleet, requests, max_legs=6):
    """A random day under the field rules, with cargo, closures and an aircraft under way."""
    day, draw = random_day(seed, airports, fleet, requests, max_legs), random.Random(f"field{seed}")
    codes = list(day.network.airport)
    network = replace(
        day.network,
        airports=tuple(_field_airport(draw, place) for place in day.network.airports),
        fleet=tuple(_field_aircraft(draw, plane) for plane in day.network.fleet),
        closed_to_types=frozenset({(draw.choice(codes[2:]), "Plane")}),
        unserved=frozenset(draw.sample(codes[2:], draw.random() < 0.3)),
    )
    rules = replace(
        day.rules,
        rules="field",
        timezone="UTC",
        day_opens=0,
        day_closes=MINUTES_PER_DAY,
        sunset_margin_minutes=draw.choice((60, 60, 240)),
        max_block_hours=draw.choice((4, 8)),
        max_duty_hours=draw.choice((7, 12)),
        max_detour_minutes=draw.choice((90, 240)),
        evacuation_slack_minutes=30,
    )
    start = Start(draw.choice(codes), 540, block_minutes=80, duty_from=400)
    return replace(
        day,
        network=network,
        requests=tuple(_with_cargo(draw, booking) for booking in day.requests),
        rules=rules,
        unserved_next=frozenset({draw.choice(codes[2:])}),
        starts={"A0": start} if draw.random() < 0.3 else {},
    )


def unhurried_if_several(day):
    """Evacuations that compete have no one right deadline, so give them a day's slack."""
    if sum(booking.priority == Priority.EVACUATION for booking in day.requests) < 2:
        return day
    return replace(day, rules=replace(day.rules, evacuation_slack_minutes=MINUTES_PER_DAY))


def _field_airport(draw, place):
    return replace(
        place,
        transfers=draw.choice((None, None, True, False)),
        opens=draw.choice((0, 0, 0, 510)),
        closes=draw.choice((1440, 1440, 1440, 840)),
    )


def _field_aircraft(draw, plane):
    return replace(
        plane,
        type=draw.choice(("Plane", "Helicopter")),
        overhead_minutes=draw.choice((5, 10, 15)),
        reserve_minutes=draw.choice((20, 30, 45)),
        payload_kg=draw.choice((None, plane.seats * draw.uniform(70, 130))),
        useful_load_kg=draw.choice((None, plane.seats * draw.uniform(110, 180))),
        fuel_kg_per_hour=plane.seats * draw.uniform(10, 25),
    )


def _with_cargo(draw, booking):
    if draw.random() < 0.65:
        return booking
    return replace(
        booking,
        passengers=draw.choice((0, booking.passengers)),
        cargo_kg=draw.uniform(20, 900),
        pieces=draw.randint(1, 6),
        priority=draw.choice((booking.priority, booking.priority, Priority.HIGH)),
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
