"""Airports, aircraft and the geometry of a leg."""

import math
from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from unhas_pipeline.domain.clock import MINUTES_PER_DAY

KM_PER_NM = 1.852


@dataclass(frozen=True)
class Airport:
    """An airport, airstrip or helipad."""

    code: str
    name: str
    latitude: float
    longitude: float
    runway_m: float
    refuel: bool
    turnaround_minutes: int | None = None
    """Replaces the rules' turnaround at this airport."""
    transfers: bool | None = None
    """Whether the field rules allow transfers. None: only at hubs and where there is fuel."""
    opens: int = 0
    closes: int = MINUTES_PER_DAY
    """Every take-off and landing lies between these two, both included."""
    open_weekdays: tuple[int, ...] | None = None
    """The days on which it is served, with 0 for Monday, or None for all."""
    landing_fee: float = 0.0
    essential: bool = field(default=False, compare=False)
    """Whether a study for a budget must keep its number of days. No plan depends on it."""
    max_ground_minutes: int | None = None
    """The most time from a landing to the same day's next take-off."""
    country: str = ""
    customs: bool = False
    """A leg between two countries needs this at both ends."""
    night_stop: bool = False
    """Whether an aircraft may spend the night there, although it is no hub."""

    def is_served(self, day: date) -> bool:
        """Whether a day is one of its weekdays."""
        return self.open_weekdays is None or day.weekday() in self.open_weekdays


@dataclass(frozen=True)
class Aircraft:
    """A leased aircraft and the terms of its lease."""

    name: str
    type: str
    speed_kt: float
    cost_per_nm: float
    seats: int
    range_nm: float
    runway_m: float
    hub: str
    mgh_hours: float | None = None
    extra_hour_rate: float | None = None
    """The price of an hour beyond the MGH, where it differs from `hourly_rate`."""
    fuel_cost_per_hour: float = 0.0
    overhead_minutes: int = 10
    """Taxi, climb and approach, which the field rules add to every leg."""
    reserve_minutes: int = 30
    payload_kg: float | None = None
    useful_load_kg: float | None = None
    """Payload and fuel together."""
    fuel_kg_per_hour: float | None = None
    crews: int = 1

    @property
    def hourly_rate(self) -> float:
        """The lease's price of a guaranteed hour."""
        return self.cost_per_nm * self.speed_kt

    @property
    def extra_rate(self) -> float:
        """The lease's price of an hour beyond the MGH."""
        return self.hourly_rate if self.extra_hour_rate is None else self.extra_hour_rate


@dataclass(frozen=True)
class Outage:
    """An aircraft is out of service from one minute of the day up to, but not at, another."""

    aircraft: str
    begins: int
    ends: int


@dataclass(frozen=True)
class Shutdown:
    """A time in which nothing takes off or lands at an airport. Its last minute is free again."""

    airport: str
    begins: int
    ends: int
    types: frozenset[str] | None = None
    """The types of aircraft that it is closed to, or None for all."""

    def bars(self, aircraft: Aircraft) -> bool:
        """Whether it applies to an aircraft."""
        return self.types is None or aircraft.type in self.types


@dataclass(frozen=True)
class StripLimit:
    """The most load with which an aircraft may land at an airport, or take off from it."""

    airport: str
    max_payload_kg: float
    types: frozenset[str] | None = None
    """The types of aircraft that it holds for, or None for all."""


@dataclass(frozen=True)
class Network:
    """What can be flown on one day."""

    airports: tuple[Airport, ...]
    """Every known airport, closed ones included."""
    fleet: tuple[Aircraft, ...]
    """Every aircraft under lease that day, grounded ones included."""
    grounded: frozenset[str] = frozenset()
    closed_airports: frozenset[str] = frozenset()
    closed_legs: frozenset[tuple[str, str]] = frozenset()
    """Directed (origin, destination) pairs. A one-way leg is closed in one direction."""
    closed_to_types: frozenset[tuple[str, str]] = frozenset()
    """(airport, aircraft type) pairs, with the type spelt as in the fleet."""
    unserved: frozenset[str] = frozenset()
    """The airports whose `open_weekdays` leave this day out."""
    outages: tuple[Outage, ...] = ()
    shutdowns: tuple[Shutdown, ...] = ()
    """Outages and shutdowns cover part of the day. Whole days are in `grounded` and the
    closures.
    """
    strip_limits: tuple[StripLimit, ...] = ()
    called_at: frozenset[tuple[str, str]] = frozenset()
    """(airport, aircraft) pairs that an officer's own route takes off the timetable."""
    evacuated: frozenset[str] = frozenset()
    """The unserved airports that are open to every aircraft, for an evacuation alone."""
    leaves_for_home: frozenset[tuple[str, str]] = frozenset()
    lands_for_home: frozenset[tuple[str, str]] = frozenset()
    """(airport, aircraft) pairs: where one that is away may leave, or land, though unserved."""
    night_stops: frozenset[tuple[str, str]] = frozenset()
    """(airport, aircraft) pairs: where an officer's own route ends the day away from its hub."""

    @cached_property
    def airport(self) -> dict[str, Airport]:
        """The airports by code."""
        return {airport.code: airport for airport in self.airports}

    @cached_property
    def aircraft(self) -> dict[str, Aircraft]:
        """The fleet by name."""
        return {aircraft.name: aircraft for aircraft in self.fleet}

    def can_land(self, aircraft: Aircraft, code: str) -> bool:
        """Whether the airport is served, open to the aircraft, and its runway long enough."""
        return self._can_use(aircraft, code, self.lands_for_home)

    def can_leave(self, aircraft: Aircraft, code: str) -> bool:
        """Whether the same holds for a take-off."""
        return self._can_use(aircraft, code, self.leaves_for_home)

    def _can_use(self, aircraft: Aircraft, code: str, for_home: Container[object]) -> bool:
        call = code, aircraft.name
        is_excused = code in self.evacuated or call in self.called_at or call in for_home
        return (
            code not in self.closed_airports
            and (code not in self.unserved or is_excused)
            and (code, aircraft.type) not in self.closed_to_types
            and self.airport[code].runway_m >= aircraft.runway_m
        )

    @cached_property
    def closed_to_bookings(self) -> frozenset[str]:
        """The unserved airports, but for those where an officer's own route calls."""
        return self.unserved - {code for code, _ in self.called_at}

    @cached_property
    def night_places(self) -> frozenset[str]:
        """The airports at which a night may be spent: the hubs and the night stops."""
        return frozenset(
            {a.hub for a in self.fleet} | {a.code for a in self.airports if a.night_stop}
        )

    def transfer_places(self, in_the_field: bool) -> frozenset[str]:
        """The airports at which the rules let passengers change aircraft."""
        hubs = {aircraft.hub for aircraft in self.fleet}
        return frozenset(
            a.code
            for a in self.airports
            if not in_the_field
            or a.transfers
            or (a.transfers is None and (a.refuel or a.code in hubs))
        )

    def last_stop(self, aircraft: Aircraft) -> str:
        """Where an aircraft is meant to end the day."""
        return min(
            (c for c, name in self.night_stops if name == aircraft.name), default=aircraft.hub
        )

    @cached_property
    def available(self) -> tuple[Aircraft, ...]:
        """The aircraft that are in service, and can use the airport where they end the day."""
        return tuple(
            aircraft
            for aircraft in self.fleet
            if aircraft.name not in self.grounded
            and self.can_land(aircraft, self.last_stop(aircraft))
        )


def great_circle_nm(origin: Airport, destination: Airport, earth_radius_km: float) -> float:
    """The haversine distance between two airports."""
    lat1, lat2 = math.radians(origin.latitude), math.radians(destination.latitude)
    lon1, lon2 = math.radians(origin.longitude), math.radians(destination.longitude)
    haversine = math.sin((lat2 - lat1) / 2) ** 2
    haversine += math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * (earth_radius_km / KM_PER_NM) * math.asin(math.sqrt(min(haversine, 1.0)))
