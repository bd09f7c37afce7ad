"""The checker's own distances and flight times."""

import math

from unhas_pipeline.domain.problem import Problem

SLACK = 1e-6
"""Room for the rounding differences between two formulas."""


def miles(problem: Problem, origin: str, destination: str) -> float:
    """Nautical miles between two airports, from the chord between them."""
    points = []
    for code in (origin, destination):
        airport = problem.network.airport[code]
        north, east = math.radians(airport.latitude), math.radians(airport.longitude)
        ring = math.cos(north)
        points.append((ring * math.cos(east), ring * math.sin(east), math.sin(north)))
    angle = 2 * math.asin(min(math.dist(*points) / 2, 1.0))
    return angle * problem.rules.earth_radius_km / 1.852


def minutes(distance_nm: float, speed_kt: float) -> range:
    """The whole minutes that a leg takes: one value, or two on the very edge of a minute."""
    exact = distance_nm / speed_kt * 60
    return range(math.ceil(exact - SLACK), math.ceil(exact + SLACK) + 1)
