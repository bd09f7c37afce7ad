"""When each airport can be used, and where passengers may transfer."""

import math
from datetime import date

from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.sun import sun_times


def hours_of(airport: Airport, rules: Rules, day: date) -> tuple[int, int]:
    """The first and last minute at which an aircraft may take off or land."""
    opens, closes = max(rules.day_opens, airport.opens), min(rules.day_closes, airport.closes)
    if rules.in_the_field and rules.daylight:
        sunrise, sunset = sun_times(airport, day, rules.timezone)
        opens = max(opens, math.ceil(sunrise))
        closes = min(closes, math.floor(sunset - rules.sunset_margin_minutes))
    return opens, closes


def transfer_airports(problem: Problem) -> frozenset[str]:
    """Where the rules and the overrides allow a transfer."""
    network, chosen = problem.network, problem.overrides.transfer_airports
    hubs = {aircraft.hub for aircraft in network.fleet}
    allowed = network.transfer_places(problem.rules.in_the_field) - (network.evacuated - hubs)
    return allowed if chosen is None else allowed & chosen
