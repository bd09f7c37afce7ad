"""The day as flown."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from unhas_pipeline.domain.actual import ActualDay, Facts
from unhas_pipeline.domain.cancelling import (
    Counts,
    cancelled_parts,
    down_to,
    net_of,
    no_shows_by_flight,
)
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Network
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Flight, LegId, Party, Plan, Spill
from unhas_pipeline.domain.records import Movement, Records
from unhas_pipeline.planning.flying.legs import fly_legs
from unhas_pipeline.planning.flying.matching import rows_by_leg
from unhas_pipeline.planning.flying.travellers import Travellers
from unhas_pipeline.planning.flying.validation import validate


@dataclass(frozen=True)
class Events:
    """What is known of a day now."""

    booked: tuple[Request, ...]
    network: Network
    """Only its airports and its downtimes that have a time of day count."""
    records: Records
    until: int | None = None
    """If the rest of the day is to be planned: the minute before which all legs have left."""


@dataclass(frozen=True)
class Flown:
    """The day as flown, and how its legs relate to those of the plan."""

    actual: ActualDay
    legs: Mapping[LegId, Flight]
    """The flights by the numbers that they have in the plan."""
    rows: Mapping[LegId, Movement]
    grounded: Mapping[Flight, str]
    until: int
    """The minute after the last take-off that is known."""
    boarded: Counts
    """Who had a seat on a leg that has left."""

    def warnings_before(self, minute: int) -> tuple[str, ...]:
        """Give the warnings, without those on legs that are still to be planned again."""
        later = {text for flight, text in self.grounded.items() if flight.departure >= minute}
        return tuple(text for text in self.actual.warnings if text not in later)


def as_flown(planned: PlannedDay, network: Network, records: Records) -> ActualDay:
    """A plan after its day's records, validated."""
    actual = planned.as_planned
    if records.basis or planned.booked is not None:
        actual = fly(planned, Events(actual.booked, network, records)).actual
    validate(actual)
    return actual


def fly(planned: PlannedDay, events: Events) -> Flown:
    """Play a published plan against the records. Nobody gets a seat that the plan did not give."""
    before, plan = planned.problem, planned.outcome.plan
    network = replace(
        before.network,
        airports=tuple((events.network.airport | before.network.airport).values()),
        outages=events.network.outages,
        shutdowns=events.network.shutdowns,
    )
    problem, rows = replace(before, network=network), rows_by_leg(planned, events.records.movements)
    legs = fly_legs(problem, plan, rows, planned.facts)
    known = {*rows, *((f.aircraft, f.leg) for f in before.standing)} & legs.flown.keys()
    until = max((legs.flown[leg].departure + 1 for leg in known), default=0)
    if events.until is not None:
        known |= {leg for leg, f in legs.flown.items() if f.departure < max(until, events.until)}
    last = dict(sorted(known))
    left = frozenset(leg for leg in legs.flown if leg[1] <= last.get(leg[0], 0))
    both = people, cargo = [
        Travellers(planned, events.booked, legs.flown, left, unit)
        for unit in ("passengers", "pieces")
    ]
    boarded = Counts(people.boarded(), cargo.boarded())
    through = Counts(people.boarded(to_the_end=True), cargo.boarded(to_the_end=True))
    told = down_to(events.booked, events.records.cancellations, planned.implied)
    cancelled = cancelled_parts(events.booked, told, through)
    for travellers in both:
        travellers.take_out(net_of(events.booked, cancelled), cancelled, no_shows_by_flight(told))
    flights = {leg: _loaded(planned, leg, f, people, cargo) for leg, f in legs.flown.items()}
    parties, part_way, gave_up = people.aboard(Party)
    consignments, cargo_part_way, cargo_gave_up = cargo.aboard(Consignment)
    flown = Plan(
        tuple(flights.values()),
        parties,
        tuple(people.left(Spill, plan.spillage)),
        consignments,
        tuple(cargo.left(CargoLeft, plan.cargo_left)),
        *(part_way, cargo_part_way, gave_up, cargo_gave_up),
    )
    passed = ((f.aircraft, f.leg) for f in legs.grounded if f.leg < last.get(f.aircraft, 0))
    actual = ActualDay(
        replace(problem, requests=net_of(events.booked, cancelled, flown)),
        flown,
        events.booked,
        cancelled,
        (*legs.grounded.values(), *people.warnings, *cargo.warnings),
        events.records.basis,
        Facts(left, frozenset(passed), (*people.dropouts, *cargo.dropouts)),
        {
            (f.aircraft, f.departure): rows[at].delay_reason
            for at, f in flights.items()
            if at in rows
        },
    )
    return Flown(actual, flights, rows, legs.grounded, until, boarded)


def _loaded(
    planned: PlannedDay, leg: LegId, flight: Flight, people: Travellers, cargo: Travellers
) -> Flight:
    """A flight without those who were to be on it and are not."""
    absent = sum(count for (on, _), count in people.missing.items() if on == leg)
    pieces = Counter({name: count for (on, name), count in cargo.missing.items() if on == leg})
    cargo_kg = sum(pieces[r.request_id] * r.piece_kg for r in planned.requests_as_booked.values())
    if not (absent or cargo_kg):
        return flight
    lighter = absent * planned.problem.rules.passenger_kg + cargo_kg
    return replace(
        flight,
        passengers=flight.passengers - absent,
        cargo_kg=round(flight.cargo_kg - cargo_kg, 6) + 0.0,
        load_kg=flight.load_kg and round(flight.load_kg - lighter, 6) + 0.0,
    )
