"""Tiny seeded days on coarse grids, so that windows, ranges and seats are often met exactly.

Airports stand 60 nm apart and aircraft fly 120 or 240 kt, so legs take whole quarters of an hour.
Every restriction is drawn by itself, so several come at once.
"""

import math
import random
from dataclasses import replace
from datetime import timedelta

from tests.cases import DAY, aircraft, airport, problem, request
from tests.solver.random_days import unhurried_if_several
from unhas_pipeline.domain.demand import Priority, Window
from unhas_pipeline.domain.network import Outage, Shutdown, StripLimit
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.sun import sun_times

STEP_NM = 60 * (1 - 1e-9)
"""A hair short, so that rounding never decides whether a limit is met."""
SPOTS = [(-1, 0), (0, 0), (1, 0), (2, 0), (3, 0), (0, 1)]


def grid_day(seed):
    return unhurried_if_several(_plain_day(seed))


def field_day(seed):
    """Four in five are under the field rules; all may have what binds under both sets.

    Overheads are quarters of an hour, and a quarter burns 25 or 50 kg, so the grid still holds.
    """
    draw = random.Random(f"field{seed}")
    day = _relay_day(draw) if draw.random() < 0.3 else _roomy_day(draw)
    codes = list(day.network.airport)
    network = replace(
        day.network,
        airports=tuple(_field_airport(draw, place) for place in day.network.airports),
        fleet=tuple(_field_aircraft(draw, plane) for plane in day.network.fleet),
        closed_to_types=frozenset((code, "Plane") for code in codes if draw.random() < 0.06),
        unserved=frozenset(code for code in codes[2:] if draw.random() < 0.12),
    )
    day = replace(
        day,
        network=network,
        requests=tuple(_field_booking(draw, booking) for booking in day.requests),
        rules=_field_rules(draw, day),
        unserved_next=frozenset(draw.sample(codes, draw.random() < 0.5)),
        starts={a.name: _start(draw, network, a) for a in network.fleet if draw.random() < 0.15},
    )
    return unhurried_if_several(day)


def troubled_day(seed):
    """With outages and closures of some hours, and bookings that stay together."""
    draw = random.Random(f"troubled{seed}")
    day = field_day(draw.random())

    def span():
        begins = draw.randrange(360, 660, 30)
        return begins, begins + draw.choice((30, 60, 120, 600))

    network = replace(
        day.network,
        outages=tuple(Outage(a.name, *span()) for a in day.network.fleet if draw.random() < 0.4),
        shutdowns=tuple(
            Shutdown(code, *span(), draw.choice((None, None, frozenset(["Plane"]))))
            for code in day.network.airport
            if draw.random() < 0.3
        ),
    )
    trips = [(r.origin, r.destination) for r in day.requests]  # the oracle knows no queue
    requests = tuple(
        replace(r, together=trips.count(trip) == 1 and draw.random() < 0.5)
        for r, trip in zip(day.requests, trips, strict=True)
    )
    return replace(day, network=network, requests=requests)


def priced_day(seed):
    """With fuel, fees, prices for passengers' time, marks, strip limits and promises."""
    draw = random.Random(f"priced{seed}")
    day = field_day(draw.random())
    network = replace(
        day.network,
        airports=tuple(
            replace(a, landing_fee=draw.choice((0, 0, 400))) for a in day.network.airports
        ),
        fleet=tuple(
            replace(a, fuel_cost_per_hour=draw.choice((0, 900))) for a in day.network.fleet
        ),
        strip_limits=tuple(
            StripLimit(code, draw.choice((100, 200)), draw.choice((None, frozenset(["Plane"]))))
            for code in day.network.airport
            if draw.random() < 0.2
        ),
    )
    rules = replace(
        day.rules,
        hour_price=draw.choice((0, 25, 600)),
        transfer_price=draw.choice((0, 25, 900)),
        time_step_minutes=draw.choice((1, 5, 10, 20)),
    )
    requests = tuple(replace(r, confirmed=draw.random() < 0.3) for r in day.requests)
    return replace(day, network=network, rules=rules, requests=requests)


def guarded_day(seed):
    """With limits on the time on the ground, and two countries."""
    draw = random.Random(f"guarded{seed}")
    day = draw.choice((grid_day, field_day, troubled_day, priced_day))(draw.random())
    countries = draw.choice((("",), ("North", "North", "South")))
    airports = tuple(
        replace(
            a,
            max_ground_minutes=draw.choice(
                (None, *(day.turnaround(a.code) + n for n in (0, 15, 45)))
            ),
            country=draw.choice(countries),
            customs=draw.random() < 0.7,
        )
        for a in day.network.airports
    )
    return replace(day, network=replace(day.network, airports=airports))


def _plain_day(seed):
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


def _roomy_day(draw):
    day = _plain_day(draw.random())
    return replace(day, rules=replace(day.rules, max_legs=draw.choice((3, 4, 4))))


def _relay_day(draw):
    """Two aircraft fly one trip each from P0, so the first request needs a transfer there."""
    day = _plain_day(draw.random())
    while len(day.network.fleet) < 2 or len(day.network.airports) < 3:
        day = _plain_day(draw.random())
    fleet = tuple(replace(plane, hub="P0", runway_m=0, speed_kt=240) for plane in day.network.fleet)
    first = replace(day.requests[0], origin="P1", destination="P2", delivery=Window())
    return replace(
        day,
        network=replace(day.network, fleet=fleet),
        requests=(first, *day.requests[1:]),
        rules=replace(day.rules, max_legs=2, max_transfers=1),
    )


def _field_rules(draw, day):
    """The margin often ends the first airport's daylight at a time on the grid."""
    zone, in_the_field = draw.choice(("UTC", "UTC", "Etc/GMT-1")), draw.random() < 0.8
    sunset = math.floor(sun_times(day.network.airports[0], DAY, zone)[1])
    return replace(
        day.rules,
        rules="field" if in_the_field else "thesis",
        timezone=zone,
        day_opens=draw.choice((0, 360, 360)),
        day_closes=draw.choice((720, 1080, 1440)),
        daily_budget=draw.choice((None,) * 5 + (4800.0,)),
        sunset_margin_minutes=draw.choice((60, 60, 60, sunset - 570, sunset - 660)),
        passenger_kg=draw.choice((100.0, 100.0, 50.0)),
        max_block_hours=draw.choice((1.5, 2, 3, 8, 8, 8, 8)),
        max_duty_hours=draw.choice((2, 2.5, 3, 4, 12, 12, 12)),
        max_detour_minutes=draw.choice((10, 25, 40, 85, 85, 240, 240, 240)),
        evacuation_slack_minutes=draw.choice((0, 15, 30, 60)),
    )


def _field_airport(draw, place):
    return replace(
        place,
        transfers=draw.choice((None, None, True, False)),
        opens=draw.choice((0,) * 8 + (420, 480)),
        closes=draw.choice((1440,) * 10 + (510, 600)),
    )


def _field_aircraft(draw, plane):
    return replace(
        plane,
        type=draw.choice(("Plane", "Helicopter")),
        range_nm=plane.speed_kt * draw.choice((1.5, 2, 3, 8, 8, 8, 8)),
        overhead_minutes=draw.choice((0, 15, 15)),
        reserve_minutes=draw.choice((0, 30, 30)),
        payload_kg=draw.choice((None, None, 100.0, 200.0, 250.0)),
        useful_load_kg=draw.choice((None, 300.0, 400.0, 500.0, 600.0)),
        fuel_kg_per_hour=draw.choice((None, 100.0, 100.0, 200.0)),
    )


def _field_booking(draw, booking):
    if draw.random() < 0.6:
        booking = replace(booking, pickup=Window(), delivery=Window())
    if draw.random() < 0.6:
        return booking
    pieces = draw.randint(1, 3)
    return replace(
        booking,
        requested_day=DAY,
        passengers=draw.choice((0, 1)),
        cargo_kg=pieces * draw.choice((50.0, 100.0)),
        pieces=pieces,
    )


def _start(draw, network, plane):
    place, ready = draw.choice(network.airports), draw.choice((0, 420, 480))
    if not ready:
        return Start(place.code)
    refuelled = place.refuel or place.code == plane.hub
    return Start(place.code, ready, 0.0 if refuelled else 30.0, 30, ready - 60)
