"""A plan under the field rules, written out by hand on the three-airport case.

With 10 minutes of overhead, WEST is 70 minutes away (69.41 unrounded) and EAST 100 (99.11). Six
passengers and two pieces of 50 kg go from WEST to EAST, changing from A to B at HUB.
"""

from dataclasses import replace

from tests.cases import EAST, HUB, WEST, aircraft, problem, request
from unhas_pipeline.domain.plan import Consignment, Flight, Party, Plan
from unhas_pipeline.domain.rules import Rules

FIELD = Rules(rules="field", timezone="UTC", day_opens=0, day_closes=1440)
"""In UTC, WEST is light from 06:05 to 17:10, HUB from 05:58 and EAST to 16:53."""
OVERHEAD_COST = 101 * 10 / 6
BOOKING = request("WEST", "EAST", 6, cargo_kg=100.0, pieces=2)
LEGS = (("A", 2), ("B", 1))


def day(a=None, b=None, west=None, hub=None, east=None, booking=None, rules=None, **changes):
    """The plan's day, with changes to an aircraft, an airport, the booking or the rules."""
    return problem(
        replace(BOOKING, **booking or {}),
        fleet=(aircraft("A", **a or {}), aircraft("B", **b or {})),
        airports=(
            replace(HUB, **hub or {}),
            replace(WEST, **west or {}),
            replace(EAST, **east or {}),
        ),
        rules=replace(FIELD, **rules or {}),
        **changes,
    )


def plan(first=400, overhead=10):
    """A flies from `first` for 200 minutes, and B from an hour later for 260."""
    west, east, extra = 60 + overhead, 90 + overhead, OVERHEAD_COST * overhead / 10
    back, on, home = first + 130, first + 260, first + 420
    flights = (
        Flight("A", 1, "HUB", "WEST", first, first + west, 100, 1000 + extra, 10, 0),
        Flight("A", 2, "WEST", "HUB", back, back + west, 100, 1000 + extra, 10, 6),
        Flight("B", 1, "HUB", "EAST", on, on + east, 150, 1500 + extra, 10, 6),
        Flight("B", 2, "EAST", "HUB", home, home + east, 150, 1500 + extra, 10, 0),
    )
    cargo = (Consignment("WEST-EAST", 2, LEGS),)
    return Plan(flights, (Party("WEST-EAST", 6, LEGS),), consignments=cargo)
