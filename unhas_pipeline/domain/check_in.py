"""When a plan is made, and which passengers are expected at their airports by then."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import Consignment, Flight, LegId, Party, Plan


class Standby(NamedTuple):
    """A row of the bookings that says standby or waitlisted."""

    origin: str
    destination: str
    passengers: int
    label: str
    """Its reference or its organisation. It never has a passenger's name."""

    def room_on(self, plan: Plan, flight: Flight, passenger_kg: float) -> int:
        """How many could board a flight and stay on its aircraft as far as they want to go."""
        onward = (f for f in plan.flights if f.aircraft == flight.aircraft and f.leg >= flight.leg)
        room = self.passengers * (flight.origin == self.origin)
        for leg in sorted(onward, key=lambda f: f.leg):
            room = min(room, leg.seats - leg.passengers)
            if leg.payload_kg is not None and leg.load_kg is not None:
                room = min(room, math.floor((leg.payload_kg - leg.load_kg) / passenger_kg + 1e-9))
            if leg.destination in (self.origin, self.destination):
                return max(room, 0) * (leg.destination == self.destination)
        return 0


class Due(NamedTuple):
    """Passengers whom a published plan has told to come for a take-off."""

    request_id: str
    airport: str
    take_off: int
    passengers: int


@dataclass(frozen=True)
class CheckIn:
    """Nobody is put on a flight whose check-in was over at `now`.

    That does not hold for evacuees, for those who have flown in, or for those who are due anyway.
    """

    now: int
    """The minute at which the plan is made. It is negative on the day before."""
    minutes: int
    """How long before a take-off its check-in ends."""
    due: tuple[Due, ...] = ()


def minute_on(day: date, moment: datetime) -> int | None:
    """A local time in minutes from the start of a day, or None once that day is over."""
    days = (moment.date() - day).days
    return None if days > 0 else days * MINUTES_PER_DAY + 60 * moment.hour + moment.minute


def due_for(plan: Plan, gone: Container[LegId] = ()) -> tuple[Due, ...]:
    """The passengers of a published plan whose first flight is not among those that are gone."""
    parties = (*plan.parties, *plan.part_way)
    firsts = ((p, plan.flight[p.legs[0]]) for p in parties if p.legs[0] not in gone)
    return tuple(Due(p.request_id, f.origin, f.departure, p.passengers) for p, f in firsts)


def newly_due(plan: Plan, before: Plan) -> Iterator[Party | Consignment]:
    """The travellers of a plan whom the plan before it did not expect so early, or not at all."""
    now, then = _take_offs(plan), _take_offs(before)
    for each in (*plan.travellers, *plan.part_way, *plan.cargo_part_way):
        key, take_off = (each.request_id, type(each)), plan.flight[each.legs[0]].departure
        coming, told = (sum(n for at, n in own[key] if at <= take_off) for own in (now, then))
        if coming > told:
            yield each


def _take_offs(plan: Plan) -> dict[tuple[str, type], list[tuple[int, int]]]:
    """Give each first take-off and how many leave on it, by request and kind of traveller."""
    found: dict[tuple[str, type], list[tuple[int, int]]] = defaultdict(list)
    for party in plan.people_aboard:
        take_off = plan.flight[party.legs[0]].departure
        found[party.request_id, Party].append((take_off, party.passengers))
    for cargo in plan.cargo_aboard:
        take_off = plan.flight[cargo.legs[0]].departure
        found[cargo.request_id, Consignment].append((take_off, cargo.pieces))
    return found
