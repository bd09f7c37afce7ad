"""A day's plan: flights, who is on them, and who waits."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import pairwise

from unhas_pipeline.domain.demand import Request

Route = tuple[str, ...]
"""Airport codes from where an aircraft starts to its hub or night stop. Empty if it stays."""

LegId = tuple[str, int]
"""An aircraft's name and the number of one of its legs, from 1."""

Hops = tuple[tuple[str, str, str], ...]
"""The aircraft, origin and destination of each leg of a journey."""


class Reason(StrEnum):
    """Why passengers or cargo wait. The values are what users read."""

    NO_RUNWAY = "no aircraft can land there"
    OUT_OF_RANGE = "out of range"
    CLOSED = "closed"
    TIME_WINDOW = "time window"
    NO_SEATS = "no seats"
    OVER_BUDGET = "over budget"
    CHOICE = "chosen to save cost"
    REST_DAY = "rest day"
    OVERRIDE = "override"
    TRANSFER_LIMIT = "transfer limit"
    HUB_UNUSABLE = "hub unusable"
    DAYLIGHT = "daylight"
    FUEL_RESERVE = "fuel reserve"
    PAYLOAD = "payload"
    CREW_HOURS = "crew hours"
    JOURNEY_TIME = "journey time"
    TRANSFER_AIRPORT = "no transfer airport"
    BLOCK_TIME = "block time"
    OPENING_HOURS = "opening hours"
    NOT_SERVED = "not served that day"
    EVACUATION = "evacuation first"
    NO_FLIGHT = "no flight"
    DISRUPTED = "flight disrupted"
    STRIP_LIMIT = "strip limit"
    TOO_LATE = "not in the plan that flew"
    CHECK_IN = "check-in is over"
    GROUNDED = "aircraft grounded"
    AWAY = "aircraft away"
    NO_TIME = "too late in the day"
    WAY_OUT = "way out not flown"
    GROUND_TIME = "ground time"
    CUSTOMS = "customs"
    MAINTENANCE = "maintenance"
    OVERNIGHT = "night on the way"
    NOT_SCHEDULED = "not on the schedule"

    def can_go_first(self, *, on_schedule: bool) -> bool:
        """Whether they could fly if they went before other passengers, or before saving cost.

        On a schedule, the lack of an aircraft means that there is no flight to get on.
        """
        if self in (Reason.CREW_HOURS, Reason.MAINTENANCE, Reason.GROUNDED):
            return not on_schedule
        of_cost = Reason.CHOICE, Reason.NO_FLIGHT, Reason.OVER_BUDGET
        return self in (*of_cost, Reason.NO_SEATS, Reason.PAYLOAD, Reason.STRIP_LIMIT)


@dataclass(frozen=True)
class Flight:
    """One leg of one aircraft. Times are minutes after local midnight."""

    aircraft: str
    leg: int
    origin: str
    destination: str
    departure: int
    arrival: int
    distance_nm: float
    cost: float
    seats: int
    passengers: int
    cargo_kg: float = 0.0
    load_kg: float | None = None
    """Passengers and cargo. It and those below are None where they have not been worked out."""
    payload_kg: float | None = None
    """The most that the field rules let it carry, or None for no limit."""
    landing_fuel_minutes: float | None = None
    """If it took just enough for its next fuel stop and the reserve, as far as the tanks allow."""
    full_tank_minutes: float | None = None
    """The fuel on landing if it left its last fuel stop with full tanks."""
    latest_departure: int | None = None
    """The latest take-off that keeps every connection and window, and gets everyone home."""
    number: str = ""
    """Its flight number, which it gets when it is published."""
    fuel_cost: float = 0.0
    fees: float = 0.0
    """The fuel and the fees are part of `cost`."""
    least_fuel_kg: float | None = None
    """The fuel at take-off to reach the next fuel stop with the reserve. None if the flow
    is unknown.
    """
    rotation: str = ""
    """The operator's number of the scheduled flight that it is a leg of."""
    call: int = 0
    """Which of that flight's take-offs it is, from 1. One from an added stop has 0."""

    @property
    def lease_cost(self) -> float:
        """The rest of its cost."""
        return self.cost - self.fuel_cost - self.fees


@dataclass(frozen=True)
class Party:
    """The part of a request that travels together, with its legs in order."""

    request_id: str
    passengers: int
    legs: tuple[LegId, ...]

    @property
    def transfers(self) -> int:
        """How often the party gets off before its destination."""
        return sum(after != (name, leg + 1) for (name, leg), after in pairwise(self.legs))


@dataclass(frozen=True)
class Spill:
    """The passengers of a request who wait for one reason."""

    request_id: str
    passengers: int
    reason: Reason
    cost_to_fly: float | None = None
    """For `Reason.CHOICE`: the extra real cost of the cheapest plan found that flies them too."""
    detail: str = ""
    """What binds, and so what would let them fly."""
    waits_at: str = ""
    """The airport where they were left on the way, or empty for their origin."""


@dataclass(frozen=True)
class Consignment:
    """The pieces of a request's cargo that travel together, with their legs in order."""

    request_id: str
    pieces: int
    legs: tuple[LegId, ...]


@dataclass(frozen=True)
class CargoLeft:
    """The pieces of a request's cargo that wait."""

    request_id: str
    pieces: int
    reason: Reason
    detail: str = ""
    waits_at: str = ""


@dataclass(frozen=True)
class Plan:
    """Flights in order of aircraft and leg, the parties on them, and the spillage."""

    flights: tuple[Flight, ...] = ()
    parties: tuple[Party, ...] = ()
    spillage: tuple[Spill, ...] = ()
    consignments: tuple[Consignment, ...] = ()
    cargo_left: tuple[CargoLeft, ...] = ()
    part_way: tuple[Party, ...] = ()
    """The spilled who fly some legs, and are then left on the way or stay the night there."""
    cargo_part_way: tuple[Consignment, ...] = ()
    gave_up: tuple[Party, ...] = ()
    """The parties that have flown some legs and then cancelled. They are no part of the
    requests.
    """
    cargo_gave_up: tuple[Consignment, ...] = ()

    @cached_property
    def flight(self) -> dict[LegId, Flight]:
        """The flights by aircraft and leg."""
        return {(flight.aircraft, flight.leg): flight for flight in self.flights}

    @property
    def waiting(self) -> Counter[str]:
        """The passengers who wait, by request id."""
        waiting: Counter[str] = Counter()
        for spill in self.spillage:
            waiting[spill.request_id] += spill.passengers
        return waiting

    @property
    def waiting_pieces(self) -> Counter[str]:
        """The pieces of cargo that wait, by request id."""
        waiting: Counter[str] = Counter()
        for left in self.cargo_left:
            waiting[left.request_id] += left.pieces
        return waiting

    @property
    def dropped_out(self) -> tuple[Party | Consignment, ...]:
        """The people and the cargo that gave up."""
        return (*self.gave_up, *self.cargo_gave_up)

    @property
    def people_aboard(self) -> tuple[Party, ...]:
        """Everyone who takes a seat, whether or not to the destination."""
        return (*self.parties, *self.part_way, *self.gave_up)

    @property
    def cargo_aboard(self) -> tuple[Consignment, ...]:
        """All cargo that is loaded, whether or not to the destination."""
        return (*self.consignments, *self.cargo_part_way, *self.cargo_gave_up)

    @property
    def travellers(self) -> tuple[Party | Consignment, ...]:
        """The parties and then the consignments that reach their destination."""
        return (*self.parties, *self.consignments)

    def hops(self, party: Party | Consignment) -> Hops:
        """A party's legs, spelt so that they can be compared between plans."""
        flights = (self.flight[leg] for leg in party.legs)
        return tuple((flight.aircraft, flight.origin, flight.destination) for flight in flights)

    def with_rest_waiting(self, requests: Sequence[Request], reason: Reason) -> "Plan":
        """Give the same flights, with everyone of these requests whom they do not deliver
        as spillage.
        """
        people = Counter({request.request_id: request.passengers for request in requests})
        pieces = Counter({request.request_id: request.pieces for request in requests})
        for party in self.parties:
            people[party.request_id] -= party.passengers
        for consignment in self.consignments:
            pieces[consignment.request_id] -= consignment.pieces
        return replace(
            self,
            spillage=tuple(Spill(name, count, reason) for name, count in (+people).items()),
            cargo_left=tuple(CargoLeft(name, count, reason) for name, count in (+pieces).items()),
        )

    @property
    def cost(self) -> float:
        """The real cost, without MGH weights."""
        return sum(flight.cost for flight in self.flights)

    @property
    def passenger_hours(self) -> float:
        """The hours from first take-off to last landing, added up over those who arrive."""
        spans = (
            p.passengers * (self.flight[p.legs[-1]].arrival - self.flight[p.legs[0]].departure)
            for p in self.parties
        )
        return sum(spans) / 60

    @property
    def transfers(self) -> int:
        """The number of times that a passenger changes aircraft."""
        return sum(party.passengers * party.transfers for party in self.parties)

    @property
    def fees(self) -> dict[str, float]:
        """The landing fees of each aircraft that flies."""
        return {n: sum(f.fees for f in self.flights if f.aircraft == n) for n in self.routes}

    @property
    def flown(self) -> int:
        """Passengers who reach their destination."""
        return sum(party.passengers for party in self.parties)

    @property
    def spilled(self) -> int:
        """Passengers who wait."""
        return sum(spill.passengers for spill in self.spillage)

    @property
    def routes(self) -> dict[str, Route]:
        """The route of each aircraft that flies."""
        routes: dict[str, Route] = {}
        for flight in self.flights:
            so_far = routes.get(flight.aircraft, (flight.origin,))
            routes[flight.aircraft] = (*so_far, flight.destination)
        return routes

    @property
    def hours(self) -> dict[str, float]:
        """The flown hours of each aircraft that flies."""
        minutes: Counter[str] = Counter()
        for flight in self.flights:
            minutes[flight.aircraft] += flight.arrival - flight.departure
        return {aircraft: total / 60 for aircraft, total in minutes.items()}
