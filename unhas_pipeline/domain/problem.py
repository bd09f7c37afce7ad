"""Everything that the planner is told about a day."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from unhas_pipeline.domain.check_in import CheckIn
from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Link, Request
from unhas_pipeline.domain.intentions import Intention
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.logbook import WEEK_DAYS, Cap, Logbook, Reserve, crew_limits
from unhas_pipeline.domain.network import Aircraft, Network, great_circle_nm
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.domain.start import Start
from unhas_pipeline.domain.weekly import Connections, DueLeg, Rotation, WeeklySchedule


@dataclass(frozen=True)
class Problem:
    """Everything that the planner is given for one day."""

    day: date
    network: Network
    requests: tuple[Request, ...]
    """Carried-over requests, whose `requested_day` is earlier, and new ones."""
    rules: Rules = field(default_factory=Rules)
    weights: Mapping[str, float] = field(default_factory=dict)
    """MGH weights by aircraft. One that is missing weighs 1."""
    overrides: Overrides = field(default_factory=Overrides)
    keep: Plan | None = None
    """A published plan of this day that the new one should change as little as possible."""
    money_weight: float = 1.0
    """The factor that puts the delay price and spill penalties on the scale of weighted cost."""
    unserved_next: frozenset[str] = frozenset()
    """The airports with no service on the next flying day, so that nobody there waits by choice."""
    starts: Mapping[str, Start] = field(default_factory=dict)
    """By aircraft, for those that do not start the day fresh at their hubs."""
    past: Past | None = None
    """What has flown, if only the rest of the day is to be planned. `starts` is of the morning."""
    traffic: tuple[Flight, ...] = ()
    """Flights outside the plan, from whose take-offs and landings its own keep their distance."""
    proof: Plan | None = field(default=None, compare=False)
    """A plan that kept all the day's promises when the last was made."""
    month: MonthSoFar | None = field(default=None, compare=False)
    """How far the guarantees are used. None if every hour is to count."""
    shut_ahead: Mapping[date, frozenset[str]] = field(default_factory=dict, compare=False)
    """The coming flying days, with the airports that have no service on each."""
    check_in: CheckIn | None = None
    """None if the plan is made in time for every flight, or for a day that is over."""
    links: tuple[Link, ...] = ()
    """The links of the requests whose earlier trips may not have been flown yet."""
    held_back: Mapping[str, int] = field(default_factory=dict)
    """By request: how many must wait for such a trip. Planning works it out from the links."""
    logbook: Logbook = field(default_factory=Logbook)
    reserves: Mapping[str, Reserve] = field(default_factory=dict)
    """By aircraft, for those that keep hours for later days. Only the solver sets them."""
    schedule: WeeklySchedule | None = None
    """None on a day that is planned freely."""
    due: Mapping[str, tuple[DueLeg, ...]] = field(default_factory=dict)
    """By aircraft: the legs that it has to fly. Only the solver sets them."""

    @cached_property
    def rotations(self) -> tuple[Rotation, ...]:
        """The rotations that the schedule has for the day."""
        return self.schedule.on(self.day, self.network) if self.schedule else ()

    def connections(self, day: date) -> Connections | None:
        """What the schedule joins on this day or a later one. None if any trip may be flown."""
        schedule = self.schedule
        if schedule is None or schedule.extra_flights == "free" or not schedule.covers(day):
            return None
        if day not in self._connections:
            rotations = schedule.on(day, self.network)
            self._connections[day] = Connections(rotations, self.network, self.rules)
        return self._connections[day]

    @cached_property
    def _connections(self) -> dict[date, Connections]:
        return {}

    @cached_property
    def parked(self) -> frozenset[str]:
        """The aircraft that stand where a later day's rotation begins, and have none today."""
        if self.schedule is None:
            return frozenset()
        first: dict[str, str] = {}
        for ahead in range(1, WEEK_DAYS + 1):
            for each in self.schedule.on(self.day + timedelta(ahead), self.network):
                first.setdefault(each.aircraft, each.route[0])
        places = {a.name: self.start(a).place for a in self.network.fleet}
        lacking = {code for name, code in first.items() if places.get(name) != code}
        busy = {each.aircraft for each in self.rotations}
        return frozenset(
            a.name
            for a in self.network.fleet
            if a.name not in busy
            and places[a.name] in self.network.night_places - {a.hub}
            and (first.get(a.name) == places[a.name] or places[a.name] in lacking)
            and places[a.name] not in {each.route[0] for each in self.rotations}
        )

    @cached_property
    def allowances(self) -> dict[str, tuple[int, Cap | None]]:
        """The minutes that each aircraft may fly that day, and the cap that cuts them, if any."""
        return {
            a.name: self.logbook.allowance(a.name, self.day, crew_limits(self.rules, a))
            if self.rules.in_the_field
            else (MINUTES_PER_DAY, None)
            for a in self.network.fleet
        }

    @cached_property
    def request(self) -> dict[str, Request]:
        """The requests by id."""
        return {request.request_id: request for request in self.requests}

    @property
    def standing(self) -> tuple[Flight, ...]:
        """The flights of the past, if they have really left."""
        return self.past.flights if self.past and self.past.binding else ()

    @property
    def passengers(self) -> int:
        """New and carried-over passengers."""
        return sum(request.passengers for request in self.requests)

    @property
    def carried_in(self) -> int:
        """Carried-over passengers."""
        return sum(r.passengers for r in self.requests if r.requested_day < self.day)

    @property
    def most_spilled(self) -> int:
        """The most passengers who may wait without breaking the floor."""
        return self.passengers - math.ceil(self.rules.min_flown_share * self.passengers - 1e-9)

    def instant(self, minutes: int) -> datetime:
        """A minute of the day's clock, in UTC."""
        midnight = datetime.combine(self.day, time(), ZoneInfo(self.rules.timezone))
        return (midnight + timedelta(minutes=minutes)).astimezone(UTC)

    def distance_nm(self, origin: str, destination: str) -> float:
        """The length of a leg."""
        airport = self.network.airport
        return great_circle_nm(airport[origin], airport[destination], self.rules.earth_radius_km)

    def turnaround(self, code: str) -> int:
        """The least minutes between an aircraft's landing and its next take-off at an airport."""
        own = self.network.airport[code].turnaround_minutes
        return self.rules.turnaround_minutes if own is None else own

    def start(self, aircraft: Aircraft) -> Start:
        """Where and how an aircraft starts."""
        return self.starts.get(aircraft.name) or Start(aircraft.hub)

    def weight(self, aircraft: str) -> float:
        """The factor on an aircraft's lease in the search."""
        return self.weights.get(aircraft, 1.0)

    def weighted_cost(self, plan: Plan) -> float:
        """The cost, with the MGH weights on the leases."""
        return sum(
            self.weight(f.aircraft) * f.lease_cost + f.fuel_cost + f.fees for f in plan.flights
        )

    def days_open(self, origin: str, destination: str) -> list[date]:
        """The coming flying days on which both ends of a trip have service, in order."""
        ends = {origin, destination}
        return sorted(day for day, shut in self.shut_ahead.items() if not ends & shut)

    def is_scheduled(self, day: date, origin: str, destination: str) -> bool:
        """Whether the schedule has a way for a trip on a day, or none is needed."""
        connections = self.connections(day)
        return connections is None or bool(connections.way(origin, destination))

    def next_served(self, origin: str, destination: str) -> date | None:
        """The next flying day on which a trip can be flown, if one is in sight."""
        days = self.days_open(origin, destination)
        return next((day for day in days if self.is_scheduled(day, origin, destination)), None)

    def left_waiting(self, plan: Plan) -> tuple[Request, ...]:
        """The requests to carry over to the next day, each from where it waits."""
        left = [(s.request_id, s.waits_at, s.passengers, 0) for s in plan.spillage]
        left += [(c.request_id, c.waits_at, 0, c.pieces) for c in plan.cargo_left]
        requests: dict[str, Request] = {}
        passengers, pieces = Counter[str](), Counter[str]()
        for request_id, place, people, parts in left:
            rest = self.request[request_id].waiting_at(place)
            if parts or rest.request_id not in requests:  # only one with cargo knows its weight
                requests[rest.request_id] = rest
            passengers[rest.request_id] += people
            pieces[rest.request_id] += parts
        waiting = (r.reduced_to(passengers[key], pieces[key]) for key, r in requests.items())
        return tuple(self._with_history(plan, waiting)) if requests else ()

    def _with_history(self, plan: Plan, waiting: Iterable[Request]) -> Iterator[Request]:
        """Give each waiting request with what later days need to compare it with its booking."""
        flown, on_route = Counter[str](), defaultdict[object, list[str]](list)
        for r in self.requests:
            flown[r.booked_id] = max(flown[r.booked_id], r.flown)
            on_route[r.requested_day, r.origin, r.destination].append(r.request_id)
        for party in plan.parties:
            flown[self.request[party.request_id].booked_id] += party.passengers
        for rest in waiting:
            if rest.requested_day == self.day and (whole := self.request.get(rest.booked_id)):
                ids = on_route[self.day, whole.origin, whole.destination]
                rest = replace(rest, beside=tuple(sorted(set(ids) - {rest.booked_id})))
            yield replace(rest, flown=flown[rest.booked_id])


@dataclass(frozen=True)
class ComingDay:
    """A flying day after the one being planned."""

    day: date
    network: Network
    requests: tuple[Request, ...] | None
    """The bookings on file, or None where they are not in yet."""
    pinned: Overrides = field(default_factory=Overrides)
    """The routes that the officer has set for it."""
    rotations: tuple[Rotation, ...] = ()


@dataclass(frozen=True)
class Outlook:
    """What a plan knows beyond its day."""

    days: tuple[ComingDay, ...] = ()
    """The next flying days in order, up to the horizon and never past the chain's last day."""
    history: Mapping[date, tuple[Request, ...]] = field(default_factory=dict)
    """The new requests of flying days before today."""
    intentions: tuple[Intention, ...] = ()
    """What the last flying day's plan had in mind for today and after."""
    sharing_hours: tuple[ComingDay, ...] = ()
    """The later days that could need the hours that are flown today."""
