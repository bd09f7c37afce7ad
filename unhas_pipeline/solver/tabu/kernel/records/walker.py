"""One walk's own memory."""

from typing import Annotated

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.rules import MAX_AIRCRAFT, MAX_AIRPORTS, MAX_LEGS, MAX_TRANSFERS
from unhas_pipeline.solver.tabu.kernel.records.base import (
    Array,
    Bits,
    Flag,
    Long,
    Real,
    Record,
    Short,
    Tiny,
)
from unhas_pipeline.solver.tabu.kernel.records.instance import MAX_DAYS, MAX_GROUPS
from unhas_pipeline.solver.tabu.kernel.records.plan import (
    MAX_CONNECTIONS,
    MAX_PARTIES,
    PartyRecord,
    PlanRecord,
    RideRecord,
    Tour,
)

MAX_JOURNEYS = 64
MAX_WANTED = 2
"""For how many of a waiting group's journeys others are asked to move."""
MAX_RIDES = 256
MAX_CHANGES = 12
TABU_SLOTS = 4096
MEMORY_SLOTS = 1 << 17

_ByFlight = Annotated[Array[Short], MAX_AIRCRAFT * MAX_LEGS]


class Movable(Record):
    """The aircraft whose routes a walk may change on a day."""

    count: Long
    aircraft: Annotated[Array[Short], MAX_AIRCRAFT]
    has: Annotated[Array[Flag], MAX_AIRCRAFT]


class Goal(Record):
    """What a walk sets out to do."""

    budget: Long
    first_tolerance: Real
    last_tolerance: Real
    spill_target: Long
    """NOBODY on a stem."""
    first_day: Long
    last_day: Long
    """The days whose routes it is to change."""
    movable: Annotated[Array[Movable], MAX_DAYS]
    demand: Annotated[Array[Short], MAX_GROUPS]
    """The passengers of each group whom it tries to fly."""


class Sketch(Record):
    """A route's stops between its ends."""

    count: Long
    stops: Annotated[Array[Short], 3 * MAX_LEGS]


class RouteChange(Record):
    """A route that the neighbour has redrawn."""

    day: Short
    aircraft: Short


class Rides(Record):
    """A list of rides."""

    count: Long
    rides: Annotated[Array[RideRecord], MAX_RIDES]


class Slots(Record):
    """The chained lists of the quick timetable."""

    due: Annotated[Array[Short], MINUTES_PER_DAY + 1]
    next_due: _ByFlight
    last_departure: Annotated[Array[Short], MAX_AIRPORTS]
    previous_departure: _ByFlight
    last_arrival: Annotated[Array[Short], MAX_AIRPORTS]
    previous_arrival: _ByFlight
    first_connection: _ByFlight
    next_connection: Annotated[Array[Short], MAX_CONNECTIONS]


class Easing(Record):
    """Take-offs as they are put off to shorten journeys."""

    time: _ByFlight
    room: _ByFlight
    pull: _ByFlight
    """The passengers whose journey starts with a leg, less those whose journey ends with it."""


class Scratch(Record):
    """Working space, which holds nothing from one neighbour to the next."""

    is_changed: Annotated[Array[Flag], MAX_AIRCRAFT]
    sketches: Annotated[Array[Sketch], 3]
    drawn: Tour
    lifted_count: Long
    lifted: Annotated[Array[PartyRecord], MAX_PARTIES]
    """The parties that were on changed routes."""
    lifted_day: Annotated[Array[Tiny], MAX_PARTIES]
    wanted: Annotated[Array[PartyRecord], MAX_WANTED]
    journey_count: Long
    journeys: Annotated[Array[PartyRecord], MAX_JOURNEYS + 1]
    ride_lists: Annotated[Array[Rides], MAX_TRANSFERS]
    slots: Slots
    easing: Easing


class Tabu(Record):
    """The routes lately given up, and the aspiration level."""

    steps: Long
    best_objective: Real
    until: Annotated[Array[Long], TABU_SLOTS]


class WaitingPrices(Record):
    """What a waiting passenger costs the walk."""

    of_spill: Real
    least_at: Annotated[Array[Real], MAX_AIRPORTS]
    of_group: Annotated[Array[Real], MAX_GROUPS]


class Walker(Record):
    """A walk in progress."""

    random_state: Bits
    work: Long
    neighbours: Long
    objective: Real
    change_count: Long
    changes: Annotated[Array[RouteChange], MAX_CHANGES]
    reseated: Annotated[Array[Flag], MAX_DAYS]
    has_timetable: Flag
    """Whether the first day has a timetable. A start without one gets it when the day
    first changes.
    """
    goal: Goal
    scratch: Scratch
    tabu: Tabu
    failures: Annotated[Array[Tiny], MEMORY_SLOTS]
    """How often in a row a change of routes could not be seated, by its hash."""
    prices: WaitingPrices
    plan: PlanRecord
    """The neighbour being tried."""
    current: PlanRecord
