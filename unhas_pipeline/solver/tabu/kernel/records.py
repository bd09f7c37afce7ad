"""The memory layout of the compiled search.

Each record reaches compiled code as a single pointer, like a C struct. Arrays have the size of the
largest accepted input, and only their used part is ever read or copied. Aircraft, airports,
request groups and days are indices; times are minutes after midnight; legs count from 0.
"""

from typing import Any, NamedTuple

import numpy as np

from unhas_pipeline.domain.rules import (
    MAX_AIRCRAFT,
    MAX_AIRPORTS,
    MAX_HORIZON_DAYS,
    MAX_LEGS,
    MAX_REQUEST_GROUPS,
    MAX_TRANSFERS,
)

Record = Any
"""A NumPy record, whose fields compiled code reads as attributes."""

MAX_DAYS = MAX_HORIZON_DAYS + 1
MAX_GROUPS = MAX_REQUEST_GROUPS * MAX_DAYS
MAX_PARTIES = 4 * MAX_REQUEST_GROUPS
MAX_JOURNEYS = 64
MAX_RIDES = 256
MAX_CHANGES = 12
NEIGHBOURS = 8
FLEET_WORDS = (MAX_AIRCRAFT + 63) // 64
TABU_SLOTS = 4096
NOBODY = -1


def _record(**fields: Any) -> np.dtype[Any]:
    specs = [(name, *(s if isinstance(s, tuple) else (s,))) for name, s in fields.items()]
    return np.dtype(specs, align=True)


RULES = _record(
    day_opens="i8",
    day_closes="i8",
    max_legs="i8",
    max_hub_passes="i8",
    max_landings="i8",
    separation_minutes="i8",
    transfer_minutes="i8",
    max_transfers="i8",
    budget="f8",
)
AIRCRAFT = _record(
    hub="i2",
    seats="i2",
    speed_kt="f8",
    range_nm="f8",
    cost_per_nm="f8",
    weighted_per_nm="f8",
    kept_legs="i2",  # its route in the published plan that is to be kept
    kept_stops=("i2", MAX_LEGS + 1),
)
AIRPORT = _record(
    turnaround="i2",
    refuel="u1",
    transfers="u1",
    nearest=("i2", NEIGHBOURS),
)
GROUP = _record(
    origin="i2",
    destination="i2",
    passengers="i2",
    first_day="i2",
    last_day="i2",
    aircraft="i2",  # that every journey must use, or NOBODY
    has_windows="u1",
    pickup_from="i2",
    pickup_until="i2",
    delivery_from="i2",
    delivery_until="i2",
    urgency="i8",  # 0 for those who may wait; one of a higher rank outweighs all below
    spill_penalty="f8",
    fare="f8",  # a rough weighted cost of flying one of them
    top_price="f8",
)
CONDITIONS = _record(
    movable_count="i8",
    movable=("i2", MAX_AIRCRAFT),  # in service and not pinned
    is_movable=("u1", MAX_AIRCRAFT),
    wanted_count="i8",
    wanted=("i2", MAX_AIRPORTS),  # airports with passengers, hubs and fuel stops
    most_delayed="i8",
    can_land=("u1", (MAX_AIRCRAFT, MAX_AIRPORTS)),
    closed_leg=("u1", (MAX_AIRPORTS, MAX_AIRPORTS)),
)
INSTANCE = _record(
    day_count="i8",
    aircraft_count="i8",
    airport_count="i8",
    group_count="i8",
    fuel_stop_count="i8",
    has_closed_legs="u1",
    delay_price="f8",
    change_price="f8",
    rules=RULES,
    fleet=(AIRCRAFT, MAX_AIRCRAFT),
    airports=(AIRPORT, MAX_AIRPORTS),
    fuel_stops=("i2", MAX_AIRPORTS),
    groups=(GROUP, MAX_GROUPS),
    distance=("f8", (MAX_AIRPORTS, MAX_AIRPORTS)),
    conditions=(CONDITIONS, MAX_DAYS),
)

ROUTE = _record(
    cost="f8",
    value="f8",  # weighted cost, plus the price of changing a published route
    legs="i2",
    stops=("i2", MAX_LEGS + 1),
    free_seats=("i2", MAX_LEGS),
    minutes=("i2", MAX_LEGS),
    spacing=("i2", MAX_LEGS),  # least time from this leg's departure to the next one's
    earliest=("i2", MAX_LEGS),
    latest=("i2", MAX_LEGS),
    departure=("i2", MAX_LEGS),  # with separation; set only for accepted plans
)
RIDE = _record(aircraft="i2", first_leg="i1", last_leg="i1")
PARTY = _record(
    group="i2",
    passengers="i2",
    ride_count="i2",
    score="i2",  # while it is a journey on offer: lower is tried first
    rides=(RIDE, MAX_TRANSFERS + 1),
)
CONNECTION = _record(feeder="i2", feeder_leg="i2", onward="i2", onward_leg="i2")
TRAFFIC = _record(
    visitors=("u8", FLEET_WORDS),  # one bit per aircraft that lands here
    seats="i4",
    boarding="i2",
    alighting="i2",
)
DAY = _record(
    cost="f8",
    value="f8",
    delayed="i8",  # passengers of the day before who fly on this one
    delay_value="f8",
    party_count="i8",
    connection_count="i8",
    timed="u1",  # whether `earliest`, `latest` and `connections` reflect the parties
    routes=(ROUTE, MAX_AIRCRAFT),
    traffic=(TRAFFIC, MAX_AIRPORTS),
    parties=(PARTY, MAX_PARTIES),
    connections=(CONNECTION, MAX_PARTIES * MAX_TRANSFERS),
)
PLAN = _record(
    queue_length="i8",
    queue=("i2", 2 * MAX_GROUPS),  # groups with passengers waiting
    waiting=("i2", MAX_GROUPS),
    days=(DAY, MAX_DAYS),
)

SKETCH = _record(count="i8", stops=("i2", 3 * MAX_LEGS))  # a route's stops between its ends
CHANGE = _record(day="i2", aircraft="i2")
RIDES = _record(count="i8", rides=(RIDE, MAX_RIDES))
SLOTS = _record(
    due=("i2", 24 * 60 + 1),
    next_due=("i2", MAX_AIRCRAFT * MAX_LEGS),
    last_departure=("i2", MAX_AIRPORTS),
    previous_departure=("i2", MAX_AIRCRAFT * MAX_LEGS),
    last_arrival=("i2", MAX_AIRPORTS),
    previous_arrival=("i2", MAX_AIRCRAFT * MAX_LEGS),
    first_connection=("i2", MAX_AIRCRAFT * MAX_LEGS),
    next_connection=("i2", MAX_PARTIES * MAX_TRANSFERS),
)
WALKER = _record(
    random_state="u8",
    budget="i8",
    first_tolerance="f8",
    last_tolerance="f8",
    spill_target="i8",  # NOBODY on a stem
    spill_price="f8",
    first_day="i8",  # the days whose routes this walk sets out to change
    last_day="i8",
    demand=("i2", MAX_GROUPS),  # the passengers of each group whom this walk tries to fly
    work="i8",
    steps="i8",
    neighbours="i8",
    objective="f8",
    best_objective="f8",
    change_count="i8",
    changes=(CHANGE, MAX_CHANGES),
    reseated=("u1", MAX_DAYS),
    is_changed=("u1", MAX_AIRCRAFT),
    sketches=(SKETCH, 2),
    drawn=ROUTE,
    journey_count="i8",
    journeys=(PARTY, MAX_JOURNEYS + 1),
    ride_lists=(RIDES, MAX_TRANSFERS),
    slots=SLOTS,
    tabu_until=("i8", TABU_SLOTS),
    least_price=("f8", MAX_AIRPORTS),
    price=("f8", MAX_GROUPS),
    plan=PLAN,  # the neighbour being tried
    current=PLAN,
)

SCORE = _record(overdue="i8", spilled="i8", value="f8", transfers="i8", minutes="i8")


class Archive(NamedTuple):
    """The best plan that a walk has met at each spillage. The first axis is the slot."""

    scores: Any
    routes: Any
    parties: Any
    party_counts: Any


def blank(layout: np.dtype[Any]) -> Record:
    """A zeroed record."""
    return np.zeros(1, layout)[0]
