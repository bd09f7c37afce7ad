"""Seeded networks that are unlike the sample, so that nothing is fitted to it."""

import math
import random
from dataclasses import dataclass, replace
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import KM_PER_NM, Aircraft, Airport, Network
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules, RuleSet

DAY = date(2030, 1, 7)
_FIELD_RULES = Rules(day_opens=0, day_closes=24 * 60, rules="field")
_TYPES = (
    # type, knots, cost a mile, seats, range, runway
    ("Utility", 170, 9.0, 12, 900, 700),
    ("Helicopter", 125, 30.0, 19, 380, 0),
    ("Regional", 240, 21.0, 44, 950, 1400),
    ("Utility", 170, 10.0, 12, 900, 700),
    ("Commuter", 210, 12.5, 18, 800, 1000),
)


@dataclass(frozen=True)
class Shape:
    """The kind of network to draw."""

    aircraft: int
    airports: int
    requests: int
    hubs: int
    cross_traffic: float = 0.1
    """The share of requests that touch no hub."""
    range_share: float = 1.0
    """Scales every aircraft's range."""


SHAPES = {
    "small": Shape(6, 14, 16, hubs=1),
    "several hubs": Shape(18, 48, 42, hubs=4),
    "short ranges": Shape(15, 36, 32, hubs=2, range_share=0.45),
    "cross traffic": Shape(15, 26, 36, hubs=2, cross_traffic=0.6),
}


def scaled(times: int) -> Shape:
    """A multiple of a 15-aircraft operation."""
    return Shape(15 * times, 30 * times, 40 * times, hubs=1 + times)


def generate(shape: Shape, seed: int = 0, rules: RuleSet = "thesis") -> Problem:
    """Draw a day. Hubs stand on a grid 200 nm apart, with strips scattered around each."""
    draw = random.Random(seed)
    columns = math.ceil(math.sqrt(shape.hubs))
    hubs = [_hub(n, *divmod(n, columns)) for n in range(shape.hubs)]
    strips = [_strip(draw, n, hubs[n % shape.hubs]) for n in range(shape.airports - shape.hubs)]
    fleet = tuple(
        _aircraft(draw, n, hubs[n // len(_TYPES) % shape.hubs], shape)
        for n in range(shape.aircraft)
    )
    requests: dict[str, Request] = {}
    while len(requests) < shape.requests:
        origin, destination = draw.sample(_route(draw, shape, hubs, strips), 2)
        largest = 3 + min(origin.runway_m, destination.runway_m, 2000) // 65
        name = f"{origin.code}-{destination.code}"
        passengers = round(draw.triangular(1, largest + 4, 1))
        requests[name] = Request(name, DAY, origin.code, destination.code, passengers)
    in_force = Rules() if rules == "thesis" else _FIELD_RULES
    return Problem(DAY, Network((*hubs, *strips), fleet), tuple(requests.values()), in_force)


def airport_at(code: str, east_nm: float, north_nm: float) -> Airport:
    """An airport that takes any aircraft, near where the equator meets the prime meridian."""
    degrees = math.degrees(KM_PER_NM / Rules.earth_radius_km)
    return Airport(code, code, north_nm * degrees, east_nm * degrees, 3000, refuel=False)


def _hub(number: int, row: int, column: int) -> Airport:
    return Airport(f"H{number}", f"Hub {number}", 3.3 * row, 20 + 3.3 * column, 3000, refuel=True)


def _strip(draw: random.Random, number: int, hub: Airport) -> Airport:
    runway = draw.choice((30, 800, 800, 1100, 1100, 1600, 2200))
    reach = draw.uniform(0.4, 1.3 if runway < 100 else 3.0)
    bearing = draw.uniform(0, 2 * math.pi)
    return Airport(
        f"S{number}",
        f"Strip {number}",
        round(hub.latitude + reach * math.sin(bearing), 4),
        round(hub.longitude + reach * math.cos(bearing), 4),
        runway,
        refuel=runway > 1000 and draw.random() < 0.4,
    )


def _aircraft(draw: random.Random, number: int, hub: Airport, shape: Shape) -> Aircraft:
    kind, knots, cost, seats, range_nm, runway = _TYPES[number % len(_TYPES)]
    cost = round(cost * draw.uniform(0.92, 1.08), 1)
    range_nm = round(range_nm * shape.range_share)
    plain = Aircraft(f"{kind} {number}", kind, knots, cost, seats, range_nm, runway, hub.code, 60)
    # Full seats go with two thirds of the fuel.
    payload, per_hour = 110.0 * seats, 14.0 * seats
    useful = 100 * seats + per_hour * range_nm / knots * 2 / 3
    return replace(plain, payload_kg=payload, useful_load_kg=useful, fuel_kg_per_hour=per_hour)


def _route(
    draw: random.Random, shape: Shape, hubs: list[Airport], strips: list[Airport]
) -> list[Airport]:
    region = draw.randrange(shape.hubs)
    own = strips[region :: shape.hubs]
    if draw.random() < shape.cross_traffic:
        return draw.sample(own, 2)
    if draw.random() < 0.2:
        own = strips[(region + 1) % shape.hubs :: shape.hubs]
    return [hubs[region], draw.choice(own)]
