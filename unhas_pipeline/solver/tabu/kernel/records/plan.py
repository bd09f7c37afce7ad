"""A plan as the search holds it."""

from typing import Annotated, Any, NamedTuple

from unhas_pipeline.domain.rules import (
    MAX_AIRCRAFT,
    MAX_AIRPORTS,
    MAX_LEGS,
    MAX_REQUEST_GROUPS,
    MAX_TRANSFERS,
)
from unhas_pipeline.solver.tabu.kernel.records.base import (
    Array,
    Bits,
    Flag,
    Long,
    Medium,
    Real,
    Record,
    Short,
    Tiny,
)
from unhas_pipeline.solver.tabu.kernel.records.instance import MAX_DAYS, MAX_GROUPS

MAX_PARTIES = 4 * MAX_REQUEST_GROUPS
MAX_CONNECTIONS = MAX_PARTIES * (MAX_TRANSFERS + 1) + MAX_AIRCRAFT
FLEET_WORDS = (MAX_AIRCRAFT + 63) // 64

ByLeg = Annotated[Array[Short], MAX_LEGS]


class Tour(Record):
    """An aircraft's route on one day."""

    cost: Real
    value: Real
    """Weighted cost, plus the price of changing a published route."""
    key: Long
    """A hash of its day, its stops and the kind of aircraft."""
    free_kg: Annotated[Array[Real], MAX_LEGS]
    legs: Short
    is_tight: Flag
    """Whether any of its stops limits the time on the ground. Only then is `longest` set."""
    stops: Annotated[Array[Short], MAX_LEGS + 1]
    free_seats: ByLeg
    pieces: ByLeg
    minutes: ByLeg
    spacing: ByLeg
    """The least time from this leg's departure to the next one's."""
    longest: ByLeg
    """The most minutes from each take-off to the next."""
    opens: ByLeg
    shuts: ByLeg
    """The span of the take-off with nobody on board."""
    earliest: ByLeg
    latest: ByLeg
    departure: ByLeg
    """The take-offs with separation. They are set only for accepted plans."""


class RideRecord(Record):
    """A run of legs on one aircraft."""

    aircraft: Short
    first_leg: Tiny
    last_leg: Tiny


class PartyRecord(Record):
    """Some passengers of a group who share one journey."""

    group: Short
    passengers: Short
    ride_count: Short
    score: Short
    """While it is on offer: lower is tried first. Once seated: its minutes that have a price."""
    rides: Annotated[Array[RideRecord], MAX_TRANSFERS + 1]


class Connection(Record):
    """The onward leg leaves at least `lag` minutes after the feeder does."""

    feeder: Short
    feeder_leg: Short
    onward: Short
    onward_leg: Short
    lag: Short


class Traffic(Record):
    """What passes through an airport."""

    visitors: Annotated[Array[Bits], FLEET_WORDS]
    """One bit for each aircraft that lands here."""
    seats: Medium
    boarding: Short
    alighting: Short


class Day(Record):
    """The flights of one day."""

    cost: Real
    value: Real
    delayed: Long
    """Passengers of earlier days who fly on this one."""
    delay_value: Real
    service: Real
    """The price of its passengers' time and transfers."""
    party_count: Long
    connection_count: Long
    timed: Flag
    """Whether `earliest`, `latest` and `connections` reflect the parties."""
    routes: Annotated[Array[Tour], MAX_AIRCRAFT]
    traffic: Annotated[Array[Traffic], MAX_AIRPORTS]
    parties: Annotated[Array[PartyRecord], MAX_PARTIES]
    connections: Annotated[Array[Connection], MAX_CONNECTIONS]


class PlanRecord(Record):
    """The flights of all days, and who is on none."""

    queue_length: Long
    queue: Annotated[Array[Short], 2 * MAX_GROUPS]
    """The groups with passengers waiting."""
    waiting: Annotated[Array[Short], MAX_GROUPS]
    days: Annotated[Array[Day], MAX_DAYS]


class Score(Record):
    """How good an archived plan is."""

    overdue: Real
    spilled: Long
    value: Real
    transfers: Long
    minutes: Long


class Archive(NamedTuple):
    """The best plan that a walk has met at each spillage. The first axis is the slot."""

    scores: Any
    routes: Any
    parties: Any
    party_counts: Any
