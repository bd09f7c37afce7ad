"""What the search is told. It changes none of it."""

from typing import Annotated

from unhas_pipeline.domain.rules import (
    MAX_AIRCRAFT,
    MAX_AIRPORTS,
    MAX_BLACKOUTS,
    MAX_DAYS_AHEAD,
    MAX_LEGS,
    MAX_REQUEST_GROUPS,
)
from unhas_pipeline.solver.tabu.kernel.jit import CHECKS_BOUNDS
from unhas_pipeline.solver.tabu.kernel.records.base import (
    Array,
    Flag,
    Long,
    Medium,
    Real,
    Record,
    Short,
)

MAX_DAYS = MAX_DAYS_AHEAD + 1
MAX_GROUPS = (MAX_REQUEST_GROUPS + 100) * MAX_DAYS  # some are split, to time evacuations
NEIGHBOURS = 8


class RulesRecord(Record):
    """The rules that are no part of the leg table."""

    day_opens: Long
    day_closes: Long
    """No leg of any table lies outside these two."""
    max_legs: Long
    max_hub_passes: Long
    max_landings: Long
    separation_minutes: Long
    transfer_minutes: Long
    max_transfers: Long
    time_step_minutes: Long
    budget: Real
    in_the_field: Flag
    passenger_kg: Real


class Plane(Record):
    """An aircraft, as compiled code reads it."""

    hub: Short
    seats: Short
    longest_duty: Short
    reach_nm: Real
    most_kg: Real
    lift_kg: Real
    kg_per_nm: Real
    kg_per_leg: Real
    cost_per_nm: Real
    weighted_per_nm: Real
    """Lease and fuel. The fees come on top of both."""
    kept_legs: Short
    kept_stops: Annotated[Array[Short], MAX_LEGS + 1]
    """Its route in the published plan that is to be kept."""


class AirportRecord(Record):
    """An airport, as compiled code reads it."""

    turnaround: Short
    max_ground: Short
    """The most minutes on the ground, or NOBODY for no limit."""
    refuel: Flag
    is_border: Flag
    """Whether it has customs, in a network of several countries."""
    transfers: Flag
    nearest: Annotated[Array[Short], NEIGHBOURS]


class TripRecord(Record):
    """A group and its trip."""

    origin: Short
    destination: Short
    passengers: Short
    first_day: Short
    last_day: Short
    aircraft: Short
    """The aircraft that every journey must use, or NOBODY."""
    leg: Short
    """The leg of that aircraft which it must use, or NOBODY for any."""
    direct_minutes: Short
    """The direct flight with the fastest aircraft. Only the time beyond this has a price."""
    has_windows: Flag
    pickup_from: Short
    pickup_until: Short
    delivery_from: Short
    delivery_until: Short
    longest_minutes: Short
    is_cargo: Flag
    together: Flag
    is_joining: Flag
    aboard: Short
    transfers_left: Short
    change_from: Short
    """These three are those of its `Joining`, with NOBODY for None."""
    each_kg: Real
    urgency: Real
    """0 for those who may wait; one of a higher rank outweighs all below."""
    spill_penalty: Real
    late_penalty: Real
    """The penalties for each passenger who never flies, and for each who flies on a later day."""
    fare: Real
    """A rough weighted cost of flying one of them."""
    top_price: Real


class LegRecord(Record):
    """A cell of a `LegTable`."""

    block_nm: Real
    minutes: Short
    earliest: Short
    latest: Short
    allowed: Flag


class Announced(Record):
    """A published take-off that needs no notice."""

    origin: Short
    destination: Short
    minute: Short


class DueRecord(Record):
    """A `DueLeg`, as compiled code reads it."""

    origin: Short
    destination: Short
    minute: Short
    is_firm: Flag


class Duty(Record):
    """An aircraft's day: its leg table, and the fields of its `StartState`."""

    table: Long
    """Where its table starts in `Given.legs`."""
    place: Short
    ready: Short
    fuel_used_nm: Real
    onward_kg: Real
    """The fuel that it must still have at a night stop."""
    block_left: Short
    land_by: Short
    leave_by: Short
    legs_flown: Short
    visited: Annotated[Array[Short], MAX_LEGS + 1]
    fixed: Annotated[Array[Short], MAX_LEGS]
    """The take-offs of a pinned route, or NOBODY."""
    last_stop: Short
    due_count: Short
    due: Annotated[Array[DueRecord], MAX_LEGS]
    notice_until: Short
    announced_count: Short
    announced: Annotated[Array[Announced], MAX_LEGS]


class Barred(Record):
    """A `Blackout`, with NOBODY for None."""

    origin: Short
    destination: Short
    first: Short
    last: Short
    first_of_landing: Flag
    last_of_landing: Flag
    bars: Annotated[Array[Flag], MAX_AIRCRAFT]


class Conditions(Record):
    """What differs between the days of a horizon."""

    is_movable: Annotated[Array[Flag], MAX_AIRCRAFT]
    """Whether an aircraft is in service and not pinned."""
    wanted_count: Long
    wanted: Annotated[Array[Short], MAX_AIRPORTS]
    """Airports with passengers, hubs and fuel stops."""
    most_delayed: Long
    delay_price: Real
    """The price of a passenger who flies on this day instead of the first."""
    has_strip_limits: Flag
    can_land: Annotated[Array[Flag], MAX_AIRCRAFT, MAX_AIRPORTS]
    duties: Annotated[Array[Duty], MAX_AIRCRAFT]
    blackout_count: Long
    blackouts: Annotated[Array[Barred], MAX_BLACKOUTS]
    strip_kg: Annotated[Array[Real], MAX_AIRCRAFT, MAX_AIRPORTS]


class CapRecord(Record):
    """A `SharedCap`, as compiled code reads it."""

    first: Short
    last: Short
    counts_days: Flag
    most: Medium


class Caps(Record):
    """The caps on one aircraft's hours."""

    count: Long
    each: Annotated[Array[CapRecord], 4 * MAX_DAYS]


class Given(Record):
    """Everything that the search is given, for one day or for a horizon of days."""

    day_count: Long
    longest_wait: Long
    """The most of those days by which anyone may fly late."""
    aircraft_count: Long
    airport_count: Long
    group_count: Long
    fuel_stop_count: Long
    transfer_stop_count: Long
    has_cargo: Flag
    has_caps: Flag
    prices_service: Flag
    minute_price: Real
    transfer_price: Real
    service_hope: Real
    """The share of the price of service that a neighbour may typically save."""
    change_price: Real
    stay_price: Real
    """The price of an aircraft that stays away from its hub."""
    rules: RulesRecord
    fleet: Annotated[Array[Plane], MAX_AIRCRAFT]
    airports: Annotated[Array[AirportRecord], MAX_AIRPORTS]
    landing_fees: Annotated[Array[Real], MAX_AIRPORTS]
    fuel_stops: Annotated[Array[Short], MAX_AIRPORTS]
    transfer_stops: Annotated[Array[Short], MAX_AIRPORTS]
    groups: Annotated[Array[TripRecord], MAX_GROUPS]
    distance: Annotated[Array[Real], MAX_AIRPORTS, MAX_AIRPORTS]
    caps: Annotated[Array[Caps], MAX_AIRCRAFT]
    conditions: Annotated[Array[Conditions], MAX_DAYS]
    legs: Annotated[Array[LegRecord], 1 << 20 if CHECKS_BOUNDS else 1]
    """The leg tables, one after another. They run on past the record, as far as they need."""
